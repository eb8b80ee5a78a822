//! How `bd` reads one curve: its columns, its summary rows, and the forms that other tools write.

use crate::lab::{Lab, Run, close, repository};
use std::fs;

/// The test against the anchor, from the `bjontegaard` package.
pub const LOSS: f64 = 6.3228;
/// QP, rate and PSNR.
pub const ANCHOR: [[f64; 3]; 4] = [
    [22.0, 800.0, 36.0],
    [27.0, 400.0, 34.0],
    [32.0, 200.0, 32.0],
    [37.0, 100.0, 30.0],
];
pub const TEST: [[f64; 3]; 4] = [
    [22.0, 820.0, 35.9],
    [27.0, 415.0, 33.9],
    [32.0, 210.0, 32.0],
    [37.0, 104.0, 29.9],
];

/// The form once for each point, with its values for `<q>`, `<r>` and `<p>`. `<m>` is the rate over
/// 1000.
pub fn each(points: [[f64; 3]; 4], form: &str) -> String {
    let fill = |[qp, rate, psnr]: [f64; 3]| {
        form.replace("<q>", &qp.to_string())
            .replace("<r>", &rate.to_string())
            .replace("<m>", &(rate / 1e3).to_string())
            .replace("<p>", &psnr.to_string())
    };
    points.map(fill).concat()
}

/// A lab with the files of `tests/fixtures/bd`.
pub fn furnished() -> Lab {
    let lab = Lab::new();
    for entry in fs::read_dir(repository("tests/fixtures/bd")).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), lab.path("").join(entry.file_name())).unwrap();
    }
    lab
}

#[track_caller]
pub fn gives_the_loss(lab: &Lab, arguments: &str) -> Run {
    let run = lab.run(&format!("bd {arguments} --format json")).ok();
    assert_eq!(run.json().len(), 1, "{}", run.err);
    close(&run.json()[0]["bd_rate"], LOSS, 5e-5);
    run
}

#[track_caller]
pub fn reads(lab: &Lab, text: &str) -> Run {
    println!("{text}");
    gives_the_loss(lab.write("b", text), "anchor.csv b")
}

#[test]
fn the_columns_are_named_and_one_curve_has_one_row() {
    let lab = furnished();
    gives_the_loss(&lab, "anchor.csv br-heading.csv")
        .says("anchor.csv: the rate is column 1 (`rate`), and the PSNR is column 2 (`psnr`).")
        .says("the rate is column 2 (`BR (kbps)`), and the PSNR is column 3 (`PSNR (dB)`).");
    let run = lab.run("bd anchor.csv br-heading.csv --format csv").ok();
    assert!(
        run.out
            .starts_with("method,bd_rate,bd_psnr,overlap,note\ncubic,6.32")
    );
    assert_eq!(run.out.lines().count(), 2);
    reads(
        &lab,
        &format!("bytes,kbps,PSNR,PSNR-Y\n{}", each(TEST, "<q>,<r>,50,<p>\n")),
    )
    .says("which is a bit rate, rather than column 1 (`bytes`)")
    .says("which is the luma's, rather than column 3 (`PSNR`)");
}

#[test]
fn bare_columns_are_told_by_their_values_or_asked_for() {
    let lab = furnished();
    gives_the_loss(&lab, "psnr-first-anchor.csv psnr-first-test.csv")
        .says("the rate is column 2, and the PSNR is column 1, since there are no headings");
    reads(&lab, &each(TEST, "<p> <r>\n"));
    reads(&lab, &(each(TEST, "<r>,<p>\n") + "Average,387.25,32.925"));
    lab.write("b", "26,28\n31,32\n36,37\n42,44\n").refuses(
        "bd b b",
        "whether column 1 or column 2 is the PSNR in dB; name the columns",
    );
    lab.run("bd b b --psnr-column 2")
        .ok()
        .says("the rate is column 1");
    lab.write("b", each(TEST, "<q>,<r>,<p>\n"))
        .refuses("bd anchor.csv b", "no headings, and 3 columns of numbers");
    gives_the_loss(
        &lab,
        "anchor.csv b --rate-column 1 --rate-column 2 --psnr-column 2 --psnr-column 3",
    );
}

