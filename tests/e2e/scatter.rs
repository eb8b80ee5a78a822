//! The keys of a scatter's axes.

use crate::earned::assert_verdicts;
use crate::images::grey;
use crate::lab::Lab;

#[test]
fn where_compares_numbers_as_numbers_and_says_when_it_keeps_no_row() {
    let lab = Lab::with_cases("results", &["where-rho.yaml"]);
    let points = |name: &str| lab.csv(&format!("reports/where-rho/tables/{name}.csv"));
    let run = lab.run("run where-rho.yaml").ok();
    assert!(!run.err.contains("Warning"), "{}", run.err);
    assert_eq!(points("long").len(), 3);
    assert_eq!(points("long"), points("short"));

    lab.edit("where-rho.yaml", "0.90", "0.905");
    lab.run("run where-rho.yaml")
        .ok()
        .says("`where` keeps no row in step `long`");
    assert!(points("long").is_empty());
    assert!(
        lab.read("reports/where-rho/index.html")
            .contains("has rho 0.905")
    );

    lab.edit("where-rho.yaml", "0.905", "high");
    lab.refuses("run where-rho.yaml", "`high` is not a number");
}

#[test]
fn up_to_narrows_the_view_and_changes_no_correlation() {
    let lab = Lab::with_cases("results", &["up-to.yaml"]);
    let with_points = lab.read("up-to.yaml") + "  - {show: cut.table, name: points}\n";
    lab.write("up-to.yaml", with_points)
        .run("run up-to.yaml")
        .ok();
    let table = |name: &str| lab.csv(&format!("reports/up-to/tables/{name}.csv"));
    assert_eq!(table("cut"), table("all"));
    assert_eq!(table("cut")[0]["transforms"], "6");
    let spearman: f64 = table("cut")[0]["spearman"].parse().unwrap();
    assert!((spearman + 0.754).abs() < 0.0005, "{spearman}");
    assert_eq!(table("points").len(), 4);
}

#[test]
fn a_mean_of_fewer_pictures_is_neither_plotted_nor_ranked() {
    let lab = Lab::new();
    // Two rows of a transform lose so much of noise that its curve lies below the DCT's.
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..32 * 32).map(|_| random.u8(..)).collect();
    let smooth = |x: usize, y: usize| (128.0 + 90.0 * ((x * y) as f64 / 150.0).sin()) as u8;
    lab.write("set/noise.pgm", grey(32, 32, |x, y| noise[32 * y + x]))
        .write("set/smooth.pgm", grey(32, 32, smooth));
    lab.write(
        "e.yaml",
        "published: p.yaml
steps:
  j: {kind: jpeg, transforms: [t1, lo, 't1:6'], images: set}
  s: {kind: scatter, x: {from: j.table, column: bd_psnr}, y: {from: j.table, column: bd_rate}}",
    );
    let rate = "from: j.table, columns: [bd_rate]";
    let pair = "where: {transform: [t1, 't1:6']}";
    let unlike = [
        format!("{rate}, test: beats, who: lo, published: yes"),
        format!("{rate}, test: least, published: 99"),
        format!("{rate}, {pair}, test: ratio, who: t1, published: 99"),
    ];
    assert_verdicts(
        &lab,
        &unlike.map(|keys| (keys, "not comparable", "cover different")),
    );
    assert_eq!(lab.csv("reports/e/tables/s-table.csv").len(), 2);
    assert!(
        lab.read("reports/e/tables/s-table.md")
            .contains("cover other pictures")
    );

    let like = format!("{rate}, except: {{transform: ['t1:6']}}, test: least, published: 99");
    assert_verdicts(&lab, &[(like, "differs", "")]);
}
