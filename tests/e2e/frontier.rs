//! The best quality at each cost, and the searches beyond 8 points.

use crate::lab::{Lab, close};
use itertools::Itertools;
use serde_json::Value;

type Rows = Vec<Vec<i64>>;

fn matrix(row: &Value) -> Rows {
    serde_json::from_value(row["matrix"].clone()).unwrap()
}

fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn is_orthogonal(rows: &Rows) -> bool {
    rows.iter()
        .array_combinations()
        .all(|[a, b]| dot(a, b) == 0)
        && rows.iter().all(|row| dot(row, row) > 0)
}

/// Every set of orthogonal rows of which each is even or odd, but for their signs and common
/// factors.
fn every_matrix(size: usize, top: i64) -> Vec<Rows> {
    let vectors = (0..size)
        .map(|_| -top..=top)
        .multi_cartesian_product()
        .filter(|row| {
            let mirrored = |sign: i64| {
                row.iter()
                    .zip(row.iter().rev())
                    .all(|(a, b)| *a == sign * b)
            };
            let divisor = row
                .iter()
                .fold(0, |common, &entry| num_integer::gcd(common, entry));
            (mirrored(1) || mirrored(-1))
                && divisor == 1
                && row.iter().find(|&&entry| entry != 0) > Some(&0)
        });
    let vectors: Rows = vectors.collect();
    (0..size).fold(vec![Rows::new()], |sets, _| {
        let longer = sets
            .iter()
            .cartesian_product(&vectors)
            .filter(|(set, next)| set.iter().all(|row| row < next && dot(row, next) == 0));
        longer
            .map(|(set, next)| [&set[..], std::slice::from_ref(next)].concat())
            .collect()
    })
}

/// Additions, shifts and a millionth part of the quality.
fn point(cost: &Value, merit: &Value, column: &str) -> (u64, u64, i64) {
    let quality = (merit[column].as_f64().unwrap() * 1e6).round() as i64;
    (
        cost["additions"].as_u64().unwrap(),
        cost["shifts"].as_u64().unwrap(),
        quality,
    )
}

#[test]
fn on_a_small_space_it_is_what_brute_force_gives() {
    for (size, alphabet, top) in [(4, "0,1,2,3", 3), (6, "0,1", 1), (6, "0,1,2", 2)] {
        let lab = Lab::new();
        let all = every_matrix(size, top);
        let files = (0..all.len()).map(|at| format!("m{at}.txt")).collect_vec();
        for (file, rows) in files.iter().zip(&all) {
            lab.matrix(file, rows);
        }
        let [costs, merits] =
            ["cost", "metrics"].map(|command| lab.rows(&format!("{command} {}", files.join(" "))));
        for column in ["coding_gain", "efficiency"] {
            let points = costs
                .iter()
                .zip(&merits)
                .map(|(cost, merit)| point(cost, merit, column))
                .collect_vec();
            let beats = |a: &(u64, u64, i64), b: &(u64, u64, i64)| {
                a.0 <= b.0 && a.2 >= b.2 && (a.0, -a.2, a.1) < (b.0, -b.2, b.1)
            };
            let unbeaten = points
                .iter()
                .filter(|one| !points.iter().any(|other| beats(other, one)));
            let run = lab.run(&format!(
                "frontier --size {size} --alphabet {alphabet} --quality {column} --format json"
            ));
            let found = run
                .ok()
                .says(&format!("Complete: all {} orthogonal", all.len()))
                .json();
            assert_eq!(
                found
                    .iter()
                    .map(|row| point(row, row, column))
                    .collect_vec(),
                unbeaten.copied().sorted().dedup().collect_vec(),
                "{size} points over {alphabet}, by {column}"
            );
        }
    }
}

