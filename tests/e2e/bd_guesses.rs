//! `bd` guesses only from what it knows, and leaves out no numbers in silence.
//!
//! The BD-rates are from the `bjontegaard` package.

use crate::bd_files::{
    ANCHOR, HM_FIGURES, HM_HEADINGS, LOSS, TEST, each, furnished, gives_the_loss, reads,
};
use crate::bd_sheets::{A_AND_B, OTHER, gives, sheet};
use crate::lab::{Lab, Run, close, repository};

const QUAY: f64 = 4.5819;

/// The arguments for a pair of fixtures, whose name has `*` for `anchor` and `test`.
fn pair(name: &str) -> String {
    let path = repository(&format!("tests/fixtures/cases/{name}"));
    let [anchor, test] = ["anchor", "test"].map(|side| path.replace('*', side));
    format!("'{anchor}' '{test}'")
}

#[track_caller]
fn case_gives(name: &str, options: &str, bd_rate: f64) -> Run {
    let files = pair(&format!("readers/{name}"));
    let run = Lab::new()
        .run(&format!("bd {files} {options} --format json"))
        .ok();
    assert_eq!(run.json().len(), 1, "{}", run.err);
    close(&run.json()[0]["bd_rate"], bd_rate, 5e-5);
    run
}

#[test]
fn a_column_is_chosen_only_by_a_known_heading() {
    for name in ["rate-index", "rate-index-from-0", "throughput"] {
        case_gives(&format!("{name}-*.csv"), "", QUAY);
    }
    let lab = furnished();
    for (name, measured) in [("target-rate", "encoded_size"), ("nominal-rate", "bytes")] {
        let name = format!("{name}-*.csv");
        let line = format!("bd {}", pair(&format!("readers/{name}")));
        lab.refuses(&line, "choose with --rate-column");
        case_gives(&name, &format!("--rate-column {measured}"), QUAY);
    }

    let rows = each(TEST, "1<p>,<r>,<p>\n");
    for heading in [
        "rate_level",
        "Hit rate",
        "Bandwidth (Mbps)",
        "Decode (MB/s)",
    ] {
        for rate in ["bytes", "koko"] {
            lab.write("b", format!("{heading},{rate},PSNR\n{rows}"))
                .refuses("bd anchor.csv b", "--rate-column");
            gives_the_loss(&lab, &format!("anchor.csv b --rate-column {rate}"));
        }
    }
    for heading in ["target_psnr", "PSNR drop", "psnr_rank"] {
        lab.write("b", format!("{heading},kbps,laatu\n{rows}"))
            .refuses("bd anchor.csv b", "--psnr-column");
    }
    for headings in [
        "QP,Przepływność (kbps),PSNR",
        "QP,HEVC bitrate,val_psnr",
        "QP,Loeffler rate,Loeffler PSNR",
        "Frame rate,Bitrate T1,AvgPSNR",
    ] {
        reads(
            &lab,
            &format!("{headings}\n{}", each(TEST, "<q>,<r>,<p>\n")),
        );
    }
}

#[test]
fn a_target_under_the_heading_of_a_rate_is_doubted() {
    let lab = furnished();
    let rows = "800,8213,35.9\n400,4151,33.9\n200,2109,32\n100,1042,29.9\n";
    lab.write("b", format!("kbps,size,PSNR\n{rows}"))
        .write("a", format!("kbps,PSNR\n{}", each(TEST, "<r>,<p>\n")))
        .refuses("bd a b", "its values are round");
    lab.refuses("bd a b --rate-column size", "one file has sizes");
    lab.write("b", format!("kbps,time,PSNR\n{rows}"))
        .run("bd anchor.csv b")
        .ok()
        .says("may be a target, since its values are the same in both files");
    // A filter after the decoder changes neither the rates nor the sizes.
    for (name, gain) in [("a", ""), ("b", "5")] {
        let rows = each(ANCHOR, &format!("<r>,<r>7,<p>.{gain}\n"));
        lab.write(name, format!("kbps,bytes,PSNR\n{rows}"));
    }
    close(&lab.rows("bd a b")[0]["bd_psnr"], 0.5, 1e-9);
}

#[test]
fn logs_that_do_not_match_get_a_warning() {
    case_gives("other-clip-*.log", "", QUAY)
        .says("Warning: the anchor is of `Quay_832x480_50.yuv`, but the test is of `Market");
    case_gives("other-length-*.log", "", QUAY)
        .says("Warning: the anchor has 500 frames, and the test has 8 frames.");

    let lab = furnished();
    let runs = each(TEST, HM_FIGURES).replacen("10    a", "7    a", 1);
    reads(&lab, &runs).says("the test has 7 or 10 frames");
    let start = "Input File : Quay.yuv\n";
    let runs = each(TEST, &format!("{start}{HM_HEADINGS}{HM_FIGURES}"));
    reads(&lab, &(runs + start)).says("not every run that starts has a summary");
}

