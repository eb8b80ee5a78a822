//! `bd` tells names from notes, rates from speeds, and points from those that are withdrawn.

use crate::bd_files::{HM_FIGURES, HM_HEADINGS, TEST, each, furnished, gives_the_loss, reads};
use crate::bd_sheets::gives;
use crate::lab::Lab;

/// Writes the files `a` and `b`, whose points make one rising curve under `first_cells`. In each
/// group of `points`, the test's rates are greater by the next of 5 %, 10 % and −3 %.
fn ladder(lab: &Lab, heading: &str, first_cells: &str, points: usize, has_qps: bool) {
    for (file, factors) in [("a", [1.0; 3]), ("b", [1.05, 1.1, 0.97])] {
        let mut text = format!("{heading},{},kbps,PSNR\n", if has_qps { "QP" } else { "" });
        for (row, cell) in first_cells.split(',').enumerate() {
            let rate = 201.0 * 1.4f64.powi(row as i32) * factors[row / points];
            let qp = has_qps.then(|| (50 - 3 * row).to_string());
            text += &format!("{cell},{},{rate},{}\n", qp.unwrap_or_default(), 30 + row);
        }
        lab.write(file, text);
    }
}

fn rungs([low, middle, high]: [&str; 3]) -> [(&str, f64); 4] {
    [(low, 5.0), (middle, 10.0), (high, -3.0), ("mean", 4.0)]
}

#[test]
fn a_name_starts_a_curve_even_where_the_last_goes_on() {
    let lab = Lab::new();
    for (heading, names) in [
        ("Resolution", ["540p", "720p", "1080p"]),
        ("Sequence", ["Quay", "Tram", "Park"]),
        ("Image", ["4.1.01", "4.1.02", "4.2.03"]),
    ] {
        for (below, has_qps) in [(",,,", false), (",,,", true), (",HD,,", true)] {
            let cells = names.map(|name| format!("{name}{below}")).join(",");
            ladder(&lab, heading, &cells, 4, has_qps);
            gives(&lab, "a b", &rungs(names));
            let chosen = format!("a b --label-column {heading}");
            gives(&lab, &chosen, &rungs(names));
        }
    }
}

#[test]
fn what_may_be_a_name_or_a_note_is_asked_about() {
    let lab = Lab::new();
    for has_qps in [false, true] {
        ladder(&lab, "Size", "S,,M,,L,", 2, has_qps);
        let question = "`M` may be a name or a note";
        lab.refuses("bd a b --method pchip", question);
        let chosen = "a b --method pchip --label-column Size";
        gives(&lab, chosen, &rungs(["S", "M", "L"]));
    }
    ladder(&lab, "Clip", "Quay,,,HD,Tram,,,SD", 4, true);
    lab.refuses("bd a b --method pchip", "`HD` may be a name or a note");
}

#[test]
fn a_speed_is_not_taken_for_the_rate() {
    let lab = furnished();
    let rows = each(TEST, "<r>,<p>,1<p>\n");
    for speed in [
        "MB/s",
        "Enc MB/s",
        "Data rate (kB/s)",
        "Dec Mbps",
        "Encoding rate",
    ] {
        for rate in ["bytes", "bpp", "size"] {
            lab.write("b", format!("{rate},PSNR,{speed}\n{rows}"))
                .refuses("bd anchor.csv b", "choose with --rate-column");
            gives_the_loss(&lab, &format!("anchor.csv b --rate-column {rate}"));
        }
        reads(&lab, &format!("kbps,PSNR,{speed}\n{rows}"));
    }
    for headings in ["kB/s,PSNR,SSIM", "Bitrate (kB/s),PSNR,bytes"] {
        reads(&lab, &format!("{headings}\n{rows}"));
    }
    lab.write("b", format!("Enc MB/s,PSNR,SSIM\n{rows}"))
        .refuses("bd anchor.csv b", "choose with --rate-column");
}

#[test]
fn a_later_block_must_have_the_same_columns() {
    let lab = Lab::new();
    let rows = each(TEST, "<r> <p> 41\n");
    let write = |later: &str| {
        let text = format!("kbps Y-PSNR U-PSNR\n{rows}{later}\n{rows}");
        lab.write("b", text)
    };
    for later in [
        "kbps U-PSNR Y-PSNR",
        "# kbps U-PSNR Y-PSNR",
        "PSNR rate SSIM",
        "Mbps Y-PSNR U-PSNR",
        "kbps SSIM VMAF",
    ] {
        write(later).refuses(
            "bd b b",
            &format!("line 6: `{later}` differs from the headings"),
        );
    }
    for later in ["kbps Y-PSNR U-PSNR", "Bitrate PSNR SSIM", "PSNR vs rate"] {
        assert_eq!(write(later).rows("bd b b").len(), 3);
    }
}

