//! A researcher's own matrix.

use crate::lab::{Lab, Run, rows_of};
use serde_json::json;

#[test]
fn a_stage_that_cannot_take_the_matrix_says_why_and_the_others_run() {
    let lab = Lab::new();
    // RDCT with two rows swapped, which no encoder can take; the literature's encodes are kept
    // short.
    let mut rows = rows_of("rdct");
    rows.swap(5, 6);
    lab.matrix("mine.txt", &rows)
        .clip("data/video/Waves_64x64_30.yuv", 2);
    lab.write(
        "datasets/ctc.yaml",
        "title: waves\nfolder: video\nfiles: [{name: Waves, size: 64x64, fps: 30}]\n",
    );
    lab.script("bin/yosys", "[ $1 = -V ] && exit\nexit 1");
    let run = lab
        .run("compare mine.txt --format json")
        .exits(1)
        .says("butterfly symmetry")
        .says("error: synthesise mine");
    assert_eq!(run.json()[0]["name"], "mine");
    let first = |table: &str| {
        lab.csv(&format!("reports/compare/tables/{table}.csv"))
            .into_iter()
            .find(|row| row.values().any(|cell| cell == "mine"))
            .unwrap()
    };
    assert!(
        first("merit")["coding_gain"].starts_with("8.182")
            && first("cost")["origin"] == "derived"
            && !first("images")["ssim"].is_empty()
    );
    assert!(
        first("video")["note"].starts_with("not run: row 6")
            && first("verification")["passed"] == "true"
    );
    assert!(
        lab.csv("reports/compare/tables/video.csv")
            .iter()
            .any(|row| row["transform"] == "t1" && !row["bd_rate"].is_empty())
    );
    lab.matrix("t1.txt", &rows)
        .refuses("compare t1.txt", "two transforms are called `t1`");
}

#[test]
fn the_standing_gives_the_rank_at_a_cost_and_what_dominates() {
    let lab = Lab::new();
    lab.write(
        "e.yaml",
        "steps:\n  s: {kind: standing, transforms: [t2, mrdct], rivals: [t1, t2, bas-2011, \
         hevc]}\n",
    )
    .run("run e.yaml")
    .ok();
    let rows = lab.csv("reports/e/tables/s-table.csv");
    let standing = |row: usize| {
        json!(["rank", "of", "dominated_by", "dominates"].map(|column| &rows[row][column]))
    };
    assert_eq!(
        [standing(0), standing(1)],
        [json!(["2", "4", "t1", "0"]), json!(["1", "1", "", "0"])]
    );
}

#[test]
fn a_rival_with_the_same_matrix_under_another_name_is_counted() {
    let lab = Lab::new();
    lab.matrix("mine.txt", &rows_of("mrdct"));
    lab.write(
        "e.yaml",
        "steps: {s: {kind: standing, transforms: [mine.txt], rivals: [mrdct]}}",
    )
    .run("run e.yaml")
    .ok();
    let row = &lab.csv("reports/e/tables/s-table.csv")[0];
    assert_eq!(
        ["rank", "of", "dominated_by"].map(|column| &row[column]),
        ["1", "2", ""]
    );
    assert!(
        lab.read("reports/e/tables/s-table.md")
            .contains("| nothing")
    );
}

#[test]
fn at_the_same_gain_the_cheaper_dominates() {
    let lab = Lab::new();
    lab.write("cheap.txt", "1 1\n1 -1")
        .write("dear.txt", "3 3\n1 -1");
    lab.write(
        "e.yaml",
        "steps: {s: {kind: standing, transforms: [dear.txt], rivals: [cheap.txt]}}",
    )
    .run("run e.yaml")
    .ok();
    assert_eq!(
        lab.csv("reports/e/tables/s-table.csv")[0]["dominated_by"],
        "cheap"
    );
}

#[test]
fn a_new_project_runs_as_it_is_and_is_never_overwritten() {
    let lab = Lab::new();
    lab.write("project/README.md", "Mine")
        .run("init project")
        .ok()
        .says("Left your README.md");
    assert_eq!(lab.read("project/README.md"), "Mine");
    let mut command = lab.command(env!("CARGO_BIN_EXE_dctlab"), "run example");
    command.current_dir(lab.path("project"));
    Run::of(command).ok();
    assert_eq!(
        lab.csv("project/reports/example/tables/standing-table.csv")[0]["name"],
        "mine"
    );
    let schema: serde_json::Value =
        serde_json::from_str(&lab.read("project/schemas/experiment.json")).unwrap();
    let kinds = schema["properties"]["steps"]["additionalProperties"]["oneOf"]
        .as_array()
        .unwrap();
    assert!(
        kinds
            .iter()
            .any(|kind| kind["properties"]["kind"]["const"] == "video"
                && kind["properties"]["clips"].is_object())
    );
    lab.refuses("init project", "would be overwritten");
}

#[test]
fn a_new_projects_workflow_needs_nothing_that_a_fork_cannot_read() {
    let lab = Lab::new();
    lab.run("init project").ok();
    let text = lab.read("project/.github/workflows/dctlab.yml");
    assert!(!text.contains("vars.") && !text.contains("secrets."));
    let workflow: serde_yaml::Value = serde_yaml::from_str(&text).unwrap();
    assert!(workflow["env"]["DCTLAB_GIT"].is_string());
}

#[test]
fn a_transform_with_few_coefficients_can_be_compared() {
    let lab = Lab::new();
    lab.write("two.txt", "1 1\n1 -1\n")
        .write("three.txt", "1 1 1\n1 0 -1\n1 -2 1\n");
    lab.run("compare two.txt three.txt t1:1 --dry-run")
        .ok()
        .says("jobs would run");
}
