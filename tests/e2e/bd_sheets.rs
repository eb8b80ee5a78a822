//! How `bd` reads sheets of several sequences or configurations.

use crate::bd_files::{ANCHOR, HM_FIGURES, HM_HEADINGS, LOSS, TEST, each, furnished, hm_summary};
use crate::lab::{Lab, Run, close};

/// Sequence B, which is the same in the anchor and the test. It continues A's curve.
pub const OTHER: [[f64; 3]; 4] = [
    [22.0, 9000.0, 43.0],
    [27.0, 4500.0, 41.0],
    [32.0, 2200.0, 39.0],
    [37.0, 1100.0, 37.0],
];
const HEADINGS: &str = "Sequence,QP,kbps,PSNR\n";
const ROW: &str = "<s>,<q>,<r>,<p>\n";

/// A sequence's title and rows, with its name for `<s>`. `<1>` is its name in the first row only.
fn block(name: &str, points: [[f64; 3]; 4], title: &str, form: &str) -> String {
    let text = format!("{title}{}", each(points, form));
    text.replace("<s>", name)
        .replacen("<1>", name, 1)
        .replace("<1>", "")
}

pub fn sheet(headings: &str, title: &str, form: &str, curves: &[(&str, [[f64; 3]; 4])]) -> String {
    let blocks = curves
        .iter()
        .map(|&(name, points)| block(name, points, title, form));
    format!("{headings}{}", blocks.collect::<String>())
}

#[track_caller]
pub fn gives(lab: &Lab, arguments: &str, expected: &[(&str, f64)]) -> Run {
    let run = lab.run(&format!("bd {arguments} --format json")).ok();
    assert_eq!(run.json().len(), expected.len(), "{}{}", run.out, run.err);
    for (row, (name, bd_rate)) in run.json().iter().zip(expected) {
        assert_eq!(row["curve"], *name);
        close(&row["bd_rate"], *bd_rate, 5e-5);
    }
    run
}

pub const A_AND_B: [(&str, f64); 3] = [("A", LOSS), ("B", 0.0), ("mean", LOSS / 2.0)];

#[test]
fn each_sequence_has_a_row_and_so_has_their_mean() {
    let lab = furnished();
    let files = "two-clips-anchor.csv two-clips-test.csv";
    let rows = gives(&lab, files, &A_AND_B)
        .says("there are 2 curves, told apart by column 1 (`Sequence`)")
        .json();
    close(
        &rows[2]["bd_psnr"],
        rows[0]["bd_psnr"].as_f64().unwrap() / 2.0,
        1e-12,
    );
    let rows = lab.rows(&format!("bd {files} --method cubic,pchip"));
    assert_eq!((rows.len(), &rows[5]["method"]), (6, &"pchip".into()));
}

