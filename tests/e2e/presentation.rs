//! What a reader of a report meets: the summary, the marks of stand-ins, notices and flow graphs.

use crate::images::grey;
use crate::lab::Lab;
use regex::Regex;

const PAGES: [&str; 3] = ["index.html", "README.md", "report.tex"];
const CAUSES: &str = "causes: {slip: Slips of the pen, unused: Never met, method: Other methods}";

/// Five values that differ. The first explanation in the file is of the last cause.
fn differences(of_t1: &str, of_mrdct: &str) -> String {
    format!(
        "parts:
  Table A:
    - from: m.table
      by: [name]
      columns: [error_energy, coding_gain]
      if_differs: {{'t1, error_energy': &same {of_t1}, 'lo, coding_gain': Only a note.}}
      rows: [[t1, 7.0, 8.63], [lo, 7.1, 1.0]]
  Table B:
    - {{from: m.table, by: [name], columns: [mse], rows: [[lo, 3]], if_differs: {{any: *same}}}}
    - from: m.table
      by: [name]
      columns: [orthogonal]
      if_differs: {{any: {of_mrdct}}}
      rows: [[mrdct, false]]
"
    )
}

fn with_merit() -> Lab {
    let lab = Lab::new();
    let steps = "steps: {m: {kind: merit, transforms: [t1, lo, mrdct]}}";
    lab.write("e.yaml", format!("published: p.yaml\n{steps}"));
    lab
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        let found = rest.split_once(part);
        (_, rest) = found.unwrap_or_else(|| panic!("`{part}` is not next in:\n{text}"));
    }
}

#[test]
fn the_summary_groups_differences_by_cause_and_says_each_note_once() {
    let lab = with_merit();
    let parts = differences(
        "{cause: method, note: Measured otherwise.}",
        "{cause: slip, note: Misprinted.}",
    );
    lab.write("p.yaml", format!("{CAUSES}\n{parts}"));
    lab.run("run e.yaml").ok();
    for page in PAGES {
        let text = lab.read(&format!("reports/e/{page}"));
        let parts = [
            "2 differences have no stated cause.",
            "Slips of the pen (1)",
            "MRDCT, orthogonal",
            "Other methods (2)",
            "LO, MSE",
            "Unexplained (2)",
            "LO, coding gain",
            "Only a note.",
        ];
        assert_in_order(&text, &parts);
        assert_eq!(text.matches("Measured otherwise.").count(), 1, "{page}");
        assert!(
            !text.contains("Never met") && !text.contains("mrdct, "),
            "{page}"
        );
    }
    let markdown = lab.read("reports/e/README.md");
    assert!(markdown.contains("| Table B | MRDCT, orthogonal | no | yes | Misprinted. |"));
    assert!(markdown.contains("| Table A | T₁, ε | 7.0 | 1.22 |"));

    let scorecard = lab.read("reports/e/scorecard.csv");
    assert!(scorecard.starts_with("item,published,computed,verdict,note\n"));
    assert!(scorecard.contains("\"Table B: mrdct, orthogonal\",false,true,differs,Misprinted.\n"));
    crate::latex::compile(&lab.path("reports/e"), "report");
}

#[test]
fn in_a_file_with_no_causes_a_note_explains_a_difference() {
    let lab = with_merit();
    lab.write("p.yaml", differences("Measured otherwise.", "Misprinted."));
    lab.run("run e.yaml").ok();
    let parts = ["Explained by a note (4)", "Unexplained (1)", "LO, ε"];
    assert_in_order(&lab.read("reports/e/README.md"), &parts);
}

#[test]
fn a_cause_that_is_wrongly_written_is_refused() {
    let lab = with_merit();
    for (causes, explanation, message) in [
        (CAUSES, "{cause: slips}", "`slip`"),
        (CAUSES, "{couse: slip}", "`couse`"),
        (
            CAUSES,
            "[slip]",
            "a note, or a mapping with `cause` and `note`",
        ),
        (
            "",
            "{cause: slip}",
            "`slip` is not among the file's `causes`",
        ),
    ] {
        let parts = differences("A note.", explanation);
        lab.write("p.yaml", format!("{causes}\n{parts}"));
        lab.run("run e.yaml").exits(2).says("p.yaml:").says(message);
    }
}

fn texture(x: usize, y: usize) -> u8 {
    (x * x / 3 + 7 * y + x * y % 13) as u8
}

/// The text that pdfLaTeX makes of a document in the report's folder.
fn typeset(lab: &Lab, name: &str) -> String {
    let mut command = lab.command("pdflatex", "-interaction=nonstopmode -halt-on-error");
    // With these, the words of the page can be read in the file.
    let plain = r"\pdfcompresslevel=0\pdfobjcompresslevel=0";
    command.args(["-jobname=typeset", &format!(r"{plain}\input{{{name}}}")]);
    command.current_dir(lab.path("reports/e"));
    crate::lab::Run::of(command).ok();
    let pdf = std::fs::read(lab.path("reports/e/typeset.pdf")).unwrap();
    let kerning = Regex::new(r"\)-?\d+\(").unwrap();
    let pdf = String::from_utf8_lossy(&pdf);
    kerning.replace_all(&pdf, "").into_owned()
}