#[test]
fn two_rates_or_two_psnrs_need_a_choice() {
    let lab = furnished();
    for headings in [
        "Bitrate,Actual bitrate",
        "Target (kbps),BR (kbps)",
        "rate,kbps",
        "Bitrate,Actual",
        "target_kbps,bytes",
        "bitrate,real_rate",
    ] {
        lab.write(
            "b",
            format!("{headings},PSNR\n{}", each(TEST, "<q>,<r>,<p>\n")),
        )
        .refuses("bd anchor.csv b", "choose with --rate-column");
        let second = headings.split(',').nth(1).unwrap();
        gives_the_loss(&lab, &format!("anchor.csv b --rate-column '{second}'"));
    }
    let rows = "800,36,820,35.9\n400,34,415,33.9\n200,32,210,32\n100,30,104,29.9\n";
    lab.write("b", format!("HM,,Ours,\nkbps,PSNR,kbps,PSNR\n{rows}"));
    lab.refuses(
        "bd b b --rate-column 1",
        "the PSNR could be column 2 (`PSNR`) or column 4",
    );
    gives_the_loss(
        &lab,
        "b b --rate-column 1 --rate-column 3 --psnr-column 2 --psnr-column 4",
    );
    for (options, message) in [
        (
            "--rate-column kbps",
            "`kbps` could be column 1 or 3; give its number",
        ),
        (
            "--rate-column kbsp",
            "unknown column `kbsp`; did you mean `kbps`?",
        ),
        (
            "--rate-column 0",
            "no column 0; they are numbered from 1 to 4",
        ),
        (
            "--rate-column 2 --psnr-column 1",
            "the rate cannot be column 2 (`PSNR`)",
        ),
        (
            "--rate-column 1 --rate-column 1 --rate-column 1",
            "is given 3 times",
        ),
    ] {
        lab.refuses(&format!("bd b b {options}"), message);
    }
}

#[test]
fn headings_that_we_do_not_know_can_be_named() {
    let lab = furnished();
    lab.write(
        "b",
        format!("Ajo 2\nlaatu;koko;U-PSNR\n{}", each(TEST, "<p>;<r>;<q>\n")),
    );
    lab.refuses(
        "bd anchor.csv b",
        "none of `laatu, koko, U-PSNR` is known as the rate",
    );
    gives_the_loss(&lab, "anchor.csv b --rate-column KOKO --psnr-column laatu");
    lab.refuses(
        "bd anchor.csv b --rate-column koko --psnr-column U-PSNR",
        "anchor.csv: line 1: --psnr-column: unknown column `U-PSNR`",
    );
}

#[test]
fn rates_are_brought_to_one_unit() {
    let lab = furnished();
    lab.write(
        "a",
        format!("BR (kbps),PSNR\n{}", each(ANCHOR, "<r>,<p>\n")),
    );
    for (headings, form, notice) in [
        (
            "Débit (Mbit/s),PSNR",
            "<m>,<p>\n",
            "converted from Mbps to kbps",
        ),
        (
            "bitrate_bps,psnr",
            "<r>000,<p>\n",
            "converted from bps to kbps",
        ),
        (
            "Bitrate,PSNR\n[Mb/sec],[dB]",
            "<m>,<p>\n",
            "converted from Mbps",
        ),
        (
            "\"Bitrate\n(Mbps)\",PSNR",
            "<m>,<p>\n",
            "converted from Mbps",
        ),
        (
            "Rate,PSNR,\nMbps,Y,U",
            "<m>,<p>,40\n",
            "column 2 (`PSNR Y`)",
        ),
        (
            "Bitrate,PSNR",
            "<r>,<p>\n",
            "has no unit, and is taken to be in kbps",
        ),
    ] {
        lab.write("b", format!("{headings}\n{}", each(TEST, form)));
        gives_the_loss(&lab, "a b").says(notice);
    }
}