/// Which lets one derivation stand for a whole class.
#[test]
fn the_cost_of_a_mirrored_matrix_does_not_depend_on_its_wiring() {
    for (size, top, count) in [(6, 2, 676), (8, 1, 1024)] {
        let lab = Lab::new();
        let mut random = fastrand::Rng::with_seed(9);
        let all = every_matrix(size, top);
        assert_eq!(all.len(), count);
        let dearest = all
            .iter()
            .max_by_key(|rows| rows.iter().map(|row| dot(row, row).min(6)).sum::<i64>());
        let mut rows = dearest.unwrap().clone();
        let last = size - 1;
        for file in 0..6 {
            lab.matrix(&format!("{file}.txt"), &rows);
            let a = random.usize(..size / 2);
            let b = random.usize(..size / 2);
            for row in &mut rows {
                row.swap(a, b);
                row.swap(last - a, last - b);
                row.swap(b, last - b);
                row[a] *= -1;
                row[last - a] *= -1;
            }
            random.shuffle(&mut rows);
        }
        let costs = lab.rows("cost 0.txt 1.txt 2.txt 3.txt 4.txt 5.txt");
        let mut counts = costs.iter().map(|row| (&row["additions"], &row["shifts"]));
        assert!(counts.all_equal(), "{costs:?}");
    }
}

/// Runs a search, and checks each row against `metrics` and `cost` of the file that it saves.
fn confirmed(lab: &Lab, flags: &str) -> Vec<Value> {
    let found = lab.rows(&format!("frontier {flags} --save found"));
    let files = found
        .iter()
        .map(|row| format!("found/{}.yaml", row["name"].as_str().unwrap()))
        .join(" ");
    let [costs, merits] =
        ["cost", "metrics"].map(|command| lab.rows(&format!("{command} {files}")));
    for ((row, cost), merit) in found.iter().zip_eq(costs).zip_eq(merits) {
        assert_eq!(
            (&row["additions"], &row["shifts"]),
            (&cost["additions"], &cost["shifts"])
        );
        assert_eq!(row["orthogonal"], is_orthogonal(&matrix(row)));
        for column in [
            "coding_gain",
            "coding_gain_synthesis",
            "efficiency",
            "mse",
            "error_energy",
        ] {
            close(&row[column], merit[column].as_f64().unwrap(), 1e-12);
        }
    }
    found
}

fn best_within(found: &[Value], additions: u64, column: &str) -> f64 {
    let within = found
        .iter()
        .filter(|row| row["additions"].as_u64().unwrap() <= additions);
    within
        .map(|row| row[column].as_f64().unwrap())
        .fold(f64::MIN, f64::max)
}

#[test]
fn at_8_points_it_is_complete_and_beats_the_papers_transforms() {
    let found = confirmed(&Lab::new(), "--alphabet 0,1,2");
    assert!(
        found
            .iter()
            .all(|row| row["orthogonal"] == true && row["complete"] == true)
    );
    for (additions, gain) in [(18, 8.27), (20, 8.47), (22, 8.52), (24, 8.63)] {
        assert!(
            best_within(&found, additions, "coding_gain") >= gain,
            "at {additions}"
        );
    }
    assert_eq!(found.last().unwrap()["catalogue"], "t1");
    for rows in found.iter().map(matrix).skip(found.len() - 4) {
        let cosine = |k: usize, row: &[i64]| -> f64 {
            let wave =
                |at: usize| (std::f64::consts::PI * k as f64 * (2 * at + 1) as f64 / 16.0).cos();
            row.iter()
                .enumerate()
                .map(|(at, &entry)| entry as f64 * wave(at))
                .sum::<f64>()
                / (4.0 * dot(row, row) as f64).sqrt()
        };
        let fit = |order: &[usize]| {
            order
                .iter()
                .enumerate()
                .map(|(k, &at)| cosine(k, &rows[at]).abs())
                .sum::<f64>()
        };
        let own: f64 = rows.iter().enumerate().map(|(k, row)| cosine(k, row)).sum();
        assert!(
            (0..8)
                .permutations(8)
                .all(|order| fit(&order) <= own + 1e-9),
            "{rows:?}"
        );
    }
}