#[test]
fn markup_hides_no_point() {
    case_gives("bold-row-*.tex", "", 5.8123);
    case_gives("tight-row-end-*.tex", "", 5.8123);

    let lab = furnished();
    let top = "\\begin{tabular}{@{}rrr@{}}\n\\toprule\nQP & kbps & PSNR$_Y$ \\\\ \\midrule\n";
    for cell in [
        r"{\bf @}",
        r"$\mathbf{@}$",
        r"\(@\)",
        r"\cellcolor{gray!20}\underline{@}",
        r"\multicolumn{1}{c|}{@$^*$}",
        r"@\textsuperscript{a}",
    ] {
        let cells = ["<q>", "<r>", "<p>"].map(|value| cell.replace('@', value));
        let rows = each(TEST, &format!("{}\\\\[2pt]\n", cells.join("&")));
        reads(&lab, &format!("{top}{rows}\\bottomrule\n\\end{{tabular}}"));
    }
    for row in ["| **<r>** | *<p>* |\n", "| `<r>` | __<p>__ |\n"] {
        reads(
            &lab,
            &format!("| kbps | PSNR |\n|-|-|\n{}", each(TEST, row)),
        );
    }
    // A power is no style, so its digits must not join the number's.
    let rows = each(TEST, "<q> & <r>$^{2}$ & <p> \\\\\n");
    lab.write("b", format!("{top}{rows}"))
        .refuses("bd anchor.csv b", "line 4");
}

#[test]
fn a_note_under_a_name_divides_no_curve() {
    let lab = furnished();
    let pchip = [
        ("Quay", 4.5767),
        ("Orchard", -3.3156),
        ("Tram", 7.9467),
        ("mean", 3.0693),
    ];
    let files = pair("readers/size-under-name-*.csv");
    gives(&lab, &format!("{files} --method pchip"), &pchip)
        .says("taken for notes: `1080p`, `720p`, `2160p`");
    gives(&lab, &pair("readers/size-in-row-2-*.csv"), &THREE_CLIPS);

    let curves = [("B", OTHER), ("A", TEST)];
    let merged = sheet("Sequence,QP,kbps,PSNR\n", "", "<1>,<q>,<r>,<p>\n", &curves);
    for text in [
        merged.replace("\n,37", "\nClass B,37"),
        merged.replace("\n,", "\n〃,"),
        merged.replace("\n,32", "\n1080p\n,32"),
    ] {
        gives(lab.write("b", text), "two-clips-anchor.csv b", &A_AND_B);
    }
}

#[test]
fn a_name_among_rows_in_no_order_is_no_note() {
    let shuffled = |[first, second, third, last]: [[f64; 3]; 4]| [second, third, last, first];
    let curves = [("B", shuffled(OTHER)), ("A", shuffled(TEST))];
    let lab = furnished();
    lab.write(
        "b",
        sheet("Sequence,kbps,PSNR\n", "", "<1>,<r>,<p>\n", &curves),
    );
    gives(&lab, "two-clips-anchor.csv b", &A_AND_B);
}

const THREE_CLIPS: [(&str, f64); 4] = [
    ("Quay", QUAY),
    ("Orchard", -3.3171),
    ("Tram", 7.9712),
    ("mean", 3.0787),
];

#[test]
fn an_accent_is_the_same_composed_or_not() {
    let mut expected = THREE_CLIPS;
    expected[2].0 = "Café";
    gives(&Lab::new(), &pair("readers/accent-*.csv"), &expected);
    let rows = each(TEST, "<q>,<r>,<p>\n");
    reads(&furnished(), &format!("QP,De\u{301}bit,PSNR\n{rows}"));
}

#[test]
fn other_blocks_of_a_log_are_no_points() {
    case_gives("wpsnr-*.log", "", QUAY).says("without its 4 lines");
    case_gives("rpr-*.log", "", QUAY).says("without its 8 lines");

    let lab = furnished();
    for block in [
        "MS-SSIM Y U V\n 0.98 0.99 0.99\n",
        "Total Frames | Bitrate Y-WPSNR U-WPSNR\n 10 a <r>.0000 2<q>.0 41.0\n",
        "Total Frames | Bitrate DeltaE100 PSNRL100\n 10 a <r>.0000 <q>.0 41.2\n",
        "Memory Usage: VmPeak= <r> KB\n",
    ] {
        let form = format!("{HM_HEADINGS}{HM_FIGURES}{block}");
        let text = sheet("", "<s>\n", &form, &[("B", OTHER), ("A", TEST)]);
        gives(lab.write("b", text), "two-clips-anchor.csv b", &A_AND_B);
    }
}