#[test]
fn summary_rows_are_left_out_with_a_notice() {
    let lab = furnished();
    gives_the_loss(&lab, "anchor.csv average-row.csv")
        .says("left out line 6 (`Average,387.25,32.925`)");
    let with_qps = format!("QP,kbps,PSNR\n{}", each(TEST, "<q>,<r>,<p>\n"));
    let bare = format!("kbps,PSNR\n{}", each(TEST, "<r>,<p>\n"));
    let named = format!("Run,kbps,PSNR\n{}", each(TEST, "r<q>,<r>,<p>\n"));
    for (table, summary, reason) in [
        (
            &with_qps,
            "Keskiarvo,387.25,32.925",
            "it is the mean of lines 2–5",
        ),
        (&with_qps, "Μέσος όρος,387,32.9", "it is the mean"),
        (&with_qps, ",387.3,32.93", "it is the mean"),
        (&with_qps, "29.5,387.25,32.925", "it is the mean"),
        (&with_qps, "Yhteensä,1549,", "it is the sum"),
        (&with_qps, "118,1549,131.7", "it is the sum"),
        (&with_qps, "Max,820,35.9\nMin,104,29.9", "it is the least"),
        (&with_qps, "平均,400,33", "its label marks a summary"),
        (&with_qps, "BD-rate,6.3,", "its label marks a summary"),
        (&with_qps, "Measured on Monday", "which holds no point"),
        (
            &with_qps,
            "Desvio padrão,315.9,2.57",
            "it has neither a QP nor a PSNR",
        ),
        (&bare, "387.25,32.925", "it is the mean"),
        (&bare, "Average,387.25,32.925", "its label"),
        (&named, "Átlag,387.25,32.925", "it is the mean"),
    ] {
        reads(&lab, &format!("{table}{summary}\n"))
            .says("left out line 6")
            .says(reason);
    }
    reads(
        &lab,
        &with_qps.replace("PSNR\n", "PSNR\nÁtlag,387.25,32.925\n"),
    )
    .says("mean of lines 3–6");
    lab.write(
        "b",
        format!(
            "Nr,kbps,PSNR\n{}Painotettu,400,33",
            each(TEST, "<q>,<r>,<p>\n")
        ),
    )
    .refuses(
        "bd anchor.csv b",
        "line 6: `Painotettu` may mark a summary or a point",
    );
    lab.write("b", format!("{with_qps}best,1600,38\n"))
        .refuses("bd anchor.csv b", "line 6: `best` stands where the QPs are");
}

#[test]
fn true_points_are_kept_whatever_stands_beside_them() {
    let lab = furnished();
    for text in [
        format!("QP,kbps,PSNR\n{}", each(TEST, "QP<q>,<r>,<p>\n")),
        format!("Clip,kbps,PSNR\n{}", each(TEST, "Average,<r>,<p>\n")),
        format!("Clip,kbps,PSNR\n{}", each(TEST, "Total Recall,<r>,<p>\n")),
        each(TEST, "QP <q>\n<r>,<p>\n").replace("QP 22", "kbps,PSNR\nQP 22"),
        "QP,kbps,PSNR,x\n22,820,35.9,ok\n27,415,33.9,ok\n32,210,32,mean\n37,104,29.9,ok".to_owned(),
    ] {
        assert!(!reads(&lab, &text).err.contains("left out"));
    }
    reads(
        &lab,
        &format!("50,28\nrate,psnr\n{}", each(TEST, "<r>,<p>\n")),
    )
    .says("left out line 1 (`50,28`), which is above the headings");
    reads(
        &lab,
        "Clip,rate,psnr\nA,820,35.9\nB,415,33.9\nC,210,32\nD,104,29.9",
    )
    .says("seems to name several sequences on one curve");
    // The middle point is the mean of the others, and has its own QP or its place in the order.
    for text in [
        "rate,psnr\n100,30\n200,32\n300,34\n400,36\n500,38",
        "QP,rate,psnr\n40,100,30\n36,200,32\n25,400,36\n22,500,38\n30,300,34",
    ] {
        assert!(
            !lab.write("b", text)
                .run("bd b b")
                .ok()
                .err
                .contains("left out")
        );
    }
}

pub const HM_HEADINGS: &str =
    "\tTotal Frames |   Bitrate     Y-PSNR    U-PSNR    V-PSNR    YUV-PSNR\n";
pub const HM_FIGURES: &str = "\t       10    a     <r>.0000   <p>   41.0000   42.0000   37.0000\n";

