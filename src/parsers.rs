//! Each parser that is ours, on any text, with what must hold of its result. The fuzz targets and a
//! seeded test call these.
//!
//! Each function panics if its property fails. It returns whether the text was read, since a text
//! that is refused puts the property to no test.

use crate::catalogue::pasted::{self, Pasted};
use crate::curve_file::{self, ColumnChoice};
use crate::hardware::vivado_reports::{self, ReportText};
use crate::transform::RationalMatrix;
use crate::video::encoders::hm::log::{self, HmLog};
use crate::video::source::{name, y4m};

/// A matrix that is read is read the same from its own printed form.
pub fn matrix(text: &str) -> bool {
    let Ok(Pasted { matrix, .. }) = pasted::parse(text) else {
        return false;
    };
    let again = RationalMatrix::try_from(matrix.to_string());
    assert_eq!(again.ok(), Some(matrix));
    true
}

/// There is at most one point for each line, and at least one on each curve. Each rate has a
/// logarithm, and each label names every curve.
pub fn curve_file(text: &str) -> bool {
    let Ok(sheet) = curve_file::parse(text, &ColumnChoice::default(), &mut Vec::new()) else {
        return false;
    };
    let curves = sheet.curves;
    let points = sheet.rows.points_of(&curves.concat());
    assert!(curves.iter().all(|curve| !curve.is_empty()));
    assert!((1..=text.lines().count()).contains(&points.len()));
    assert!(points.iter().all(|point| point.rate.ln().is_finite()));
    for label in sheet.labels {
        assert_eq!(label.values.len(), curves.len());
    }
    true
}

/// A name allows at least one pixel format. A name that spells out the size and one of those
/// formats is read as just that.
pub fn clip_name(text: &str) -> bool {
    let read = name::parse(text);
    assert!(text.starts_with(&read.title));
    assert!(!read.marks.layouts.is_empty());
    let Some((width, height)) = read.sides else {
        return false;
    };
    for layout in read.marks.layouts {
        let again = name::parse(&format!("clip_{width:02}x{height:02}_30_{layout}"));
        assert_eq!(again.sides, read.sides);
        assert_eq!(again.marks.layouts, [layout]);
    }
    true
}

/// A header that is read describes frames that hold something. Its size and its rate are read the
/// same from a header that has nothing else.
pub fn y4m_header(text: &str) -> bool {
    let Ok(header) = y4m::parse(text) else {
        return false;
    };
    let read = header.properties;
    assert!(header.layout.frame_bytes(read.sides) > 0);

    let (width, height) = read.sides;
    let rate = match read.rate {
        Some(rate) => rate.to_string().replace('/', ":"),
        None => "0:0".to_owned(),
    };
    let again = y4m::parse(&format!("YUV4MPEG2 F{rate} H{height} W{width}")).unwrap();
    assert_eq!(again.properties.sides, read.sides);
    assert_eq!(again.properties.rate, read.rate);
    true
}

/// A log that is read is read the same once it is printed as HM prints it. It is refused without
/// its end, and for a stream of another length. Its account has the frames in display order.
pub fn hm_log(text: &str) -> bool {
    let Ok(read) = log::parse(text) else {
        return false;
    };
    let again = log::parse(&as_hm_prints(&read)).unwrap();
    assert_same(&again, &read);

    let end = text.find("Bytes written to file:").unwrap();
    assert!(log::parse(&text[..end]).is_err());
    let bytes = read.bytes_written as usize;
    assert!(read.account_for(bytes.wrapping_add(1)).is_err());
    assert!(read.account_for(bytes.wrapping_sub(1)).is_err());

    let account = read.account_for(bytes).unwrap();
    for (coded_at, frame) in read.frames.iter().enumerate() {
        let others = read.frames.iter().enumerate();
        let shown_before = others.filter(|&(at, other)| (other.poc, at) < (frame.poc, coded_at));
        assert_same(&account.psnrs[shown_before.count()], &frame.psnr);
    }
    true
}

