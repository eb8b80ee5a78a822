//! What a heading says of its column. Case, punctuation and the order of words do not matter.
//!
//! A heading is *known* only if each of its words is. One that merely has `rate` or `PSNR` among
//! other words is a candidate, which the user is asked about.

use super::numbers::has_digit;
use super::units::{RateQuantity, Unit};
use crate::words::{self, pattern};
use std::fmt;
use unicode_normalization::UnicodeNormalization;

const RATE: &str =
    "rate bitrate br débit taux taxa tasa datenrate битрейт 码率 平均码率 比特率 ビットレート";
/// Beside a target, one of these may be the whole heading of the rate.
const ACTUAL: &str = "actual achieved measured";
const SIZE: &str = "size filesize";
pub const LUMA: &str = "y luma";
/// These may stand beside the name of a rate or a PSNR, and leave it what it is.
const NEUTRAL: &str = "avg avgy ave average mean total overall all in of per frame frames value \
    score file stream bitstream video real final resulting estimated est out output coded enc encoded \
    compressed recon entropy quality distortion luminance grey gray r k kb bits db дб кбит с de \
    binaire moyen média media médio medio mittlere 平均 uparrow downarrow anchor ref reference \
    baseline test val eval proposed ours hm vtm h 264 265 avc hevc vvc jpeg";
/// So may these, but beside a size they may mean that of the raw picture.
const QUALIFIERS: &str = "dec decoded decoder decompressed rec reconstructed reconstruction \
    encoder encoding coding codec transmission transmitted effective net global sum obtained \
    observed achievable computed calculated reported result objective harmonic arithmetic channel \
    component comp plane only sequence seq clip image img picture on for at validation testing";
/// With one of these, a rate may be the speed of some work.
const WORK: &str = "enc encoder encoding coding codec dec decoded decoder decompressed rec recon \
    reconstruction channel transmission";
/// These are measures, but neither a rate nor a PSNR.
const OTHER_MEASURES: &str = "ssim msssim vmaf mse lpips";
/// What the encoder was asked for, rather than what it gave.
const TARGET: &str = "target nominal requested max maximum min minimum";
/// With one of these, a column is a difference, an index, or of one type of frame.
const NO_MEASURE: &str = "bd delta diff saving savings reduction std id idx index i p b";
/// With one of these, a rate is not the stream's.
const ANOTHER_RATE: &str = "psnr fps control mode factor point learning sample sampling \
    compression error ratio throughput speed";
/// With one of these, a PSNR is of other channels or another metric.
const ANOTHER_PSNR: &str = "u v cb cr uv chroma yuv yuv420 ycbcr rgb r g global overall hvs hvsm \
    x w ws s a min max gain loss";
const SETTING: &str =
    "qp qps qpi qpislice q crf cq qindex quantizer quantiser lambda lmbda quality";
const SEQUENCE: &str = "sequence sequences seq clip clips video image picture dataset content";
const GROUP: &str = "name config configuration cfg testcfg profile preset codec encoder transform \
    method model input source file filename label";
const REMARK: &str = "note notes comment comments remark remarks status date time timestamp host \
    machine node user version commit md5 hash";

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    /// A candidate for the rate.
    Rate,
    /// A candidate for the luma's PSNR.
    Psnr,
    /// The size of the stream, in no unit that we can tell.
    Size,
    /// What moves a point along its curve, such as the QP.
    Setting,
    Frames,
    Sequence,
    /// A configuration, or whatever else curves may differ in.
    Group,
    Remark,
    Unknown,
}

/// A heading has a meaning if it has a word of the first list, and only words of the lists.
const MEANINGS: [(Meaning, &[&str]); 7] = [
    (Meaning::Rate, &[ACTUAL]),
    (Meaning::Psnr, &["db", LUMA]),
    (Meaning::Size, &[SIZE, NEUTRAL, ACTUAL]),
    (Meaning::Setting, &[SETTING, "base value slice"]),
    (Meaning::Frames, &["frames", "total num number of encoded"]),
    (Meaning::Sequence, &[SEQUENCE, GROUP, "test id no"]),
    (Meaning::Group, &[GROUP, "test id no"]),
];

#[derive(Clone)]
pub struct SheetColumn {
    /// Counted from 0.
    pub at: usize,
    pub heading: String,
    /// Those of the heading, in lower case and without the unit.
    pub words: Vec<String>,
    pub unit: Option<Unit>,
}

impl SheetColumn {
    pub fn new(at: usize, heading: &str) -> Self {
        let text = heading.replace('_', " ");
        let text = text.replace(['%', '∆', 'Δ', 'δ'], " delta ");
        let text = pattern!(r"(?i)(rate|psnr|bpp)s\b").replace_all(&text, "$1");
        // A depth is one word, and no unit.
        let text = pattern!(r"(?i)\b(8|1[026])[ -]?bits?\b").replace_all(&text, "${1}bit");
        // Words may be run together, as in `AvgBitrateInKbps` and `YPSNR`.
        let text = pattern!(r"(?i)(bit|data)[ -]?rate(in)?").replace_all(&text, " bitrate ");
        let key_word =
            pattern!(r"(?i)(?:(psnr)(y|luma)?|\b(average|avg|mean)?(rate|size|bpp))(?:in)?");
        let mut text = key_word.replace_all(&text, " $1 $2 $3 $4 ").into_owned();
        let unit = Unit::within(&text).map(|(unit, place)| {
            text.replace_range(place, " ");
            unit
        });
        Self {
            at,
            heading: heading.to_owned(),
            words: words_of(&text),
            unit,
        }
    }

