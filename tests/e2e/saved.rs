//! What a search saves.

use crate::lab::{Lab, tree};

#[test]
fn the_source_of_a_saved_transform_is_the_command_that_finds_it_again() {
    let searches = [
        "frontier --lifting --size 4 --approximates dst-vii --rho 0.8 --max-depth 4 --seed 3",
        "frontier --alphabet 0,1 --size 4 --rho 0.5 --quality efficiency --seed 0",
        "frontier --alphabet 0,1/2,1 --size 4 --effort 2 --quality psnr --images 'my images' \
         --bits 16 --keep 3 --seed 1 --non-orthogonal",
        "frontier --alphabet 0,1 --approximates model.txt --seed 0 --injectable",
        "search --alphabet 0,1,2 --size 4 --approximates klt --rho 0.5 --effort 2 --free",
    ];
    for search in searches {
        let lab = Lab::new();
        let mut random = fastrand::Rng::with_seed(1);
        let pixels = (0..2 * 16 * 16).map(|_| random.u8(..));
        let picture: Vec<u8> = b"P5 16 16 65535\n".iter().copied().chain(pixels).collect();
        lab.write("my images/noise.pgm", picture)
            .write("model.txt", "1 1 1 1\n2 1 -1 -2\n1 -1 -1 1\n1 -2 2 -1\n");
        lab.run(&format!("{search} --save found")).ok();

        let saved = tree(&lab.path("found"));
        assert!(!saved.is_empty(), "{search}");
        for (name, bytes) in saved {
            let file: serde_yaml::Value = serde_yaml::from_slice(&bytes).unwrap();
            assert_eq!(file["source"], format!("dctlab {search}"), "{name}");
        }
    }
}

/// The matrix of the steps of a saved file, but for those at the places `skipped`.
fn product(steps: &[&str], skipped: [usize; 2]) -> Vec<[f64; 8]> {
    let mut rows: Vec<[f64; 8]> = (0..8)
        .map(|row| std::array::from_fn(|column| f64::from(row == column)))
        .collect();
    let variable = |word: &str| word[1..].parse::<usize>().unwrap();
    let weight = |word: &str| match word.split_once('/') {
        Some((top, bottom)) => top.parse::<f64>().unwrap() / bottom.parse::<f64>().unwrap(),
        None => word.parse().unwrap(),
    };
    let taken = (0..steps.len()).filter(|at| !skipped.contains(at));
    for words in taken.map(|at| steps[at].split(' ').collect::<Vec<_>>()) {
        let old = rows.clone();
        let sum = |own: f64, a: &str, other: f64, b: &str| {
            std::array::from_fn(|at| own * old[variable(a)][at] + other * old[variable(b)][at])
        };
        match words[..] {
            ["butterfly", a, b] => {
                rows[variable(a)] = sum(1.0, a, 1.0, b);
                rows[variable(b)] = sum(1.0, a, -1.0, b);
            }
            [a, "+=", b] => rows[variable(a)] = sum(1.0, a, 1.0, b),
            [a, "-=", b] => rows[variable(a)] = sum(1.0, a, -1.0, b),
            [a, "+=", w, b] => rows[variable(a)] = sum(1.0, a, weight(w), b),
            [a, "-=", w, b] => rows[variable(a)] = sum(1.0, a, -weight(w), b),
            [a, "=", b, "-", _] => rows[variable(a)] = sum(-1.0, a, 1.0, b),
            [a, "=", w, b, "-", _] => rows[variable(a)] = sum(-1.0, a, weight(w), b),
            _ => panic!("{words:?}"),
        }
    }
    // A step may be turned round, which changes the sign of a row.
    for row in &mut rows {
        let first = *row.iter().find(|entry| **entry != 0.0).unwrap();
        *row = row.map(|entry| entry * first.signum());
    }
    rows
}

#[test]
fn a_frontier_keeps_no_two_steps_that_cancel() {
    let lab = Lab::new();
    let found = lab.rows("frontier --lifting --max-shifts 2 --save found");
    assert!(found.len() > 10);
    for (name, bytes) in tree(&lab.path("found")) {
        let text = String::from_utf8(bytes).unwrap();
        let steps: Vec<&str> = text
            .lines()
            .filter_map(|line| line.strip_prefix("  - "))
            .collect();
        let whole = product(&steps, [usize::MAX; 2]);
        for (early, late) in itertools::iproduct!(0..steps.len(), 0..steps.len()) {
            assert_ne!(
                product(&steps, [early, late]),
                whole,
                "{name}: {early}, {late}"
            );
        }
    }
}