#[test]
fn a_stand_in_is_a_mark_in_each_caption_and_is_explained_once() {
    const EXPLANATION: &str = "in place of the missing";
    let lab = Lab::new();
    let checksum = "0".repeat(64);
    let absent = format!("files: [{{name: a.pgm, sha256: '{checksum}'}}]");
    let manifest = |name: &str, rest: &str| format!("title: {name} set\n{rest}\n");
    lab.write("data/spare/b.pgm", grey(16, 16, texture))
        .write(
            "spare.yaml",
            manifest("spare", "folder: spare\nfiles: [{name: b.pgm}]"),
        )
        .write(
            "real.yaml",
            manifest(
                "real",
                &format!("folder: real\nstand_in: spare.yaml\n{absent}"),
            ),
        );
    let steps = "a: {kind: correlation, images: real.yaml}, b: {kind: images, transforms: [t1], \
                 images: real.yaml, keep: [3]}, m: {kind: matrices, transforms: [t1]}";
    let report = "[{show: a.table, name: a}, {show: b.means, name: b}, {show: m.table, name: m}]";
    lab.write("e.yaml", format!("steps: {{{steps}}}\nreport: {report}"));
    lab.run("run e.yaml").ok().says(EXPLANATION);

    for page in ["index.html", "README.md"] {
        let text = lab.read(&format!("reports/e/{page}"));
        assert_eq!(text.matches(EXPLANATION).count(), 1, "{page}");
        assert_eq!(text.matches("Stand-in: other images").count(), 2, "{page}");
    }
    let unspaced = EXPLANATION.replace(' ', "");
    let whole = typeset(&lab, "report");
    assert_eq!(whole.matches(&unspaced).count(), 1);
    assert_eq!(whole.matches("Stand-in:otherimages").count(), 2);

    // A table that stands alone explains its mark itself.
    let alone = r"\documentclass{article}\usepackage{amsmath,booktabs,graphicx}
                  \begin{document}\input{tables/a}\end{document}";
    lab.write("reports/e/alone.tex", alone);
    assert_eq!(typeset(&lab, "alone").matches(&unspaced).count(), 1);
    assert!(lab.read("reports/e/tables/a.md").contains(EXPLANATION));
    for format in ["markdown", "latex"] {
        let line = format!("images t1 --images real.yaml --keep 3 --format {format}");
        assert!(lab.run(&line).ok().out.contains(EXPLANATION), "{format}");
    }
}

#[test]
fn a_notice_stands_only_by_the_tables_that_it_concerns() {
    let lab = Lab::new();
    lab.write("set/large.pgm", grey(16, 16, texture))
        .write("set/small.pgm", grey(8, 8, texture))
        .write("set/notes.txt", "");
    let steps = "steps:
  sweep: {kind: images, transforms: [t1], images: set, keep: [3]}
  jpeg: {kind: jpeg, transforms: [t1], images: set, qualities: [20, 80]}
  large: {kind: stills, transforms: [t1], images: set, image: large.pgm, keep: 3}
  small: {kind: stills, transforms: [t1], images: set, image: small.pgm, keep: 3}
report:
  - {show: sweep.means, name: sweep}
  - {show: jpeg.points, name: jpeg}
  - {show: large.table, name: large}
  - {show: small.table, name: small}
";
    lab.write("e.yaml", steps).run("run e.yaml").ok();
    let page = lab.read("reports/e/README.md");
    for (notice, concerned) in [
        (
            "Too small for SSIM's window: small.pgm.",
            ["sweep", "small"],
        ),
        ("Passed over, as no image: notes.txt.", ["sweep", "jpeg"]),
    ] {
        let has_it = |name: &&str| {
            lab.read(&format!("reports/e/tables/{name}.md"))
                .contains(notice)
        };
        let tables = ["sweep", "jpeg", "large", "small"].into_iter();
        assert_eq!(tables.filter(has_it).collect::<Vec<_>>(), concerned);
        assert_eq!(page.matches(notice).count(), concerned.len());
    }
}

/// The heights of the labels that start with a letter, from the top.
fn label_heights(svg: &str, letter: char) -> Vec<f64> {
    let label = Regex::new(&format!(r#" y="([\d.]+)"[^>]*>{letter}[₀-₉]+<"#)).unwrap();
    let heights = label
        .captures_iter(svg)
        .map(|found| found[1].parse().unwrap());
    let mut heights: Vec<f64> = heights.collect();
    heights.sort_by(f64::total_cmp);
    heights
}

#[test]
fn a_flow_graph_has_even_rows_and_butterflies_that_cross_in_one_point() {
    let lab = Lab::new();
    let steps = "steps:
  t1: {kind: diagram, transforms: [t1], algorithm: hand}
  lo: {kind: diagram, transforms: [lo], algorithm: hand}
  wide: {kind: diagram, transforms: [t1@16], algorithm: hand}
report:
  - {show: t1.flow, name: t1}
  - {show: lo.architecture, name: lo}
  - {show: wide.flow, name: wide}
";
    lab.write("e.yaml", steps).run("run e.yaml").ok();
    let line = Regex::new(r#"<polyline points="24.00,([\d.]+) [\d.]+,([\d.]+)""#).unwrap();
    for (name, size) in [("t1", 8), ("lo", 8), ("wide", 16)] {
        let svg = lab.read(&format!("reports/e/figures/{name}.svg"));
        let inputs = label_heights(&svg, 'x');
        assert_eq!(inputs.len(), size);
        assert_eq!(inputs, label_heights(&svg, 'y'), "{name}");
        let pitch = inputs[1] - inputs[0];
        for [upper, lower] in inputs.array_windows() {
            assert!((lower - upper - pitch).abs() < 0.02, "{name}: {inputs:?}");
        }

        // From each input, one line is level, and one passes through the middle of the stage.
        let mut middles = Vec::new();
        for ends in line.captures_iter(&svg) {
            if ends[1] != ends[2] {
                middles.push(ends[1].parse::<f64>().unwrap() + ends[2].parse::<f64>().unwrap());
            }
        }
        assert_eq!(
            (line.find_iter(&svg).count(), middles.len()),
            (2 * size, size)
        );
        assert!(
            middles
                .iter()
                .all(|middle| (middle - middles[0]).abs() < 0.03)
        );
    }
}