#[test]
fn labels_are_found_in_any_layout_and_order() {
    let lab = furnished();
    let hm_log = format!(
        "Input   File    : ../<s>\nQP      : <q>\nPOC 0 TId: 0\n{}",
        hm_summary()
    );
    for (headings, title, form) in [
        (HEADINGS, "", ROW),
        (HEADINGS, "", "<1>,<q>,<r>,<p>\n"),
        (HEADINGS, "", "<s>_qp<q>,<q>,<r>,<p>\n"),
        ("Séquence QP kbps PSNR\n", "", "<1> <q> <r> <p>\n"),
        ("Clip|kbps|PSNR|QP\n", "", "<1>|<r>|<p>|<q>\n"),
        ("kbps;PSNR;序列\n", "", "<r>;<p>;<s>\n"),
        ("file,kbps,PSNR\n", "", "<s>_<q>.bin,<r>,<p>\n"),
        ("", "", "<s>,<r>,<p>\n"),
        ("Results\nQP,kbps,PSNR\n", "<s>,,\n", "<q>,<r>,<p>\n"),
        ("Results\n", "\n<s>\nQP,kbps,PSNR\n", "<q>,<r>,<p>\n"),
        ("", "<s>,kbps,PSNR\n", "<q>,<r>,<p>\n"),
        (
            "",
            "## <s>\n\n| QP | kbps | PSNR |\n|--|--|--|\n",
            "| <q> | <r> | <p> |\n",
        ),
        ("", "# <s>\n", "<r> <p>\n"),
        ("", &format!("<s>\n{HM_HEADINGS}"), HM_FIGURES),
        ("", "<s>\n", &format!("QP <q>\n{}", hm_summary())),
        ("", "", &format!("<s>_<q>.log:{HM_FIGURES}")),
        ("", "", &hm_log),
        // AOM's common test conditions.
        (
            "TestCfg,CodecName,Class,Name,OrigRes,FPS,BitDepth,QP,Bitrate(kbps),PSNR_Y,APSNR_Y,\
             EncT[s]\n",
            "",
            "RA,av2,class <s>,<s>,64x64,30.00,8,<q>,<r>,<p>,50.1,,,\n",
        ),
        // The results of NeuralCompression's MS-ILLM.
        (
            "model,dataset,bpp,fid,ms_ssim,psnr\n",
            "",
            "Ours,<s>,<r>,,0.9<q>,<p>\n",
        ),
    ] {
        let anchor = sheet(headings, title, form, &[("A", ANCHOR), ("B", OTHER)]);
        let test = sheet(headings, title, form, &[("B", OTHER), ("A", TEST)]);
        println!("{test}");
        lab.write("a", anchor)
            .write("b", test.replace("av2", "av3"));
        gives(&lab, "a b", &A_AND_B);
        if !headings.contains("bpp") {
            gives(&lab, "two-clips-anchor.csv b", &A_AND_B);
        }
    }
}

/// As Cool-chic publishes its results.
#[test]
fn rows_may_be_sorted_by_their_setting() {
    let lab = furnished();
    let row = "<s>\t0.00<q>\t<r>\t4096\t<p>\n";
    let first = block("a.yuv", TEST, "", row);
    let second = block("b.yuv", OTHER, "", row);
    let rows = itertools::interleave(first.lines(), second.lines());
    let headings = "seq_name\tlmbda\trate_bpp\tn_pixels\tpsnr_db";
    lab.write("b", format!("{headings}\n{}", itertools::join(rows, "\n")));
    gives(&lab, "two-clips-anchor.csv b", &A_AND_B);
}

#[test]
fn configurations_and_sequences_are_both_labels() {
    let lab = furnished();
    let headings = "Config,Sequence,QP,kbps,PSNR\n";
    let anchor = [
        ("AI,A", ANCHOR),
        (",B", OTHER),
        ("RA,A", ANCHOR),
        (",B", ANCHOR),
    ];
    let merged = sheet(headings, "", "<1>,<q>,<r>,<p>\n", &anchor);
    lab.write(
        "a",
        merged.replace("\n,2", "\n,,2").replace("\n,3", "\n,,3"),
    );
    let test = [
        ("RA\nB", TEST),
        ("A", ANCHOR),
        ("AI\nA", TEST),
        ("B", OTHER),
    ];
    lab.write(
        "b",
        sheet("QP,kbps,PSNR\n", "<s>\n", "<q>,<r>,<p>\n", &test),
    );
    let expected = [
        ("A, AI", LOSS),
        ("B, AI", 0.0),
        ("A, RA", 0.0),
        ("B, RA", LOSS),
        ("mean", LOSS / 2.0),
    ];
    gives(&lab, "a b", &expected);
    lab.refuses(
        "bd a two-clips-test.csv",
        "the anchor has 4 curves (`A, AI`, ",
    );
}

#[test]
fn summaries_within_and_across_sequences_are_left_out() {
    let lab = furnished();
    let a = block("A", TEST, "", ROW);
    let b = block("B", OTHER, "", ROW);
    let means = [
        [22.0, 4910.0, 39.45],
        [27.0, 2457.5, 37.45],
        [32.0, 1205.0, 35.5],
        [37.0, 602.0, 33.45],
    ];
    for (rows, notice) in [
        (
            format!("{a}A,Átlag,387.25,32.925\n{b},,4200,40\n,,2293.6,36.46\n"),
            "mean of lines 2–5, 7–10",
        ),
        (
            format!("{a}{b}{}", block("Average", means, "", "<1>,<q>,<r>,<p>\n")),
            "lines 10–13, since their label",
        ),
        (
            format!("{a}{b}{}", block("Átlag", means, "", ROW)),
            "lines 10–13, since they are the mean",
        ),
    ] {
        lab.write("b", format!("{HEADINGS}{rows}"));
        gives(&lab, "two-clips-anchor.csv b", &A_AND_B).says(notice);
    }
}

