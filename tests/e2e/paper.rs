//! The paper's report on the built-in samples. It is made once, for all the tests that read it.

use crate::lab::{Lab, csv, repository, tree};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// For the tests whose long runs have jobs in common. It starts empty.
pub static CACHE: LazyLock<PathBuf> = LazyLock::new(|| {
    let cache = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache");
    std::fs::remove_dir_all(&cache).ok();
    cache
});

pub static REPORT: LazyLock<PathBuf> = LazyLock::new(|| {
    let lab = Lab::new();
    let report = Path::new(env!("CARGO_TARGET_TMPDIR")).join("paper");
    std::fs::remove_dir_all(&report).ok();
    // The targets are fixed, so that the tables do not depend on what else is installed.
    let paper = std::fs::read_to_string(repository("experiments/paper.yaml")).unwrap();
    lab.write("experiments/paper.yaml", paper).edit(
        "experiments/paper.yaml",
        "kind: hardware\n",
        "kind: hardware\n    targets: [xc6v, ice40, asic]\n",
    );
    let line = format!(
        "run --out '{}' --cache '{}'",
        report.display(),
        CACHE.display()
    );
    lab.run(&line)
        .ok()
        .says("Stand-in: the built-in sample images")
        .says("Stand-in: x265")
        .says("x265 has no low delay B");
    lab.run(&line).ok().says(" 0 computed");
    report
});

#[test]
fn it_has_ten_tables_and_twelve_figures() {
    let files = tree(&REPORT);
    for number in 1..=10 {
        assert!(csv(&REPORT.join(format!("tables/table-{number:02}.csv"))).len() >= 4);
        assert!(
            ["md", "tex"]
                .iter()
                .all(|extension| files
                    .contains_key(&format!("tables/table-{number:02}.{extension}")))
        );
    }
    for name in (1..=12).map(|number| format!("figures/figure-{number:02}")) {
        let picture = image::load_from_memory(&files[&format!("{name}.png")])
            .unwrap()
            .into_luma8();
        assert!(
            picture.pixels().filter(|pixel| pixel[0] < 128).count() > 5000,
            "{name} is blank"
        );
        assert!(
            files[&format!("{name}.pdf")].starts_with(b"%PDF")
                && files[&format!("{name}.svg")].starts_with(b"<svg")
        );
    }
}

#[test]
fn the_search_has_480_dead_ends() {
    let rows = csv(&REPORT.join("tables/search-orders.csv"));
    assert_eq!([&rows[0]["dead_ends"], &rows[1]["dead_ends"]], ["0", "480"]);
}

#[test]
fn its_latex_compiles() {
    crate::latex::compile(&REPORT, "report");
}

#[test]
fn the_reference_report_is_current_wherever_data_and_tools_play_no_part() {
    let run = Lab::new()
        .run(&format!(
            "diff '{}' '{}' --format json",
            repository("reports/reference"),
            REPORT.display()
        ))
        .exits(1);
    let fixed = [
        "table-01",
        "table-02",
        "table-03",
        "table-04",
        "table-05",
        "table-06",
        "table-07",
        "table-09",
        "search",
        "wider-alphabets",
    ];
    let stale: Vec<_> = run
        .json()
        .into_iter()
        .filter(|cell| fixed.iter().any(|table| cell["table"] == *table))
        .collect();
    assert!(stale.is_empty(), "see `just review`: {stale:?}");
}
