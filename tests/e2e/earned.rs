//! No verdict or label is earned by accident, and no key is taken and then ignored.

use crate::lab::{Lab, rows_of, tree};

const STEPS: &str = "published: p.yaml
steps:
  m: {kind: merit, transforms: [t1, lo], sweep: [t1, lo]}
  c: {kind: cost, transforms: [dct@2, sdct]}
  x: {kind: matrices, transforms: [t1]}
  i: {kind: images, transforms: [dct, sdct, dct@2], images: p.pgm, keep: [2-3]}
";
const GAIN: &str = "from: m.table, columns: [coding_gain]";
const SWEPT: &str = "from: m.losses, columns: [loss], test: beats, who: t1, published: ahead";

fn with_steps() -> Lab {
    let lab = Lab::new();
    let picture = crate::images::grey(8, 8, |x, y| (20 * x + 9 * y) as u8);
    lab.write("e.yaml", STEPS).write("p.pgm", picture);
    lab
}

pub fn publish(lab: &Lab, checks: &[impl AsRef<str>]) {
    let mut text = "parts:\n  Text:\n".to_owned();
    for (at, keys) in checks.iter().enumerate() {
        text += &format!("    - {{item: {at}, {}}}\n", keys.as_ref());
    }
    lab.write("p.yaml", text);
}

/// Each check has its verdict, and a note that holds the text.
#[track_caller]
pub fn assert_verdicts(lab: &Lab, cases: &[(String, &str, &str)]) {
    publish(lab, &cases.iter().map(|case| &case.0).collect::<Vec<_>>());
    lab.run("run e.yaml").ok();
    let lines = lab.csv("reports/e/scorecard.csv");
    assert_eq!(lines.len(), cases.len());
    for (line, (keys, verdict, note)) in lines.iter().zip(cases) {
        assert_eq!(line["verdict"], *verdict, "{keys}: {line:?}");
        assert!(line["note"].contains(note), "{keys}: {line:?}");
    }
}

#[test]
fn a_printed_cost_matches_only_if_one_algorithm_is_within_all_of_it() {
    let lab = Lab::new();
    // Its front is 4 additions with 1 shift, and 5 or 6 with none.
    lab.write("m.txt", "1 1 1\n1 0 -1\n1 -2 1\n");
    lab.write(
        "e.yaml",
        "published: p.yaml\nsteps: {c: {kind: cost, front: true, transforms: [m.txt]}}",
    );
    let grid = "from: c.front, by: [name], columns: [additions, shifts], at_most: true";
    let costs = ["5, 0", "5, 2", "4, 0"];
    publish(
        &lab,
        &costs.map(|cost| format!("{grid}, rows: [[m, {cost}]]")),
    );
    lab.run("run e.yaml").ok();

    let lines = lab.csv("reports/e/scorecard.csv");
    let column = |name: &str| {
        lines
            .iter()
            .map(|line| line[name].as_str())
            .collect::<Vec<_>>()
    };
    assert_eq!(column("computed"), ["5", "0", "4", "1", "4", "1"]);
    assert_eq!(
        column("verdict"),
        ["match", "match", "match", "match", "differs", "differs"]
    );
    assert_eq!(lines[0]["note"], "");
    assert_eq!(
        lines[2]["note"],
        "Ours is cheaper, in additions (4 against 5) and shifts (1 against 2)."
    );
}

#[test]
fn a_value_that_is_given_roughly_gets_no_verdict_either_way() {
    let rough = |printed: &str| {
        let keys = format!("{GAIN}, where: {{name: [t1]}}, roughly: true, published: {printed}");
        (keys, "not comparable", "only roughly")
    };
    assert_verdicts(&with_steps(), &[rough("9"), rough("2")]);
}

#[test]
fn a_value_that_is_only_near_ours_differs_and_is_counted() {
    let lab = with_steps();
    let near = "neither our rounding nor our truncation";
    let of_t1 = |column: &str, printed: &str| {
        format!("from: m.table, where: {{name: [t1]}}, columns: [{column}], published: {printed}")
    };
    // The coding gain is 8.6337, and the efficiency 90.4615.
    let cases = [
        (of_t1("coding_gain", "8.7"), "differs", near),
        (of_t1("efficiency", "91"), "differs", near),
        (of_t1("efficiency", "92"), "differs", ""),
        (of_t1("efficiency", "90.5"), "match", ""),
        (of_t1("efficiency", "90.4"), "match", ""),
        (of_t1("efficiency", "90.40"), "differs", ""),
        (of_t1("size", "8.0"), "match", ""),
        (of_t1("orthogonal", "yes"), "match", ""),
        (of_t1("size", "8, needs: {rho: 0.950}"), "match", ""),
    ];
    assert_verdicts(&lab, &cases);
    for page in ["index.html", "README.md", "report.tex"] {
        let text = lab.read(&format!("reports/e/{page}"));
        assert!(
            text.contains(&format!("{near}: 2 of those that differ.")),
            "{page}"
        );
    }
}

