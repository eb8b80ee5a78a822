//! A claim that the table cannot decide gets no verdict, and one that it can decide does.

use crate::earned::{assert_verdicts, publish};
use crate::lab::Lab;

fn verdicts(lab: &Lab, experiment: &str) -> Vec<[String; 3]> {
    lab.run(&format!("run {experiment}.yaml")).ok();
    let lines = lab.csv(&format!("reports/{experiment}/scorecard.csv"));
    let columns = ["verdict", "computed", "note"];
    lines
        .iter()
        .map(|line| columns.map(|name| line[name].clone()))
        .collect()
}

#[test]
fn a_missing_row_or_a_ratio_over_zero_is_not_comparable() {
    let lab = Lab::with_cases("results", &["gaps.yaml", "gaps-printed.yaml"]);
    assert_eq!(
        verdicts(&lab, "gaps"),
        [
            ["not comparable", "1", "Here: no name lo."],
            [
                "not comparable",
                "",
                "Here: no ratio, since shifts is 0 for MRDCT, 8."
            ],
            [
                "not comparable",
                "",
                "Here: no ratio, since multiplications is 0 for MRDCT, 8."
            ],
        ]
    );
}

#[test]
fn no_kind_of_claim_differs_for_what_the_table_lacks() {
    let lab = Lab::new();
    let picture = crate::images::grey(8, 8, |x, y| (20 * x + 9 * y) as u8);
    lab.write("p.pgm", picture).write(
        "e.yaml",
        "published: p.yaml
steps:
  m: {kind: merit, transforms: [t1, lo, dct]}
  c: {kind: cost, transforms: [dct@2, sdct, mrdct], front: true}
  i: {kind: images, transforms: [dct, sdct], images: p.pgm, keep: [3, 64]}",
    );
    let gain = "from: m.measures, columns: [coding_gain]";
    let error = "from: m.measures, columns: [error_energy], where: {name: [t1, dct]}, who: t1";
    let exact = "from: i.means, columns: [psnr], where: {keep: [64]}, who: dct";
    let known_cost = "from: c.table, where: {multiplications: [0]}, columns: [additions]";
    let undecided = [
        (
            format!("{gain}, test: greatest, read: name, published: t6"),
            "no name t6",
        ),
        (
            format!("{gain}, test: least, read: name, published: t6"),
            "no name t6",
        ),
        (
            format!("{gain}, test: place, who: t1, published: 4"),
            "3 rows for 4 places",
        ),
        (
            format!("{gain}, test: beaten, who: t1, published: yes, where: {{name: [t1, lo, t6]}}"),
            "no name t6",
        ),
        (
            format!("{error}, test: ratio, published: 2"),
            "error_energy is 0 for DCT",
        ),
        (
            format!("{error}, test: excess, published: 2"),
            "error_energy is 0 for DCT",
        ),
        (format!("{exact}, test: ratio, published: 1"), "psnr is inf"),
        (
            format!("{known_cost}, test: count, published: 3"),
            "no result",
        ),
        (
            format!("{known_cost}, test: least, published: 2"),
            "no result",
        ),
        (
            format!("{known_cost}, test: beats, who: sdct, published: yes"),
            "no result",
        ),
        (
            "from: c.front, test: count, published: 99".to_owned(),
            "no result",
        ),
        (
            "from: i.means, where: {keep: [3, 4]}, test: count, published: 4".to_owned(),
            "no keep 4",
        ),
    ];
    assert_verdicts(
        &lab,
        &undecided.map(|(keys, note)| (keys, "not comparable", note)),
    );

    let refuted = [
        format!("{gain}, test: greatest, read: name, published: lo"),
        format!("{gain}, test: place, who: t1, published: 3"),
        "from: m.measures, where: {name: [t1, lo]}, test: count, published: 3".to_owned(),
        "from: c.table, where: {name: [sdct]}, test: count, published: 2".to_owned(),
    ];
    assert_verdicts(&lab, &refuted.map(|keys| (keys, "differs", "")));
}

#[test]
fn a_printed_cost_is_reached_by_an_algorithm_that_the_table_does_not_show() {
    let lab = Lab::with_cases("results", &["at-most.yaml", "at-most-printed.yaml"]);
    let note = "This is not the table's algorithm, but one of its front.";
    assert_eq!(
        verdicts(&lab, "at-most"),
        [["match", "24", note], ["match", "0", note]]
    );

    lab.edit("at-most-printed.yaml", "24, 0", "12, 0");
    let unreached = verdicts(&lab, "at-most");
    assert_eq!([&unreached[0][0], &unreached[1][0]], ["differs"; 2]);
}

#[test]
fn many_unknown_names_get_few_warnings() {
    let lab = Lab::new();
    lab.write(
        "e.yaml",
        "published: p.yaml\nsteps: {m: {kind: merit, transforms: [t1]}}",
    );
    let rows: String = (0..100).map(|at| format!("[m{at}, 1], ")).collect();
    publish(
        &lab,
        &[format!(
            "from: m.measures, by: [name], columns: [mse], rows: [{rows}]"
        )],
    );
    let run = lab
        .run("run e.yaml")
        .ok()
        .says("no row has the name m20, m21");
    assert_eq!(run.err.matches("unknown name").count(), 20);
}

#[test]
fn a_mean_that_lacks_pictures_or_is_infinite_decides_nothing() {
    let lab = Lab::new();
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..32 * 32).map(|_| random.u8(..)).collect();
    lab.write(
        "set/noise.pgm",
        crate::images::grey(32, 32, |x, y| noise[32 * y + x]),
    )
    .write("set/flat.pgm", crate::images::grey(32, 32, |_, _| 0))
    .write(
        "e.yaml",
        "published: p.yaml
steps:
  j: {kind: jpeg, transforms: [t1], images: set}
  i: {kind: images, transforms: [dct, t1], images: set, keep: [3]}
  m: {kind: merit, transforms: &some [dct, t1, lo, mrdct]}
  c: {kind: cost, transforms: *some}
  s: {kind: scatter, x: {from: c.table, column: additions}, y: {from: m.table, column: mse}}",
    )
    .write(
        "p.yaml",
        "parts:
  P:
    - {item: value, from: j.table, columns: [bd_rate], published: 99.9}
    - {item: grid, from: j.table, by: [transform], columns: [bd_rate], rows: [[t1, 99.9]]}
    - {item: of one, from: j.table, columns: [bd_rate], published: 99.9, needs: {images: 1}}
    - {item: beats, from: i.means, who: dct, columns: [psnr], test: beats, published: yes}
    - {item: first, from: i.means, who: t1, columns: [psnr], test: place, published: 1}
    - {item: best, from: i.means, columns: [psnr], test: greatest, read: transform, published: t1}
    - {item: correlation, from: s.correlation, columns: [spearman], published: 0.123}",
    );
    let found = verdicts(&lab, "e");
    let partial = ["not comparable", "Here: 1 of 2 images for T₁."];
    let infinite = ["not comparable", "Here: psnr is infinite for "];
    let correlation = ["not comparable", "Here: 3 of 4 transforms for Additions."];
    let expected = [
        partial,
        partial,
        ["differs", ""],
        infinite,
        infinite,
        infinite,
        correlation,
    ];
    assert_eq!(found.len(), expected.len());
    for ([verdict, _, note], [right, start]) in found.iter().zip(expected) {
        assert!(verdict == right && note.starts_with(start), "{found:?}");
    }
}