/// The end of a log.
pub fn hm_summary() -> String {
    format!(
        "\nSUMMARY -----------\n{HM_HEADINGS}{HM_FIGURES}\n\nI Slices-----------\n{HM_HEADINGS}\t \
         1    i    <r>0.0000   <p>1   41.0   42.0   37.0\n\nP Slices-----------\n{HM_HEADINGS}\t \
         0    p    -nan   -nan   -nan   -nan   -nan\n\nB Slices-----------\n{HM_HEADINGS}\t 9    \
         b    <q>.0000   <p>   41.0   42.0   37.0\n\nRVM: 0.000\nBytes written to file: 9999 \
         (<r>.500 kbps)\n\n Total Time:  1.000 sec.\n"
    )
}

#[test]
fn hm_summaries_are_read_as_pasted() {
    let lab = furnished();
    gives_the_loss(&lab, "anchor.csv hm-summary.txt")
        .says("read as HM's summary of 4 runs")
        .says("column 4 (`Y-PSNR`)");
    reads(&lab, &each(TEST, &hm_summary())).says("without its 12 lines by slice type");
    for form in [
        HM_FIGURES.to_owned(),
        HM_HEADINGS.replace('\n', " run 2, again\n") + HM_FIGURES,
        format!("{HM_HEADINGS}10 a <r> <p> 41 42 37\n"),
        format!("{HM_HEADINGS}{HM_FIGURES}--\n"),
        format!("QP <q>\n{}", hm_summary()),
        format!("<q>\n{HM_HEADINGS}{HM_FIGURES}"),
        format!("==> run_<q>.log <==\n{}", hm_summary()),
        format!("q<q>.log:{HM_HEADINGS}q<q>.log-{HM_FIGURES}--\n"),
        format!("{HM_HEADINGS}Average: {HM_FIGURES}From MSE:\t 10  a  <r>.0000  28.0000\n"),
        format!("LayerId  0\n{HM_HEADINGS}{HM_FIGURES} finished @ Mon\n"),
        format!("vvenc [info]: {HM_HEADINGS}vvenc [info]: {HM_FIGURES}"),
    ] {
        reads(&lab, &each(TEST, &form));
    }
    for (text, message) in [
        (
            each(TEST, &hm_summary())[..200].replace("820.0000", ""),
            "line 4: expected HM's figures",
        ),
        (
            format!("{HM_HEADINGS} 1  i  900.0000  36.0000"),
            "summary of all frames is missing",
        ),
        (
            format!("{HM_HEADINGS} 1  a  900.0000  36.0000 41 42 37"),
            "needs 4 points, but the test has 1",
        ),
        (
            each(TEST, &format!("{}SUMMARY INTERLACED\n", hm_summary())),
            "several summaries",
        ),
    ] {
        lab.write("b", text).refuses("bd anchor.csv b", message);
    }
}

#[test]
fn the_forms_of_other_tools_are_read_or_get_the_cause() {
    let lab = furnished();
    // x265's --csv.
    let headings = "Command, Date/Time, Elapsed Time, FPS, Bitrate, Y PSNR, U PSNR, Global PSNR, \
                    SSIM (dB), I count, I ave-QP, I kbps, I-PSNR Y, P kbps, P-PSNR Y, Version\n";
    let form = "\" --qp <q> --deblock 1,1 -o <q>.hevc\", Mon Jan  5 10:00:<q> 2026, 0.5, 20.1, \
                <r>, <p>, 40.1, 37.5, -, 1     , <q>.00, <r>0 , 41.5, -, -, 3.5\n";
    reads(&lab, &format!("{headings}{}", each(TEST, form))).says("column 5 (`Bitrate`)");
    // TensorFlow Compression's results.
    let comments =
        "# Rate and PSNR of a codec.\n# First comes the rate (bpp), then the PSNR.\n#\n\n";
    reads(&lab, &format!("{comments}{}", each(TEST, "<r>, <p>\n")));
    for (text, message) in [
        // CompressAI's results.
        (
            "{\n  \"results\": {\n    \"bpp\": [0.1, 0.2]\n  }\n}".to_owned(),
            "this is JSON",
        ),
        // AreWeCompressedYet's: quantiser, pixels, bytes and then the metrics.
        (
            each(TEST, "<q> 4096 <r> <p> 40.5\n"),
            "no headings, and 5 columns of numbers",
        ),
        (
            "QP,22,27\nkbps,820,415\nPSNR,35.9,33.9".to_owned(),
            "transpose the sheet",
        ),
    ] {
        lab.write("b", text).refuses("bd anchor.csv b", message);
    }
}
