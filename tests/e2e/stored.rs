//! What users stored with each version of the formats. The fixtures are never edited: a new version
//! adds a folder.

use crate::lab::{Lab, repository, tree};
use std::path::Path;

/// A copy of the project that was stored, with its cache and its report.
fn version_1() -> Lab {
    let lab = Lab::new();
    for (name, bytes) in tree(Path::new(&repository("tests/fixtures/stored/v1"))) {
        lab.write(&name, bytes);
    }
    lab
}

#[test]
fn the_yaml_of_version_1_gives_the_report_that_was_stored_with_it() {
    let lab = version_1();
    let run = lab.run("run stored --data . --out new").ok();
    assert!(!run.err.contains("damaged"), "{}", run.err);
    assert!(lab.rows("diff report new").is_empty());
    assert_eq!(
        lab.read("report/scorecard.csv"),
        lab.read("new/scorecard.csv")
    );
    // Only the noise of single precision is forgiven in an SSIM.
    lab.edit("report/tables/images.csv", "0.935301", "0.935303")
        .run("diff report new")
        .exits(1);
    lab.edit("report/tables/images.csv", "0.935303", "0.935301");
    lab.edit("report/tables/table-01.csv", "mine,", "other,")
        .run("diff report new")
        .exits(1);
    lab.run("run planned --data . --executor slurm --slurm site.yaml --dry-run")
        .ok();
}

#[test]
fn a_report_of_version_1_is_replaced_whole() {
    let lab = version_1();
    lab.write("e.yaml", "steps: {m: {kind: merit, transforms: [t1]}}")
        .run("run e.yaml --out report")
        .ok();
    lab.run("run e.yaml --out fresh").ok();
    assert!(lab.report("report") == lab.report("fresh"));
}

#[test]
fn every_record_of_a_cache_of_version_1_is_read() {
    let lab = version_1();
    let jobs = tree(&lab.path("cache/v1/jobs"));
    let sizes = lab.rows("cache size");
    assert!(
        sizes
            .iter()
            .any(|row| row["area"] == "jobs" && row["files"] == jobs.len()),
        "{sizes:?}"
    );
    lab.run("cache verify").ok();
    let (name, _) = jobs.first_key_value().unwrap();
    lab.edit(&format!("cache/v1/jobs/{name}"), "done", "gone")
        .run("cache verify")
        .exits(1);
}