fn as_hm_prints(log: &HmLog) -> String {
    let mut text = "HM software: Encoder Version [16.26]\n".to_owned();
    for frame in &log.frames {
        text += &format!(
            "POC {:4} TId: 0 ( B-SLICE, nQP 33 QP 33 ) {:10} bits [Y {} dB  U {} dB  V {} dB]\n",
            frame.poc, frame.bits, frame.psnr.y, frame.psnr.u, frame.psnr.v
        );
    }
    text += "SUMMARY ---\n\tTotal Frames |   Bitrate     Y-PSNR\n";
    text += &format!("\t{:9}    a {} {}\n", log.frames.len(), log.rate, log.psnr);
    text + &format!("Bytes written to file: {} (0 kbps)\n", log.bytes_written)
}

/// Compares printed forms, so that a NaN equals itself.
fn assert_same<T: std::fmt::Debug>(found: &T, expected: &T) {
    assert_eq!(format!("{found:?}"), format!("{expected:?}"));
}

/// The text stands for all three reports. A clock rate never comes without a slack, and the slack
/// and the powers are finite.
pub fn vivado_report(text: &str) -> bool {
    let report = ReportText {
        name: String::new(),
        text: text.to_owned(),
    };
    let Ok(figures) = vivado_reports::parse(&report, &report, Some(&report)) else {
        return false;
    };
    assert!(figures.slack_ns.is_some() || figures.clocks_mhz.is_empty());
    let power = figures.power;
    let numbers = [
        figures.slack_ns,
        power.total_w,
        power.dynamic_w,
        power.static_w,
    ];
    assert!(numbers.into_iter().flatten().all(f64::is_finite));
    true
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::{Index, select};
    use proptest::test_runner::{Config, RngSeed, TestRunner};
    use std::cell::Cell;

    const CASES: u32 = 2000;
    const PIECES: [&str; 24] = [
        "",
        "\n",
        " ",
        "\t",
        ",",
        ";",
        ".",
        "-",
        "−",
        "0",
        "99999999999999999999",
        "e9",
        "/",
        "[",
        "]",
        "{",
        "}",
        "\"",
        "=",
        "\\\\",
        "|",
        "é",
        "NaN",
        "18446744073709551615",
    ];

    /// Each seed of the fuzzer, with up to five stretches replaced.
    fn survives(target: &str, parser: fn(&str) -> bool) {
        let seeds = crate::files::list(format!("fuzz/seeds/{target}").as_ref()).unwrap();
        let seeds: Vec<String> = seeds
            .iter()
            .map(|path| std::fs::read_to_string(path).unwrap())
            .collect();
        let edits = prop::collection::vec((any::<Index>(), 0..4usize, select(&PIECES[..])), 0..=5);
        let config = Config {
            cases: CASES,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Config::default()
        };
        let damaged_but_read = Cell::new(0);
        let outcome = TestRunner::new(config).run(&(select(seeds), edits), |(seed, edits)| {
            let mut text = seed.clone();
            for (place, length, piece) in edits {
                let start = text.floor_char_boundary(place.index(text.len() + 1));
                let end = text.floor_char_boundary(start + length);
                text.replace_range(start..end, piece);
            }
            let was_read = parser(&text);
            if was_read && text != seed {
                damaged_but_read.set(damaged_but_read.get() + 1);
            }
            Ok(())
        });
        assert!(outcome.is_ok(), "{target}: {outcome:?}");
        // A property is tried only on what is read, so a parser that refused all would pass.
        let tried = damaged_but_read.get();
        assert!(tried >= CASES / 50, "{target}: only {tried} were read");
    }

    #[test]
    fn every_parser_keeps_its_property_on_a_damaged_file() {
        survives("matrix", super::matrix);
        survives("curve_file", super::curve_file);
        survives("clip_name", super::clip_name);
        survives("y4m_header", super::y4m_header);
        survives("hm_log", super::hm_log);
        survives("vivado_report", super::vivado_report);
    }
}