#[test]
fn a_claim_that_could_not_have_failed_does_not_match() {
    let lab = with_steps();
    let by_keep = "from: i.means, where: {transform: [dct, sdct]}, columns: [psnr], test: beats, \
                   who: dct, published: ahead, over: keep";
    let count = "from: m.table, test: count, published: 0";
    let alone = "where: {name: [lo]}, test: greatest, read: name, published: lo";
    let failed = "from: c.table, where: {multiplications: [7]}, test: count, published: 0";
    let cases = [
        (
            format!("{SWEPT}, over: rho, within: [0.951, 0.959]"),
            "not run",
            "",
        ),
        (
            format!("{SWEPT}, over: rho, within: [0.945, 0.959]"),
            "match",
            "",
        ),
        (format!("{by_keep}, within: [2.2, 2.8]"), "not run", ""),
        (format!("{by_keep}, within: [1.5, 3.5]"), "match", ""),
        (
            format!("{count}, where: {{name: [t11]}}"),
            "not comparable",
            "no name t11",
        ),
        (
            format!("{count}, where: {{orthogonal: [yes]}}"),
            "differs",
            "",
        ),
        (format!("{count}, where: {{orthogonal: [no]}}"), "match", ""),
        (format!("{GAIN}, {alone}"), "not comparable", "one row"),
        (
            format!("{GAIN}, test: top, who: lo, published: 5"),
            "not comparable",
            "2 rows for 5",
        ),
        (failed.to_owned(), "not run", ""),
        (
            failed.replace("[7]", "[0]").replace(": 0", ": 1"),
            "not comparable",
            "no result",
        ),
    ];
    assert_verdicts(&lab, &cases);
}

#[test]
fn a_claim_over_a_range_needs_every_rival_at_every_value() {
    let lab = with_steps();
    // A 4-point transform has no r beyond 15.
    lab.write("four.txt", "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1");
    lab.edit(
        "e.yaml",
        "dct@2], images: p.pgm, keep: [2-3]",
        "four.txt], images: p.pgm",
    );
    let claim = "from: i.means, columns: [psnr], test: beats, who: dct, over: keep, published: yes";
    let cases = [
        (format!("{claim}, within: [3, 6]"), "match", ""),
        (
            format!("{claim}, within: [20, 21]"),
            "not comparable",
            "fewer rivals at keep 20",
        ),
    ];
    assert_verdicts(&lab, &cases);
}