#[test]
fn whole_logs_may_be_longer_than_other_texts() {
    let lab = furnished();
    let frame = format!(
        "POC 1 TId: 0 ( B-SLICE, QP 25 ) 9000 bits [MD5:{}]\n",
        "0".repeat(200)
    );
    let frames = frame.repeat(2400);
    let form = format!("Input File : <s>.yuv\nQP : <q>\n{frames}{HM_HEADINGS}{HM_FIGURES}");
    let text = sheet("", "", &form, &[("B", OTHER), ("A", TEST)]);
    assert!(text.len() > 4 << 20);
    gives(lab.write("b", text), "two-clips-anchor.csv b", &A_AND_B);
}

#[test]
fn the_names_of_rows_need_no_heading() {
    let lab = furnished();
    gives(&lab, &pair("readers/pandas-print-*.txt"), &THREE_CLIPS);
    case_gives("r-write-table-*.txt", "", QUAY);
    reads(
        &lab,
        &format!("     kbps  psnr\n{}", each(TEST, "<q>   <r>  <p>\n")),
    );
    // Here it is the last heading that is missing.
    lab.write("b", format!("kbps psnr\n{}", each(TEST, "<r> <p> 4<p>\n")))
        .refuses("bd anchor.csv b", "expected 2 cells");
}

#[test]
fn other_encoders_summaries_and_units_in_cells_are_read() {
    for name in ["x264-*.log", "svt-av1-*.log", "unit-in-cell-*.csv"] {
        case_gives(name, "", QUAY);
    }
    case_gives("x265-*.log", "", QUAY).says("`Global PSNR (YUV)`");

    let lab = furnished();
    let rows = each(TEST, "<r> kb/s,<p> dB\n").replace("820 kb/s", "0.82Mbps");
    lab.write("a", format!("kbps,PSNR\n{}", each(ANCHOR, "<r>,<p>\n")))
        .write("b", format!("rate,PSNR\n{rows}"));
    gives_the_loss(&lab, "a b");
    for (form, message) in [
        // x265's PSNR is not the luma's, which the anchor has.
        (
            "encoded 9 frames in 1s (9 fps), <r> kb/s, Avg QP:<q>, Global PSNR: <p>\n",
            "the same measure in both files",
        ),
        ("x264 [info]: kb/s:<r>\n", "give x264 or x265 --psnr"),
        (
            "Stream 0 PSNR (Overall/Avg/Y/U/V) 41 41 <p> 43 44 <r> bps\n",
            "paste only each run's rate and luma PSNR",
        ),
    ] {
        lab.write("b", each(TEST, form)).refuses("bd a b", message);
    }
}

#[test]
fn no_line_of_numbers_is_left_out_in_silence() {
    let lab = furnished();
    let files = pair("load/hash-*.csv");
    let expected = [("#1 Quay", 4.5585), ("Tram", 4.5062), ("mean", 4.5323)];
    for options in ["", "--label-column Sequence"] {
        gives(
            &lab,
            &format!("{files} --method pchip {options}"),
            &expected,
        );
    }
    for line in ["#50,28", "% 50 28", "50;28", "(50) (28)"] {
        let rows = each(TEST, "<r>,<p>\n").replace("210", &format!("{line}\n210"));
        reads(&lab, &format!("kbps,PSNR\n{rows}")).says(&format!("left out line 4 (`{line}`)"));
    }
}

#[test]
fn a_long_sheet_has_each_of_its_curves() {
    let lab = Lab::new();
    for (name, points) in [("a", ANCHOR), ("b", TEST)] {
        let curve = |number: u32| {
            let shift = f64::from(number);
            let moved =
                points.map(|[qp, rate, psnr]| [qp, rate * (1.0 + shift), psnr + shift / 100.0]);
            each(moved, "<q>,<r>,<p>\n")
        };
        let rows: String = (0..300).map(curve).collect();
        lab.write(name, format!("QP,kbps,PSNR\n{rows}"));
    }
    let rows = lab
        .run("bd a b --format json")
        .ok()
        .says("on 300 curves")
        .json();
    assert_eq!(rows.len(), 301);
    rows.iter()
        .for_each(|row| close(&row["bd_rate"], LOSS, 5e-5));
}