#[test]
fn what_is_called_injectable_is_what_an_encoder_takes() {
    let lab = Lab::new();
    let found = confirmed(lab.clip("c_64x64_25.yuv", 1), "--alphabet 0,1");
    assert_eq!(
        found.iter().map(|row| &row["injectable"]).unique().count(),
        2
    );
    for row in &found {
        let run = lab.run(&format!(
            "video found/{}.yaml --clip c_64x64_25.yuv --show proof",
            row["name"].as_str().unwrap()
        ));
        assert_eq!(
            run.status == 0,
            row["encoders"]
                .as_str()
                .is_some_and(|names| names.contains("x265")),
            "{row} {}",
            run.err
        );
    }
    let kept = lab.rows("frontier --alphabet 0,1 --injectable");
    assert!(kept.len() > 2 && kept.iter().all(|row| row["injectable"] == true));
}

#[test]
fn without_orthogonality_it_goes_by_the_synthesis_gain_and_shows_the_inverse() {
    let lab = Lab::new();
    let found = confirmed(&lab, "--size 4 --alphabet 0,1,2,3 --non-orthogonal");
    let orthogonal = lab.rows("frontier --size 4 --alphabet 0,1,2,3");
    assert!(found.iter().any(|row| row["orthogonal"] == false));
    assert!(
        found
            .iter()
            .all(|row| row["complete"] == false && row["inverse_additions"].is_u64())
    );
    for row in orthogonal {
        let best = best_within(
            &found,
            row["additions"].as_u64().unwrap(),
            "coding_gain_synthesis",
        );
        assert!(best >= row["coding_gain"].as_f64().unwrap() - 1e-9, "{row}");
    }
}

#[test]
fn at_16_points_it_beats_scaling() {
    let found = confirmed(&Lab::new(), "--size 16 --alphabet 0,1,2");
    assert!(
        found
            .iter()
            .all(|row| row["orthogonal"] == true && row["complete"] == false)
    );
    assert!(
        best_within(&found, 200, "coding_gain") >= 9.07
            && best_within(&found, 64, "coding_gain") > 8.88
    );
}

#[test]
fn the_papers_search_reaches_16_points_and_says_how_far_it_got() {
    let lab = Lab::new();
    let found = lab
        .run("search --size 16 --alphabet 0,1 --save found --format json")
        .ok()
        .says("row orders")
        .json();
    assert!(
        !found.is_empty()
            && found
                .iter()
                .map(matrix)
                .all(|rows| rows.len() == 16 && is_orthogonal(&rows))
    );
    assert_eq!(crate::lab::tree(&lab.path("found")).len(), found.len());

    let scorecard_notes = include_str!("../../experiments/paper-published.yaml");
    assert!(!scorecard_notes.contains("search here stops at"));
}

#[test]
fn later_steps_take_the_best_and_can_leave_out_the_images_that_chose_them() {
    let lab = Lab::new();
    let steps = "
steps:
  found: {kind: frontier, alphabet: [0, 1, 2], size: 4, quality: psnr, images: sample-choosing, \
                 keep: 3, names: [best, next], within: {cheap: 6}}
  chosen-on: {kind: images, transforms: [found], images: sample-choosing, keep: [3]}
  others: {kind: images, transforms: [found.best], images: sample-images, except: sample-choosing, \
                 keep: [3]}
report:
  - {show: found.table, name: found}
  - {show: found.plot, name: plot}
  - {show: chosen-on.means, name: means}
  - {show: others.per-image, name: others}
";
    lab.write("e.yaml", steps).run("run e.yaml").ok();
    let [found, means, others] =
        ["found", "means", "others"].map(|name| lab.csv(&format!("reports/e/tables/{name}.csv")));
    assert_eq!(
        found
            .iter()
            .rev()
            .take(2)
            .map(|row| &row["name"])
            .collect_vec(),
        ["best", "next"]
    );
    let cheap = found
        .iter()
        .rfind(|row| row["additions"].parse::<u32>().unwrap() <= 6)
        .unwrap();
    for (member, mean) in [&found[found.len() - 1], &found[found.len() - 2], cheap]
        .into_iter()
        .zip_eq(&means)
    {
        close(
            &member["psnr"].parse().unwrap(),
            mean["psnr"].parse().unwrap(),
            1e-9,
        );
    }
    assert_eq!(
        others.iter().map(|row| &row["image"]).collect_vec(),
        [
            "camera.png",
            "astronaut.png",
            "clock_motion.png",
            "gravel.png"
        ]
    );
    lab.edit("e.yaml", "except: sample-choosing", "except: sample-images")
        .refuses("run e.yaml", "none is left");
}

