//! A label stays text in every kind of output.

use crate::browser::Browser;
use crate::lab::Lab;
use crate::latex::{compile, with_cases};

const LABELS: [&str; 3] = [
    "<b>50% & $x_1$</b>",
    "=1+1",
    r#"*/ \input{x} [a] | `define "q" ??/ ^~# 変 \"#,
];

fn labelled() -> Lab {
    let lab = Lab::new();
    for (at, label) in LABELS.iter().enumerate() {
        lab.write(
            &format!("m{at}.yaml"),
            format!(
                "name: '{label}'\nlabel: '{label}'\nmatrix: [[1, 1], [1, -{}]]\n",
                at + 1
            ),
        );
    }
    let steps = "steps:\n  merit: {kind: merit, transforms: [all], sweep: [all]}\n  drawn: {kind: \
                 diagram, transforms: [all]}\n";
    lab.write(
        "e.yaml",
        format!(
            "title: '{}'\ntransforms: {{all: [m0.yaml, m1.yaml, m2.yaml]}}\n{steps}",
            LABELS[0]
        ),
    )
    .run("run e.yaml")
    .ok();
    lab
}

#[test]
fn in_html_and_svg() {
    let lab = labelled();
    let mut browser = Browser::start(&lab);
    for (file, selector) in [
        ("index.html", "#merit-table td:first-child"),
        ("index.html", "[data-legend] text"),
        ("figures/merit-curves.svg", "[data-legend] text"),
    ] {
        browser.open(&lab.path("reports/e").join(file));
        assert_eq!(
            browser.evaluate(&format!(
                "[...document.querySelectorAll('{selector}')].map(node => node.textContent)"
            )),
            serde_json::json!(LABELS)
        );
    }
    assert_eq!(browser.problems, [""; 0]);
}

#[test]
fn in_csv_markdown_and_latex() {
    let lab = labelled();
    let names: Vec<String> = lab
        .csv("reports/e/tables/merit-table.csv")
        .iter()
        .map(|row| row["name"].clone())
        .collect();
    assert_eq!(names, [LABELS[0], "'=1+1", LABELS[2]]);
    let markdown = lab.read("reports/e/tables/merit-table.md");
    assert!(
        markdown.contains(r"| \<b\>50% \& \$x\_1\$\</b\> |")
            && markdown.contains(r"\[a\] \| \`define"),
        "{markdown}"
    );
    assert!(
        lab.read("reports/e/tables/merit-table.tex")
            .contains(r"\(<\)b\(>\)50\% \& \(\$\)x\_1\(\$\)\(<\)/b\(>\) &")
    );
    compile(&lab.path("reports/e"), "report");
}

#[test]
fn a_label_that_the_font_of_figures_lacks_gets_a_notice() {
    const NOTICE: &str = "The font of the PNG and the PDF lacks 整, 数, 变, 换, 快, 速";
    let lab = with_cases("outputs");
    let run = lab.run("run chinese.yaml").ok();
    run.says(&format!("pictures-curves: {NOTICE}"));
    assert!(lab.read("reports/chinese/README.md").contains(NOTICE));
    assert!(!lab.run("run figure.yaml").ok().err.contains("lack"));
}

#[test]
fn a_character_that_xml_cannot_hold_costs_no_figure() {
    let lab = with_cases("load");
    for character in ["FFFE", "FFFF"] {
        let label = format!("label: \"a\\u{character}b\"");
        lab.write("fffe.yaml", format!("{label}\nmatrix: [[1, 1], [1, -1]]"));
        lab.run("run fffe-run.yaml --out o").ok();
        assert!(lab.path("o/figures/m-curves.png").exists());
    }
    compile(&lab.path("o"), "report");
}

#[test]
fn a_figure_that_cannot_be_converted_fails_alone() {
    let lab = with_cases("load");
    // The cache then has nowhere to keep the PNG.
    lab.write("cache/v1/blobs", "");
    let run = lab.run("run label-run.yaml --out o").exits(1);
    run.says("error: m-curves: ").says("1 failed");
    assert!(lab.read("o/README.md").contains("This is failed: "));
    assert_eq!(lab.csv("o/tables/m-table.csv").len(), 1);
    compile(&lab.path("o"), "report");
}

#[test]
fn in_c_and_verilog() {
    let lab = labelled();
    for at in 0..LABELS.len() {
        lab.write(
            "m.c",
            lab.run(&format!("emit m{at}.yaml --lang c")).ok().out,
        )
        .tool("cc", "-std=c99 -Wall -Werror -c m.c")
        .ok();
        lab.write(
            "m.v",
            lab.run(&format!("emit m{at}.yaml --lang verilog")).ok().out,
        );
        assert_eq!(
            lab.rows(&format!("verify m{at}.yaml --core m.v --vectors 10"))[0]["passed"],
            true
        );
    }
}