    pub fn meaning(&self) -> Meaning {
        let has_unit_of_rate = self.unit.as_ref().is_some_and(|unit| match unit.quantity {
            RateQuantity::PerSecond | RateQuantity::PerPixel => true,
            RateQuantity::Size | RateQuantity::RoughSize => self.is_known_beside(&[]),
        });
        let is_frame_rate = self.has(&["frame frames"]) && self.unit.is_none();
        let is_another_rate = is_frame_rate || self.has(&[NO_MEASURE, ANOTHER_RATE]);
        match MEANINGS.iter().find(|(_, lists)| self.is_made_of(lists)) {
            // A sentence about a column is no heading.
            _ if self.words.len() > 5 || self.has(&["the"]) => Meaning::Unknown,
            _ if (self.has(&[RATE]) || has_unit_of_rate) && !is_another_rate => Meaning::Rate,
            _ if self.has(&["psnr"]) && !self.is_another_psnr() => Meaning::Psnr,
            Some((meaning, _)) => *meaning,
            None if self.has(&[REMARK]) => Meaning::Remark,
            None => Meaning::Unknown,
        }
    }

    pub fn has(&self, lists: &[&str]) -> bool {
        self.words.iter().any(|word| is_in(lists, word))
    }

    fn is_made_of(&self, lists: &[&str]) -> bool {
        self.has(&lists[..1]) && self.words.iter().all(|word| is_in(lists, word))
    }

    /// Whether each word of a candidate is known. One that only names a codec counts too: it has
    /// letters and digits, or the rate and the PSNR share it, as in `Loeffler kbps,Loeffler PSNR`.
    pub fn is_known_beside(&self, partners: &[&Self]) -> bool {
        let is_size = !self.is_bit_rate() && !self.has_unit("bpp");
        let is_known = |word: &String| {
            is_in(&[RATE, ACTUAL, SIZE, LUMA, NEUTRAL, "psnr"], word)
                || is_in(&[QUALIFIERS], word) && !is_size
                || has_digit(word) && word.contains(char::is_alphabetic)
                || partners.iter().any(|other| other.words.contains(word))
        };
        let is_speed = self.may_be_speed() && self.has_unit("B/s") && self.has(&[WORK]);
        !self.has(&[TARGET]) && !is_speed && self.words.iter().all(is_known)
    }

    /// Whether its unit shows that it counts bits, whatever language its other words are in.
    pub fn is_known_by_unit(&self) -> bool {
        !self.has(&[TARGET]) && (self.has_unit("bps") || self.has_unit("bpp"))
    }

    /// With any prefix.
    fn has_unit(&self, name: &str) -> bool {
        self.unit.iter().any(|unit| unit.name.ends_with(name))
    }

    /// Whether a rate may tell how fast a codec works, as `MB/s` and `Encoding rate` may.
    pub fn may_be_speed(&self) -> bool {
        let is_of_stream = pattern!(r"(?i:bit[ _-]?rate|kbps)|[kK]b").is_match(&self.heading);
        self.is_bit_rate() && !is_of_stream && (self.has_unit("B/s") || self.has(&[WORK]))
    }

    /// Whether it is a rate in time, as opposed to a size or a density.
    pub fn is_bit_rate(&self) -> bool {
        let quantity = self.unit.as_ref().map(|unit| unit.quantity);
        quantity.is_none_or(|quantity| quantity == RateQuantity::PerSecond)
    }

    pub fn is_another_psnr(&self) -> bool {
        self.has(&[NO_MEASURE, ANOTHER_PSNR])
    }

    pub fn may_be_any_measure(&self) -> bool {
        matches!(self.meaning(), Meaning::Unknown | Meaning::Size)
            && !self.has(&[NO_MEASURE, ANOTHER_PSNR, OTHER_MEASURES])
    }

    /// Whether it only completes the heading above it, as `kbps` or `Y` does.
    pub fn is_subheading(&self) -> bool {
        self.unit.is_some() && self.words.is_empty() || self.is_made_of(&["db y luma"])
    }
}

/// Such as "column 2 (`kbps`)".
impl fmt::Display for SheetColumn {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match words::excerpt(&self.heading).as_str() {
            "" => write!(formatter, "column {}", self.at + 1),
            heading => write!(formatter, "column {} (`{heading}`)", self.at + 1),
        }
    }
}

pub fn columns_of(headings: &[String]) -> Vec<SheetColumn> {
    let column = |at: usize| SheetColumn::new(at, &headings[at]);
    (0..headings.len()).map(column).collect()
}

/// In lower case, and with each accent in the one form in which all names are compared.
pub fn folded(text: &str) -> String {
    text.nfkc().collect::<String>().to_lowercase()
}

pub fn words_of(text: &str) -> Vec<String> {
    let text = folded(text).replace(|mark: char| !mark.is_alphanumeric(), " ");
    text.split_whitespace().map(str::to_owned).collect()
}

/// Whether a word is in any of some lists that spaces separate.
pub fn is_in(lists: &[&str], word: &str) -> bool {
    let mut known = lists.iter().flat_map(|list| list.split(' '));
    known.any(|known| known == word)
}