#[test]
fn a_check_that_is_wrongly_written_is_refused_before_any_job_runs() {
    let lab = with_steps();
    let value = format!("{GAIN}, where: {{name: [t1]}}");
    let grid = format!("{GAIN}, by: [name]");
    let long = format!("0.{}", "1".repeat(70_000));
    let cases = [
        (format!("{value}, published: 1e-70000"), "is out of range"),
        (format!("{value}, published: {long}"), "is out of range"),
        (
            format!("{grid}, rows: [[t1, 0], [lo, 1e-2147483648]]"),
            "is out of range",
        ),
        (
            format!("{GAIN}, test: ratio, who: t1, published: 1e70000"),
            "is out of range",
        ),
        (
            format!("{GAIN}, test: count, published: 1e-70000"),
            "is out of range",
        ),
        (
            format!("{GAIN}, test: top, who: t1, published: 1e99"),
            "is not a place",
        ),
        (
            "from: x.table, columns: [matrix], published: 1e-70000".to_owned(),
            "an exponent",
        ),
        (
            format!("{value}, published: '8,63'"),
            "`8,63` is not a number",
        ),
        (
            format!("{SWEPT}, over: rho, within: [0, 1e70000]"),
            "two finite numbers",
        ),
        (
            format!("{SWEPT}, over: rho, within: [0.9, 0.5]"),
            "the lesser first",
        ),
        (
            format!("{SWEPT}, within: [0.5, 0.9]"),
            "`within` goes with `over`",
        ),
        (format!("{SWEPT}, over: roh"), "unknown column `roh`"),
        (SWEPT.to_owned(), "`t1` is in 99 rows"),
        (
            format!("{value}, published: 1, needs: {{roh: 1}}"),
            "did you mean `rho`?",
        ),
        (format!("{value}, published: 1, who: lo"), "takes no `who`"),
        (
            format!("{value}, published: 1, read: name"),
            "`read` goes with",
        ),
        (format!("{grid}, published: 1"), "`by` names only"),
        (
            format!("{grid}, published: 1, rows: [[t1, 1]]"),
            "only one of them",
        ),
        (
            format!("{grid}, test: least, rows: [[t1, 1]]"),
            "`test` goes with",
        ),
        (format!("{grid}, rows: [[t1, 1, 2]]"), "a row has 3 values"),
        (
            format!("{grid}, rows: [[t1, 1], [t1, 2]]"),
            "two items called",
        ),
        (format!("{GAIN}, rows: [[1]]"), "2 rows of the table fit"),
        (format!("{GAIN}, published: 1"), "picks 2 rows"),
        (
            format!("{GAIN}, test: least, read: nmae, published: 1"),
            "unknown column `nmae`",
        ),
        (
            format!("{GAIN}, except: {{nmae: [t1]}}, published: 1"),
            "unknown column `nmae`",
        ),
        (
            "from: m.table, columns: [gain], published: 1".to_owned(),
            "unknown column `gain`",
        ),
        (
            "from: m.table, columns: [mse, size], published: 1".to_owned(),
            "takes one column",
        ),
        (
            "from: m.table, columns: [name], test: least, published: t1".to_owned(),
            "no numbers",
        ),
        (
            "from: m.curves, columns: [loss], published: 1".to_owned(),
            "is a figure",
        ),
        (
            "from: m.tabel, columns: [loss], published: 1".to_owned(),
            "unknown view `tabel`",
        ),
    ];
    for (keys, message) in cases {
        publish(&lab, &[keys]);
        lab.run("run e.yaml")
            .exits(2)
            .says("p.yaml:3: ")
            .says(message);
    }
    let mut stored = tree(&lab.path("")).into_keys();
    assert_eq!(stored.find(|file| file.contains("/jobs/")), None);
}

#[test]
fn a_row_or_an_item_that_will_not_be_there_gets_a_warning_before_any_job_runs() {
    let lab = with_steps();
    let checks = [
        format!("{GAIN}, by: [name], rows: [[t11, 8.63]]"),
        format!("{GAIN}, test: beats, who: l0, published: yes"),
        format!("{GAIN}, test: least, except: {{name: [t2]}}, published: 1"),
        format!("{GAIN}, by: [name], rows: [[t1, 8.63]], if_differs: {{mse: Known.}}"),
    ];
    publish(&lab, &checks);
    lab.run("run e.yaml --dry-run")
        .ok()
        .says("Warning: p.yaml:3: unknown name `t11`; did you mean `t1`?")
        .says("Warning: p.yaml:4: unknown name `l0`")
        .says("Warning: p.yaml:5: unknown name `t2`")
        .says("Warning: p.yaml:6: no item ends in `mse`");
    let paper = lab.run("run paper --dry-run").ok();
    assert!(!paper.err.contains("Warning"), "{}", paper.err);
}

#[test]
fn an_extreme_cited_count_is_refused() {
    let lab = Lab::new();
    lab.write(
        "e.yaml",
        "steps: {c: {kind: cost, cited: {file: c.yaml, group: g}}}",
    );
    for count in ["1e-70000", "1e70000", "18446744073709551615"] {
        let row = format!("{{name: old, label: Old, size: 8, additions: {count}}}");
        lab.write("c.yaml", format!("groups: {{g: [{row}]}}"));
        lab.refuses("run e.yaml", "c.yaml:1: ");
    }
}