#[test]
fn the_mean_says_what_it_lacks() {
    let lab = furnished();
    lab.write("b", sheet(HEADINGS, "", ROW, &[("A", TEST)]));
    let run = gives(
        &lab,
        "two-clips-anchor.csv b",
        &[("A", LOSS), ("mean", LOSS)],
    )
    .says("Warning: `B` is only in the anchor, and is left out.");
    assert_eq!(
        run.json()[1]["note"],
        "of 1 curve: `B` is only in the anchor"
    );

    lab.write("b", sheet(HEADINGS, "", ROW, &[("A", TEST), ("B", TEST)]));
    let run = lab.run("bd two-clips-anchor.csv b --format json");
    let rows = run.exits(2).says("B: the curves do not overlap").json();
    close(&rows[0]["bd_rate"], LOSS, 5e-5);
    assert!(rows[1]["bd_rate"].is_null());
    close(&rows[2]["bd_rate"], LOSS, 5e-5);
    assert_eq!(
        rows[2]["note"],
        "the means cover 1 of 2 curves; B: no delta"
    );

    lab.write("b", sheet(HEADINGS, "", ROW, &[("C", TEST), ("D", OTHER)]))
        .refuses(
            "bd two-clips-anchor.csv b",
            "the test has 2 curves (`C`, `D`)",
        );
    lab.refuses("bd anchor.csv b", "the anchor has 1 curve with no label");
    lab.write("a", sheet(HEADINGS, "", ROW, &[("A", ANCHOR)]))
        .write("b", sheet(HEADINGS, "", ROW, &[("C", TEST)]));
    lab.run("bd a b")
        .ok()
        .says("the anchor is of `A`, but the test is of `C`");
}

#[test]
fn curves_with_no_label_go_by_their_order() {
    let lab = furnished();
    let expected = [("curve 1", LOSS), ("curve 2", 0.0), ("mean", LOSS / 2.0)];
    for (headings, title, form) in [
        ("QP,kbps,PSNR\n", "", "<q>,<r>,<p>\n"),
        ("", "\n", "<r>,<p>\n"),
    ] {
        let write = |name, curves: &[_]| lab.write(name, sheet(headings, title, form, curves));
        write("a", &[("", ANCHOR), ("", OTHER)]);
        write("b", &[("", TEST), ("", OTHER)]);
        gives(&lab, "a b", &expected).says("paired in the order in which they come");
        write("b", &[("", OTHER), ("", TEST)]).refuses("bd a b", "seem to come in another order");
        write("b", &[("", TEST), ("", OTHER), ("", OTHER)]).refuses("bd a b", "cannot be paired");
    }
    lab.write("b", sheet("", "", "<r>,<p>\n", &[("", TEST), ("", OTHER)]))
        .refuses("bd b b", "the rates start again after lines 1–4");
    assert_eq!(lab.rows("bd b b --label-column none").len(), 1);
    lab.write(
        "b",
        format!("QP,kbps,PSNR\n{}37,105,30\n", each(TEST, "<q>,<r>,<p>\n")),
    )
    .refuses(
        "bd anchor.csv b",
        "lines 5–6 all have 37 in column 1 (`QP`)",
    );
}

#[test]
fn numbers_are_labels_where_they_are_needed_or_named() {
    let lab = furnished();
    let expected = [("240", LOSS), ("1080", 0.0), ("mean", LOSS / 2.0)];
    for (second, options) in [("QP", ""), ("x", "--label-column height")] {
        let headings = format!("height,{second},kbps,PSNR\n");
        lab.write(
            "a",
            sheet(&headings, "", ROW, &[("240", ANCHOR), ("1080", OTHER)]),
        )
        .write(
            "b",
            sheet(&headings, "", ROW, &[("1080", OTHER), ("240", TEST)]),
        );
        gives(&lab, &format!("a b {options}"), &expected);
    }
}
