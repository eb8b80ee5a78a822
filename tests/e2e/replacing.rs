//! A new report takes the old one's place whole, and loses nothing of the user's.

use crate::lab::{Lab, repository, tree};
use crate::latex::with_cases;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

const RUN: &str = "run label-run.yaml --out o";

fn with_report() -> Lab {
    let lab = with_cases("load");
    lab.run(RUN).ok();
    lab
}

/// Adds to the end of a file, and gives all that it then holds.
fn append(lab: &Lab, name: &str, text: &str) -> Vec<u8> {
    let mut bytes = fs::read(lab.path(name)).unwrap();
    bytes.extend(text.as_bytes());
    lab.write(name, &bytes);
    bytes
}

fn change_the_transforms(lab: &Lab) {
    lab.edit("label-run.yaml", "[label.yaml]", "[label.yaml, t1]");
}

#[test]
fn each_edit_is_kept_beside_the_new_file() {
    let lab = with_report();
    let original = lab.read("o/report.tex");
    for number in 1..=2 {
        append(&lab, "o/report.tex", &format!("% edit {number}\n"));
        let sentence = format!("Your o/report.tex is kept as o/report.kept-{number}.tex.");
        lab.run(RUN).ok().says(&sentence);
        assert_eq!(lab.read("o/report.tex"), original);
    }
    change_the_transforms(&lab);
    assert!(!lab.run(RUN).ok().err.contains("kept"));
    for number in 1..=2 {
        let kept = lab.read(&format!("o/report.kept-{number}.tex"));
        assert_eq!(kept, format!("{original}% edit {number}\n"));
    }
}

#[test]
fn an_edit_to_any_file_is_kept() {
    let lab = with_report();
    let original = lab.report("o");
    let names = tree(&lab.path("o")).into_keys();
    let edit = |name: String| (append(&lab, &format!("o/{name}"), "\n"), name);
    let edited: Vec<_> = names.map(edit).collect();
    let run = lab.run(RUN).ok();
    for (bytes, name) in edited {
        let kept = format!("o/{}", name.replace('.', ".kept-1."));
        assert!(run.err.contains(&kept), "{kept}: {}", run.err);
        assert!(fs::read(lab.path(&kept)).unwrap() == bytes, "{kept}");
        fs::remove_file(lab.path(&kept)).unwrap();
    }
    assert!(lab.report("o") == original);
}

#[test]
fn an_edited_table_that_leaves_the_report_and_an_added_one_in_the_way_are_kept() {
    let lab = with_report();
    let edited = append(&lab, "o/tables/m-table.tex", "% mine\n");
    lab.write("o/tables/n-table.csv", "mine")
        .write("o/tables/n-table.md/inner", "mine too")
        .edit("label-run.yaml", "  m:", "  n:");
    lab.run(RUN).ok().says("Your o/tables/n-table.csv is kept");
    let tables = tree(&lab.path("o/tables"));
    assert!(tables["m-table.kept-1.tex"] == edited && !tables.contains_key("m-table.csv"));
    assert_eq!(tables["n-table.kept-1.csv"], b"mine");
    assert_eq!(tables["n-table.kept-1.md/inner"], b"mine too");
}

#[test]
fn a_link_in_place_of_a_file_is_kept() {
    let lab = with_report();
    fs::rename(lab.path("o/tables/m-table.tex"), lab.path("paper.tex")).unwrap();
    symlink(lab.path("paper.tex"), lab.path("o/tables/m-table.tex")).unwrap();
    change_the_transforms(&lab);
    lab.run(RUN).ok().says("m-table.kept-1.tex");
    assert!(lab.path("o/tables/m-table.kept-1.tex").is_symlink());
}

#[test]
fn a_report_with_no_checksums_is_kept_whole_once() {
    let lab = with_cases("load");
    for (name, bytes) in tree(Path::new(&repository("tests/fixtures/stored/v1/report"))) {
        lab.write(&format!("o/{name}"), bytes);
    }
    append(&lab, "o/report.tex", "% mine\n");
    let old = tree(&lab.path("o"));
    lab.run(RUN).ok().says("all of it is kept as o.kept-1.");
    assert!(tree(&lab.path("o.kept-1")) == old);
    assert!(!lab.run(RUN).ok().err.contains("kept"));
}

#[cfg(target_os = "linux")]
#[test]
fn tables_on_another_file_system_are_replaced_with_the_rest() {
    use std::os::unix::fs::MetadataExt;

    let lab = with_report();
    let elsewhere = tempfile::tempdir_in("/dev/shm").unwrap();
    let device = |path: &Path| path.metadata().unwrap().dev();
    assert_ne!(device(elsewhere.path()), device(&lab.path("o")));
    for (name, bytes) in tree(&lab.path("o/tables")) {
        fs::write(elsewhere.path().join(name), bytes).unwrap();
    }
    fs::remove_dir_all(lab.path("o/tables")).unwrap();
    symlink(elsewhere.path(), lab.path("o/tables")).unwrap();

    change_the_transforms(&lab);
    lab.run(RUN).ok();
    lab.run("run label-run.yaml --out fresh").ok();
    assert!(lab.path("o/tables").is_symlink() && lab.report("o") == lab.report("fresh"));
}

#[test]
fn a_folder_that_cannot_be_written_in_leaves_the_old_report() {
    let lab = with_report();
    fs::remove_dir_all(lab.path("o/tables")).unwrap();
    lab.write("o/tables", "no folder");
    let old = tree(&lab.path("o"));
    change_the_transforms(&lab);
    lab.run(RUN).exits(1).says("o/tables");
    assert!(tree(&lab.path("o")) == old);
}