#[test]
fn a_name_of_the_catalogue_is_given_only_to_its_own_matrix() {
    let lab = Lab::new();
    publish(&lab, &[format!("{GAIN}, by: [name], rows: [[t1, 8]]")]);
    let run = |finder: &str| {
        let steps = format!("s: {{{finder}}}, m: {{kind: merit, transforms: [s]}}");
        let report = "[{show: s.table, name: found}, {show: m.table, name: merit}]";
        lab.write(
            "e.yaml",
            format!("published: p.yaml\nsteps: {{{steps}}}\nreport: {report}"),
        );
        lab.run("run e.yaml")
    };
    let verdict = || lab.csv("reports/e/scorecard.csv")[0]["verdict"].clone();

    run("kind: search, over: [{alphabet: [0, 1, 2], names: [t1]}]").ok();
    assert_eq!(verdict(), "match");
    assert!(lab.read("reports/e/tables/merit.md").contains("T₁"));

    let other = "kind: search, over: [{alphabet: [0, 1], names: [t1]}]";
    run(other).exits(2).says("is not the catalogue's `t1`");
    assert_eq!(verdict(), "not run");
    assert!(!lab.read("reports/e/tables/found.md").contains("T₁"));
    assert_eq!(lab.csv("reports/e/tables/merit.csv")[0]["coding_gain"], "");

    run(&other.replace("t1", "T₁"))
        .exits(2)
        .says("is not the catalogue's `T₁`");
    run(&format!("{other}, size: 4"))
        .exits(2)
        .says("a matrix of 8 points");
    run(&other.replace("t1", "t1@16"))
        .exits(2)
        .says("a matrix of 16 points");

    lab.write(
        "transforms/four.yaml",
        "matrix: 1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1",
    );
    for pick in ["names: [four]", "within: {four: 8}"] {
        let frontier = format!("kind: frontier, alphabet: [0, 1], size: 4, {pick}");
        run(&frontier)
            .exits(2)
            .says("is not the catalogue's `four`");
        assert!(!lab.read("reports/e/tables/found.md").contains("four"));
    }
}

#[test]
fn a_file_that_takes_a_name_or_a_label_of_the_catalogue_is_told_apart() {
    let lab = Lab::new();
    let other = rows_of("t2")
        .iter()
        .map(|row| row.join(" "))
        .collect::<Vec<_>>()
        .join("; ");
    lab.write("t1.txt", &other)
        .write("named.yaml", format!("name: t1\nmatrix: {other}"))
        .write("transforms/own.yaml", format!("name: t1\nmatrix: {other}"))
        .write("labelled.yaml", format!("label: T₁\nmatrix: {other}"))
        .matrix("same/t1.txt", &rows_of("t1"));
    publish(&lab, &[format!("{GAIN}, by: [name], rows: [[t1, 8]]")]);
    for (transform, label, verdict) in [
        ("t1.txt", "t1 (yours)", "not comparable"),
        ("named.yaml", "t1 (yours)", "not comparable"),
        ("own", "t1 (yours)", "not comparable"),
        ("labelled.yaml", "T₁ (yours)", "not run"),
        ("same/t1.txt", "t1", "match"),
    ] {
        let step = format!("{{kind: merit, transforms: [{transform}]}}");
        lab.write("e.yaml", format!("published: p.yaml\nsteps: {{m: {step}}}"));
        let run = lab.run("run e.yaml").ok();
        assert_eq!(
            run.err.contains("is not the catalogue's matrix"),
            verdict != "match"
        );
        let table = lab.read("reports/e/tables/m-table.md");
        assert!(table.contains(&format!("| {label} |")), "{table}");
        assert_eq!(lab.csv("reports/e/scorecard.csv")[0]["verdict"], verdict);
    }
    lab.write("experiments/transforms/t1.yaml", format!("matrix: {other}"));
    lab.run("metrics t1")
        .ok()
        .says("replaces the built-in `t1` with another matrix");
}

#[test]
fn a_key_that_has_no_effect_gets_a_warning() {
    let lab = Lab::new();
    for (keys, message) in [
        ("targets: [xc6v], part: xc7a35t", "`part` has no effect"),
        ("targets: [xc6v], seeds: 2", "`seeds` has no effect"),
        (
            "targets: [xc6v], images: sample-images",
            "`images` has no effect",
        ),
        ("two_d: true, prove: true", "`prove` has no effect"),
    ] {
        lab.write(
            "e.yaml",
            format!("steps: {{h: {{kind: hardware, transforms: [t1], {keys}}}}}"),
        );
        lab.run("run e.yaml --dry-run").ok().says(message);
    }
}

#[test]
fn a_design_of_several_sizes_takes_a_name_of_the_catalogue_only_for_that_transform() {
    let lab = Lab::new();
    let step = "kind: video, clips: A_64x64_30.yuv, sizes: [8], per_size: {t1: {8: t1, 16: t1}}";
    lab.clip("A_64x64_30.yuv", 1)
        .write("e.yaml", format!("steps: {{v: {{{step}}}}}"));
    lab.run("run e.yaml --dry-run")
        .ok()
        .says("`sizes` has no effect");
    lab.edit("e.yaml", "16: t1", "16: lo");
    lab.refuses(
        "run e.yaml --dry-run",
        "`t1` is the catalogue's name for another matrix",
    );
}
