//! What each line of an encoder's log says of its run.

use crate::words::pattern;
use indexmap::IndexMap;

/// x265 gives no PSNR of the luma for a whole run.
pub const GLOBAL_PSNR: &str = "Global PSNR (YUV)";
pub const LUMA_PSNR: &str = "Y-PSNR";
pub const RATE: &str = "Bitrate (kbps)";
const FRAMES: &str = "Total Frames";
/// Whatever stands before a run's figures, such as the name of the file that `grep` found them in.
pub const PREFIX: &str = "Prefix";
pub const SEQUENCE: &str = "Sequence";
pub const QP: &str = "QP";
/// What HM prints after its rate, unless its headings say otherwise.
pub const USUAL_FIGURES: [&str; 4] = [LUMA_PSNR, "U-PSNR", "V-PSNR", "YUV-PSNR"];

/// What a line says of a run, by the headings of the table.
pub type RunFacts<'a> = IndexMap<&'a str, &'a str>;

/// The facts on a line that names them.
pub fn named_facts(line: &str) -> RunFacts<'_> {
    // HM's preamble, and FFmpeg's.
    let preamble = pattern!(
        r"^\s*(QP\s+: +(?<qp>\S+)\s*($|\()|Input(\s+File\s+:| #0, .* from) +'?(.*[/\\])?(?<clip>.*?)(':)?\s*$)"
    );
    let x264 = pattern!(
        r"^((?<prefix>[^\s,;]*):)?(.*\]:? )?(PSNR Mean Y:(?<luma>\S+) .*)?kb/s:(?<rate>\d\S*)"
    );
    // x264 counts its frames in the same words, on a line after its rate.
    let x265 = pattern!(
        r#"(?x) ^(?<prefix>[^,;"\#]*?) :? encoded\ (?<frames>\d+)\ frames
        (, | \ in\ .*,\ (?<rate>\S+)\ kb/s (.*Global\ PSNR:\ (?<global>[^\s,]+))?)"#
    );
    let svt_av1 = pattern!(
        r"(?x) ^\s* ( (?<frames>\d+) \s+ \S+\ fps \s+ \d+ \s+ (?<rate>\S+)\ kbps
        | (\d+\s+)? [\d.]+ \s+ (?<luma>\S+)\ dB\s.*\| )"
    );
    let patterns = [preamble, x264, x265, svt_av1];
    let found = patterns.iter().find_map(|pattern| pattern.captures(line));
    let groups = ["frames", "rate", "luma", "global", "qp", "clip", "prefix"];
    let headings = [FRAMES, RATE, LUMA_PSNR, GLOBAL_PSNR, QP, SEQUENCE, PREFIX];
    let fact = |(heading, group)| Some((heading, found.as_ref()?.name(group)?.as_str()));
    headings.into_iter().zip(groups).filter_map(fact).collect()
}

/// A line of HM's figures, as in `10  a  572.8000  32.6162`, with `headings` for those after the
/// rate. VTM, ECM and VVenC print the same.
pub fn hm_facts<'a>(line: &'a str, headings: &[&'a str]) -> Option<RunFacts<'a>> {
    let figures = pattern!(r"^(|.*?\s)\s*(\d+\s+[a-w]\s+(?:\d+(?:\.\d+)?|-?nan\S*)(?:\s+\S+)*)$");
    let (_, [prefix, figures]) = figures.captures(line.trim())?.extract();
    let headings = [FRAMES, "", RATE].iter().chain(headings).copied();
    let facts = headings.zip(figures.split_whitespace());
    let prefix = prefix.trim().trim_end_matches([':', '-']);
    Some(facts.chain([(PREFIX, prefix)]).collect())
}

/// The headings that follow HM's `Total Frames | Bitrate`.
pub fn hm_headings(line: &str) -> Option<Vec<&str>> {
    let headings = pattern!(r"Total Frames\s*\|\s*Bitrate((?:\s+\S*(?:PSNR|MSE|SSIM)\S*)*)");
    let (_, [headings]) = headings.captures(line)?.extract();
    Some(headings.split_whitespace().collect())
}

/// Whether an encoder is known to print such a line.
pub fn is_printed(line: &str) -> bool {
    let printed = pattern!(
        r"(?x) SUMMARY | [IPB]\ Slices | Total\ (Frames|Time) | RVM: | Bytes\ (written|for) | POC\ +\d
        | LayerId | (started|finished)\ @ | Encoder\ Version | CFG: | Average\ PSNR | Memory\ Usage
        | \[(info|warn|warning)\] | \[\w+\ @ | \x08 | ^\W*$ | ^frame= | \d\ frames[,:].*\ fps
        | ^\s*(ffmpeg\ version|built\ with|configuration:|lib[a-z]+\ |Duration:|Stream\ \#|video:)"
    );
    printed.is_match(line)
}

/// Whether it has the form of a setting or a measurement, which is no title.
pub fn is_statement(line: &str) -> bool {
    pattern!(r"-W?PSNR|kb/s| : |:\s+[\d.]+ \pL|^\s*\*\*").is_match(line)
}

/// Whether it has two numbers, and one of them is written as a PSNR is.
pub fn may_be_point(line: &str) -> bool {
    let has_psnr = pattern!(r"(^|[^\w.])\d\d([.,]\d| ?dB)").is_match(line);
    has_psnr && pattern!(r"\b\d[\d.]*").find_iter(line).count() >= 2
}

/// Whether it is a comment or struck out. A label such as `#1 Quay` is neither.
pub fn is_withdrawn(line: &str) -> bool {
    let is_label = pattern!(r"^\s*#\d+:?\s+(\pL\pL|\d+\s+a\s)").is_match(line);
    pattern!(r#"^[\s"]*(#|%|//|--\s|;|<!--|/\*)|~~"#).is_match(line) && !is_label
}
