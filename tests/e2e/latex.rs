//! Reports and tables in the real pdfLaTeX.

use crate::images::grey;
use crate::lab::{Lab, Run, repository, tree};
use std::path::Path;

/// Documents that hold `out.tex`: the files of the fixtures, and those that [`papers`] writes.
const PAPERS: [&str; 4] = ["ten-point", "twelve-point", "two-column", "journal"];
pub const TEN_TRANSFORMS: &str = "dct, t1, t2, lo, sdct, rdct, mrdct, t4, t5, t6";
/// The signs in a log of what is lost, or sticks out of the page.
const FLAWS: [&str; 4] = [
    "Float too large",
    "Overfull \\vbox",
    "Missing character",
    "pdfTeX warning",
];

/// A lab with the files of this folder of `tests/fixtures/cases`.
pub fn with_cases(folder: &str) -> Lab {
    let lab = Lab::new();
    let cases = repository(&format!("tests/fixtures/cases/{folder}"));
    for (name, bytes) in tree(Path::new(&cases)) {
        lab.write(&name, bytes);
    }
    lab
}

/// Small pictures in `set/`, no two alike.
pub fn write_pictures(lab: &Lab, count: usize) {
    for number in 0..count {
        let texture = |x: usize, y: usize| (x * x / 3 + (7 + number) * y + x * y % 13) as u8;
        lab.write(&format!("set/{number}.pgm"), grey(16, 16, texture));
    }
}

/// Compiles a document, which must have no flaw, and gives the log. It writes nothing in `folder`.
#[track_caller]
pub fn compile(folder: &Path, document: &str) -> String {
    let lab = Lab::new();
    let options = "-interaction=nonstopmode -halt-on-error -no-shell-escape -output-directory";
    let mut command = lab.command("pdflatex", options);
    command.arg(lab.path("data")).arg(document);
    command.current_dir(folder);
    Run::of(command).ok();
    let log = std::fs::read(lab.path(&format!("data/{document}.log"))).unwrap();
    let log = String::from_utf8_lossy(&log).into_owned();
    assert!(log.contains("Output written"), "{log}");
    assert_lacks(&log, &FLAWS, document);
    log
}

#[track_caller]
fn assert_lacks(log: &str, flaws: &[&str], document: &str) {
    let is_flaw = |line: &&str| flaws.iter().any(|flaw| line.contains(flaw));
    let found: Vec<&str> = log.lines().filter(is_flaw).collect();
    assert!(found.is_empty(), "{document}: {found:#?}");
}

fn papers() -> Lab {
    let lab = with_cases("outputs");
    let paper = lab.read("twelve-point.tex");
    lab.write("ten-point.tex", paper.replace("12pt", "10pt"))
        .write("two-column.tex", paper.replace("12pt", "12pt,twocolumn"));
    lab
}

#[track_caller]
fn assert_fits_every_paper(lab: &Lab, table: &str) {
    lab.write("out.tex", table);
    for paper in PAPERS {
        let log = compile(&lab.path(""), paper);
        assert_lacks(&log, &["Overfull \\hbox"], paper);
    }
}

fn printed(lab: &Lab, line: &str) -> String {
    lab.run(&format!("{line} --format latex")).ok().out
}

#[test]
fn a_report_of_four_transforms_on_the_samples() {
    let lab = with_cases("outputs");
    lab.run("run four.yaml").ok();
    compile(&lab.path("reports/four"), "report");
}

#[test]
fn a_report_of_ten_transforms() {
    let lab = Lab::new();
    write_pictures(&lab, 3);
    let steps = format!(
        "steps:
  pictures: {{kind: images, transforms: [{TEN_TRANSFORMS}], images: set}}
  merit: {{kind: merit, transforms: [{TEN_TRANSFORMS}]}}
  matrices: {{kind: matrices, transforms: [{TEN_TRANSFORMS}]}}"
    );
    lab.write("e.yaml", steps).run("run e.yaml").ok();
    compile(&lab.path("reports/e"), "report");
}

#[test]
fn a_report_of_more_tables_than_latex_can_hold_back() {
    let lab = Lab::new();
    write_pictures(&lab, 1);
    let mut text =
        "steps: {p: {kind: images, transforms: [t1], images: set}}\nreport:\n".to_owned();
    for number in 1..=60 {
        text += &format!("  - {{show: p.means, number: {number}}}\n");
    }
    let caption = "A caption of many sentences. ".repeat(200);
    text += &format!("  - {{show: p.curves, caption: {caption}}}\n");
    lab.write("e.yaml", text).run("run e.yaml").ok();
    compile(&lab.path("reports/e"), "report");
}

#[test]
fn figures_raise_no_warning() {
    let lab = with_cases("outputs");
    lab.run("run figure.yaml").ok();
    let log = compile(&lab.path("reports/figure"), "report");
    assert_eq!(log.matches("Graphic file (type pdf)").count(), 2);
}

#[test]
fn a_short_table_fits_every_paper() {
    let lab = papers();
    assert_fits_every_paper(&lab, &printed(&lab, "metrics t1 lo --show measures"));
}

#[test]
fn a_long_table_fits_every_paper() {
    let lab = papers();
    assert_fits_every_paper(&lab, &printed(&lab, "images t1 --images small.png"));
}

#[test]
fn the_last_page_of_a_table_is_not_left_with_a_few_rows() {
    let table = printed(&papers(), "images t1 --images small.png --keep 1-36");
    let pages = table.split("\\begin{table}").skip(1);
    let rows: Vec<usize> = pages.map(|page| page.matches("_1\\) &").count()).collect();
    assert!(matches!(rows[..], [16..=20, 16..=20]), "{rows:?}");
}

