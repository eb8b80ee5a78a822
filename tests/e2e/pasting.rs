//! A matrix is found inside the code or printout around it, and the user is told what was taken.
//!
//! The reader's own tests, in `src/catalogue/pasted`, go through many more forms.

use crate::lab::{Lab, close, repository, rows_of};

#[test]
fn a_matrix_in_c_numpy_matlab_or_latex_gives_the_clean_files_result() {
    let lab = Lab::new();
    let expected = lab.write("m.txt", "1 1\n1 -1").rows("metrics m.txt");
    for form in ["c-float", "np-dtype", "m-function", "eqnarray"] {
        let text = std::fs::read(repository(&format!("tests/fixtures/pasted/{form}.txt"))).unwrap();
        let found = lab.write("m.txt", text).rows("metrics m.txt");
        assert_eq!(found, expected, "{form}");
    }
}

#[test]
fn a_printout_in_blocks_is_joined_with_a_note() {
    let lab = Lab::new();
    let rows = rows_of("t1");
    let block = |columns: std::ops::Range<usize>| -> String {
        let line = |row: &Vec<String>| row[columns.clone()].join("   ") + "\n";
        rows.iter().map(line).collect()
    };
    let printout = format!(
        ">> T\n\nT =\n\n  Columns 1 through 7\n\n{}\n  Column 8\n\n{}\n>> ",
        block(0..7),
        block(7..8)
    );
    let clean = lab.matrix("m.txt", &rows).run("metrics m.txt").ok();
    assert!(!clean.err.contains("Note"), "{}", clean.err);

    let pasted = lab.write("m.txt", printout).run("metrics m.txt").ok().says(
        "Note: m is read as the 8×8 matrix `T` on lines 5–25, joined from 2 blocks of columns, \
         and without the text around it.",
    );
    assert_eq!(pasted.out, clean.out);
}

#[test]
fn text_in_a_yaml_file_gets_its_note_too() {
    Lab::new()
        .write("m.yaml", "matrix: |\n  a b\n  r 1 2\n  s 1 -1\n")
        .run("metrics m.yaml")
        .ok()
        .says("Note: m is read as the 2×2 matrix on lines 2–3, without its labels");
}

/// A lab that has this file of `tests/fixtures/cases` as `m.txt`.
fn lab_with(case: &str) -> Lab {
    let lab = Lab::new();
    let text = std::fs::read(repository(&format!("tests/fixtures/cases/{case}.txt"))).unwrap();
    lab.write("m.txt", text);
    lab
}

/// The figures are NumPy's, to four places.
fn has_error_energy(lab: &Lab, expected: f64) {
    let rows = lab.rows("metrics m.txt");
    close(&rows[0]["error_energy"], expected, 5e-5);
}

#[test]
fn macros_flat_lists_scalings_and_printouts_of_algebra_give_the_matrix_that_they_hold() {
    for case in [
        "align-macro",
        "flat-8x8",
        "scaled-by-d",
        "mathematica",
        "sympy-ascii",
        "sympy-julia",
        "symbol-font-minus",
    ] {
        has_error_energy(&lab_with(&format!("readers/{case}")), 0.5881);
    }
    has_error_energy(&lab_with("readers/r-two"), 0.0);
    let scaled = lab_with("readers/scaled-by-d").run("metrics m.txt");
    scaled.says("without the scaling of its rows on line 10");
}

#[test]
fn code_whose_language_gives_other_values_than_meet_the_eye_is_refused() {
    for (case, message) in [
        ("outputs/lost-comma", "line 6: `-7 - 7` has no comma"),
        (
            "results/octal-c",
            "`010` starts with 0, which makes it octal",
        ),
        ("results/char-c", "`char` cannot hold the entry 200"),
        (
            "results/halves-go",
            "`1/2` is a fraction, but C, Rust and the like would round it",
        ),
    ] {
        lab_with(case).refuses("emit m.txt --lang c", message);
    }
}

#[test]
fn the_lines_of_a_flat_list_are_not_taken_for_a_pruned_transform() {
    let lab = lab_with("readers/flat-8x8");
    let pruned = lab.rows("metrics m.txt:4");
    assert_eq!(pruned[0]["size"], 8);

    lab.edit("m.txt", "[8*8]", "[64]");
    for line in ["metrics m.txt", "metrics m.txt:4"] {
        lab.refuses(line, "if it is 8×8, write 8 on each line");
    }
}

#[test]
fn the_advice_for_a_matrix_on_one_line_leads_to_that_matrix() {
    let lab = lab_with("readers/one-line");
    let refusal = lab.run("metrics m.txt").exits(2);
    assert!(!refusal.err.contains("pruned"), "{}", refusal.err);
    refusal.says("break it into 8 lines of 8 entries");

    let text = lab.read("m.txt");
    let entries: Vec<&str> = text.split_whitespace().collect();
    let rows: Vec<Vec<&str>> = entries.chunks(8).map(<[_]>::to_vec).collect();
    has_error_energy(lab.matrix("m.txt", &rows), 0.5881);
}

#[test]
fn negated_rows_are_named_even_if_they_make_the_matrix_like_another_transform() {
    let lab = lab_with("results/negated-rows");
    let run = lab.run("metrics m.txt").ok();
    assert!(!run.err.contains("--approximates"), "{}", run.err);
    run.says("rows 2, 4 negated");
    lab.edit("m.txt", "-1 0 0 1", "1 0 0 -1");
    has_error_energy(lab.edit("m.txt", "0 1 -1 0", "0 -1 1 0"), 0.9566);
}

#[test]
fn a_matrix_that_is_clearly_another_transform_gets_that_advice_alone() {
    let dtt = "1 1 1 1 1 1 1 1; -1 -1 0 0 0 0 1 1; 1 0 0 -1 -1 0 0 1; -1 1 1 0 0 -1 -1 1; \
               0 -1 0 1 1 0 -1 0; 0 1 -1 -1 1 1 -1 0; 0 -1 1 0 0 1 -1 0; 0 0 -1 1 -1 1 0 0";
    let dst = "29 55 74 84; 74 74 0 -74; 84 -29 -74 55; 55 -84 74 -29";
    for (rows, advice) in [(dtt, "--approximates dtt"), (dst, "--approximates dst")] {
        let run = Lab::new().write("m.txt", rows).run("metrics m.txt").ok();
        assert!(!run.err.contains("used as given"), "{}", run.err);
        run.says(advice);
    }
}

#[test]
fn a_character_that_does_not_show_is_named() {
    for (entry, message) in [
        ("\u{ad}1", "line 2: `<U+00AD>1` is not a number"),
        ("\u{f02b}1", "line 2: `<U+F02B>1` is not a number"),
        ("1\u{200e}", "line 2: `1<U+200E>` is not a number"),
    ] {
        Lab::new()
            .write("m.txt", format!("1 1\n1 {entry}"))
            .refuses("metrics m.txt", message);
    }
}

#[test]
fn a_matrix_that_is_all_but_singular_gets_a_warning() {
    let steps = "steps: [x1 += 4096 x0, x0 += 4096 x1]\noutputs: [x0, x1]";
    let run = Lab::new().write("m.yaml", steps).run("cost m.yaml").ok();
    run.says("m is all but singular, since row 2 nearly depends on those above it");
}