#[test]
fn the_plot_has_each_measure_as_the_table_has_it() {
    for (quality, column) in [
        ("coding-gain", "coding_gain"),
        ("mse", "mse"),
        ("error-energy", "error_energy"),
    ] {
        let lab = Lab::new();
        let steps = format!(
            "steps: {{f: {{kind: frontier, alphabet: [0, 1, 2], size: 4, quality: {quality}}}}}"
        );
        lab.write("e.yaml", steps).run("run e.yaml").ok();
        let table = lab.csv("reports/e/tables/f-table.csv");
        let svg = lab.read("reports/e/figures/f-plot.svg");
        let depths = svg
            .split(" cy=\"")
            .skip(1)
            .map(|rest| rest.split_once('"').unwrap().0.parse::<f64>().unwrap());
        let points = table
            .iter()
            .map(|row| row[column].parse::<f64>().unwrap())
            .zip(depths);
        let slopes = points
            .tuple_windows()
            .map(|(a, b)| (b.1 - a.1) / (b.0 - a.0))
            .collect_vec();
        assert!(
            slopes.len() > 1 && slopes.iter().all(|slope| *slope < 0.0),
            "{quality}: {slopes:?}"
        );
        assert!(
            slopes
                .iter()
                .all(|slope| (slope / slopes[0] - 1.0).abs() < 0.02),
            "{quality}: {slopes:?}"
        );
    }
}

#[test]
fn it_says_which_symmetry_the_space_has() {
    let said = [8, 10, 12].map(|size| {
        let run = Lab::new()
            .run(&format!(
                "frontier --alphabet 1 --size {size} --format json"
            ))
            .ok();
        run.says("with the DCT's even and odd symmetry")
            .err
            .contains("in the even half too")
    });
    assert_eq!(said, [false, false, true]);
}

#[test]
fn saving_never_replaces_another_transform() {
    let lab = Lab::new();
    let line = "frontier --size 4 --alphabet 0,1 --save found";
    let name = format!("found/{}.yaml", lab.rows(line)[0]["name"].as_str().unwrap());
    lab.run(line).ok();
    lab.write(&name, "mine")
        .refuses(line, "holds another transform");
    assert_eq!(lab.read(&name), "mine");
}

#[test]
fn a_query_that_makes_no_sense_is_refused() {
    let lab = Lab::new();
    lab.refuses("frontier --alphabet 0,1 --quality psnr", "needs images");
    lab.refuses(
        "frontier --alphabet 0,1 --images sample-images",
        "go with the quality `psnr`",
    );
    lab.refuses(
        "frontier --alphabet 0,1 --size 6 --injectable",
        "no encoder takes a transform of 6 points",
    );
    lab.refuses(
        "frontier --alphabet 0,1 --quality psnr --images sample-images --keep 64",
        "from 1 to 63",
    );
    let step =
        "kind: frontier, alphabet: [0, 1], quality: psnr, images: sample-images, rivals: [t1]";
    lab.write("e.yaml", format!("steps: {{f: {{{step}}}}}"))
        .refuses("run e.yaml", "rivals go with a matrix measure");
    lab.refuses("frontier --alphabet 0,1 --size 33", "32");
}