#[test]
fn a_withdrawn_point_is_left_out_with_a_notice() {
    let lab = furnished();
    let latex = format!(
        "QP & kbps & PSNR \\\\\n{}",
        each(TEST, "<q> & <r> & <p> \\\\\n")
    );
    let markdown = format!("|QP|kbps|PSNR|\n{}", each(TEST, "|<q>|<r>|<p>|\n"));
    let csv = format!("QP,kbps,PSNR\n{}", each(TEST, "<q>,<r>,<p>\n"));
    let log = format!("{HM_HEADINGS}{}", each(TEST, HM_FIGURES));
    let figures = "10    a    50.0000   29.0000   31.0000   31.0000   29.5000";
    for (text, line) in [
        (&latex, r"\sout{42} & \sout{50} & \sout{29} \\"),
        (&latex, r"42 & \st{\textbf{50}} & \textbf{\st{29}} \\"),
        (&latex, r"42 & $\cancel{50}$ & 29 \\"),
        (&markdown, "|~~42~~|~~50~~|**~~29~~**|"),
        (&markdown, "|42|<del>50</del>|<s>29</s>|"),
        (&csv, "~~42,50,29~~"),
        (&log, &format!("#{figures}")),
        (&log, &format!("% old run: {figures}")),
        (&log, &format!("// {figures}")),
        (&log, &format!("~~{figures}~~")),
    ] {
        reads(&lab, &format!("{text}{line}\n")).says("left out line 6");
    }
    for line in [r"\sout{42} & 50 & 29 \\", r"42 & \sout{50} 55 & 29 \\"] {
        lab.write("b", format!("{latex}{line}\n"))
            .refuses("bd anchor.csv b", "line 6");
    }
}

#[test]
fn other_numbers_in_a_log_get_a_notice() {
    let lab = furnished();
    for start in ["", "Input File : Quay.yuv\n"] {
        let log = each(TEST, &format!("{start}{HM_HEADINGS}{HM_FIGURES}"));
        for line in [
            "QP42 : 50.1 kb/s  29.9 dB",
            "QP : 42, 50 kb/s, 29 dB",
            "rate 50.1 Y-PSNR 29.9",
            "** 50.1 29.9",
        ] {
            reads(&lab, &format!("{log}{line}\n")).says(&format!("(`{line}`)"));
        }
        let chatter = "libavutil 57. 28.100\n[16.7%] 1/6 frames, 12.24 fps, 817.20 kb/s\n";
        assert!(!reads(&lab, &(log + chatter)).err.contains("left out"));
    }
}

#[test]
fn the_words_that_people_put_in_headings_are_known() {
    let lab = furnished();
    let rates = "rates,Bitrates,Encoding bitrate,Effective bitrate,Coding rate,Net bitrate,\
        Transmission rate,Global bitrate,Obtained rate,Image bpp,Encoder output bitrate,\
        Computed bitrate,Reported kbps,Sequence bitrate,Bitrate at 30fps,bitrate_sum";
    let psnrs = "PSNR (Y channel),PSNR Y component,PSNR Y (8 bit),Decoded PSNR,psnr_rec,psnrs,\
        PSNR (10-bit),Reconstruction PSNR,PSNR luma only,Y plane PSNR,Objective PSNR,PSNR_dec,\
        Image PSNR,PSNR on Y,validation_psnr,psnr_y_harmonic_mean";
    let rows = each(TEST, "<q>,<r>,<p>\n");
    for (rate, psnr) in rates.split(',').zip(psnrs.split(',')) {
        reads(&lab, &format!("QP,{rate},{psnr}\n{rows}"));
    }
    for headings in [
        "Decoded bytes,PSNR",
        "kbps,PSNR (U channel)",
        "kbps,Input PSNR",
    ] {
        lab.write("b", format!("QP,{headings}\n{rows}"))
            .refuses("bd anchor.csv b", "is known as the");
    }
}