#[test]
fn a_table_of_sixty_pages_is_printed_whole_and_fits_every_paper() {
    let lab = papers();
    write_pictures(&lab, 8);
    let table = printed(&lab, "images t1 lo rdct dct --images set --per-image");
    assert_eq!(table.matches(".pgm &").count(), 4 * 8 * 63);
    assert_fits_every_paper(&lab, &table);
}

#[test]
fn wide_tables_and_tall_rows_fit_every_paper() {
    let lab = papers();
    let steps = [
        "x1 += 1/2 x0",
        "x0 -= 1/2 x1",
        "x0 += 1/2 x1",
        "x1 -= 1/2 x0",
    ];
    let steps = steps.repeat(400).join(", ");
    let circuit = format!("steps: [butterfly x0 x1, {steps}]\noutputs: [x0, x1]");
    let experiment = "steps:
  large: {kind: matrices, transforms: [t1, t1@32, t1@64]}
  long: {kind: matrices, transforms: [circuit.yaml]}
  wide: {kind: merit, transforms: [t1, lo]}";
    lab.write("circuit.yaml", circuit)
        .write("e.yaml", experiment);
    lab.run("run e.yaml").ok();
    let tables = ["large-table", "long-steps", "wide-table"];
    let tables = tables.map(|name| lab.read(&format!("reports/e/tables/{name}.tex")));
    assert_fits_every_paper(&lab, &tables.concat());
    compile(&lab.path("reports/e"), "report");
}

#[test]
fn a_long_caption_is_set_to_its_end_in_every_paper() {
    let lab = papers();
    let caption = "A caption of many sentences. ".repeat(200);
    let report = format!("report: [{{show: m.table, name: m, caption: {caption} Its end.}}]");
    let steps = "steps: {m: {kind: merit, transforms: [t1]}}";
    lab.write("e.yaml", format!("{steps}\n{report}"));
    lab.run("run e.yaml").ok();
    let table = lab.read("reports/e/tables/m.tex");
    assert!(table.matches("many sentences.").count() == 200 && table.contains("Its end."));
    assert_fits_every_paper(&lab, &table);
}

fn labelled(lab: &Lab, label: &str) -> Run {
    let transform = format!("label: \"{label}\"\nmatrix: [[1, 1], [1, -1]]");
    lab.write("m.yaml", transform)
        .run("metrics m.yaml --show measures --format latex")
        .ok()
}

#[test]
fn a_name_keeps_its_letters() {
    let lab = papers();
    let table = printed(&lab, "metrics turkish.yaml --show measures");
    assert!(table.contains("Çalışkan--Doğan &"), "{table}");
    for name in ["Dvořák", "Dvor\u{30c}a\u{301}k"] {
        assert!(labelled(&lab, name).out.contains(" Dvořák &"));
    }
    assert!(labelled(&lab, "Łukasz").out.contains(" Łukasz &"));
    let pasted = labelled(&lab, "ǅaﬁć Ｔ１ Win\u{ad}ograd").out;
    assert!(pasted.contains(" Džafić T1 Winograd &"), "{pasted}");
    assert_fits_every_paper(&lab, &table);
}

#[test]
fn every_european_letter_is_set_in_a_cell_a_caption_and_a_title() {
    let beyond = "ȘșȚțẞƏəƷʒǮǯǤǥǦǧǨǩǞǟȪȫȬȭȮȯȰȱȲȳḐḑẀẁẂẃẄẅỲỳḂḃḊḋḞḟṀṁṖṗṠṡṪṫǪǫǾǿǼǽḤḥḶḷẸẹẼẽ«»„‚";
    let marked = "s\u{301} z\u{304} ą\u{303} ė\u{301} į\u{303} l\u{326} j\u{303} αβγζξψΩά";
    let foreign = "Nguyễn Trương £€¥®™";
    let letters: Vec<char> = ('À'..='ſ').chain(beyond.chars()).collect();
    let mut labels: Vec<String> = letters.chunks(20).map(String::from_iter).collect();
    labels.extend([marked, foreign].map(String::from));

    let lab = Lab::new();
    let mut files = Vec::new();
    for (number, label) in (1..).zip(&labels) {
        let transform = format!("label: {label}\nmatrix: [[1, 1], [1, -{number}]]");
        files.push(format!("m{number}.yaml"));
        lab.write(&files[number - 1], transform);
    }
    let (text, files) = (labels.join(" "), files.join(", "));
    let experiment = format!(
        "title: {text}\nsteps: {{m: {{kind: merit, transforms: [{files}]}}}}\n\
         report: [{{show: m.table, section: {text}, caption: {text}}}]"
    );
    let run = lab.write("e.yaml", experiment).run("run e.yaml").ok();
    assert!(!run.err.contains("lack"), "{}", run.err);
    assert!(!lab.read("reports/e/tables/m-table.tex").contains("U+"));
    compile(&lab.path("reports/e"), "report");
}

#[test]
fn what_cannot_be_set_gets_a_notice() {
    let lab = papers();
    let run = labelled(&lab, "Фурье 变换").says("pdfLaTeX's fonts lack Ф, у, р");
    assert!(run.out.contains("{[}U+53D8{]}"));
    assert_fits_every_paper(&lab, &run.out);
    lab.write("e.yaml", "steps: {m: {kind: merit, transforms: [m.yaml]}}");
    lab.run("run e.yaml").ok().says("pdfLaTeX's fonts lack Ф");
}
