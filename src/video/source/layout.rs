//! Describes planar frames of any chroma format and depth, and converts them to 8-bit 4:2:0.

use crate::error::{Error, Result, bad_input};
use crate::words::{self, pattern};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// Each format's name, and how many pixels across and down share a chroma sample.
const CHROMA: [(&str, (usize, usize)); 6] = [
    ("420", (2, 2)),
    ("422", (2, 1)),
    ("444", (1, 1)),
    ("411", (4, 1)),
    ("440", (1, 2)),
    ("410", (4, 4)),
];
const GREY: &str = "400";

/// Samples of more than 8 bits take two bytes, the low one first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String", into = "String")]
#[schemars(with = "String")]
pub struct Layout {
    /// `None` for grey.
    sharing: Option<(usize, usize)>,
    bits: u32,
}

/// When the rows of a frame were taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Scan {
    #[default]
    Progressive,
    /// The even rows and the odd rows are two fields, of different moments.
    Interlaced,
}

impl Scan {
    /// The rows of one field are so far apart.
    fn fields(self) -> usize {
        match self {
            Self::Progressive => 1,
            Self::Interlaced => 2,
        }
    }
}

impl Layout {
    pub const PLAIN: Self = Self {
        sharing: Some((2, 2)),
        bits: 8,
    };

    /// `chroma` is such as `420`, and `400` for grey.
    pub fn new(chroma: &str, bits: u32) -> Option<Self> {
        if !(8..=16).contains(&bits) {
            return None;
        }
        let sharing = if chroma == GREY {
            None
        } else {
            let &(_, sharing) = CHROMA.iter().find(|(name, _)| *name == chroma)?;
            Some(sharing)
        };
        Some(Self { sharing, bits })
    }

    /// From a match with the groups `chroma` and `bits`. Without them it is grey, and of 8 bits.
    pub(super) fn from_parts(parts: &regex::Captures) -> Option<Self> {
        let chroma = parts.name("chroma").map_or(GREY, |found| found.as_str());
        let bits = parts.name("bits").map_or("8", |found| found.as_str());
        Self::new(chroma, bits.parse().ok()?)
    }

    /// The same depth, with one of the chroma formats that [`Self::new`] takes.
    pub(super) fn with_chroma(self, chroma: &str) -> Self {
        Self::new(chroma, self.bits).expect("the chroma format is known")
    }

    pub fn bits(self) -> u32 {
        self.bits
    }

    pub fn sample_bytes(self) -> usize {
        self.bits.div_ceil(8) as usize
    }

    /// The width and height of each plane.
    pub fn planes(self, (width, height): (usize, usize)) -> Vec<(usize, usize)> {
        let luma = (width, height);
        let Some((across, down)) = self.sharing else {
            return vec![luma];
        };
        let chroma = (width.div_ceil(across), height.div_ceil(down));
        vec![luma, chroma, chroma]
    }

    pub fn frame_bytes(self, sides: (usize, usize)) -> usize {
        self.planes(sides)
            .iter()
            .map(|(width, height)| width * height * self.sample_bytes())
            .sum()
    }

    /// Its name, unless it is [`Self::PLAIN`].
    pub fn if_other(self) -> Option<String> {
        (self != Self::PLAIN).then(|| self.to_string())
    }

    pub(super) fn samples(self, bytes: &[u8]) -> Vec<u32> {
        if self.sample_bytes() == 1 {
            return bytes.iter().map(|&byte| byte.into()).collect();
        }
        let (pairs, _) = bytes.as_chunks();
        let samples = pairs.iter().map(|&pair| u16::from_le_bytes(pair).into());
        samples.collect()
    }

    pub(super) fn check_range(self, samples: &[u32]) -> Result<()> {
        match samples.iter().find(|&sample| sample >> self.bits != 0) {
            Some(sample) => Err(bad_input!(
                "it has the sample {sample}, so it is not {self}"
            )),
            None => Ok(()),
        }
    }

    /// Extra bits are rounded off, as HM does, and chroma is the mean over each 2×2 pixels of
    /// a field. The range stays.
    pub fn to_plain(self, frame: Vec<u8>, sides: (usize, usize), scan: Scan) -> Result<Vec<u8>> {
        if self == Self::PLAIN {
            return Ok(frame);
        }
        let samples = self.samples(&frame);
        self.check_range(&samples)?;
        let (width, height) = sides;
        let extra_bits = self.bits - 8;
        let (luma, chroma) = samples.split_at(width * height);
        let mut plain = Vec::new();
        plain.extend(luma.iter().map(|&sample| rounded(sample, extra_bits)));
        if let Some(sharing) = self.sharing {
            for plane in chroma.chunks_exact(chroma.len() / 2) {
                let sums = sums_of_four(plane, sides, sharing, scan);
                // Two more bits divide each sum by four.
                plain.extend(sums.iter().map(|&sum| rounded(sum, extra_bits + 2)));
            }
        }
        // A grey clip gets neutral chroma.
        plain.resize(Self::PLAIN.frame_bytes(sides), 128);
        Ok(plain)
    }
}

/// Rounds off the last `places` bits.
fn rounded(value: u32, places: u32) -> u8 {
    let half = 1 << places >> 1;
    ((value + half) >> places).min(255) as u8
}

/// The sum of a chroma plane over each 2×2 pixels of a field. An odd side repeats its last pixel.
///
/// The rows of chroma belong to the fields in turn, as those of luma do.
fn sums_of_four(
    plane: &[u32],
    (width, height): (usize, usize),
    (across, down): (usize, usize),
    scan: Scan,
) -> Vec<u32> {
    let fields = scan.fields();
    let at = |x: usize, y: usize| {
        let row = y / fields / down * fields + y % fields;
        let column = x.min(width - 1) / across;
        plane[row.min(height.div_ceil(down) - 1) * width.div_ceil(across) + column]
    };
    let mut sums = Vec::new();
    for row in 0..height.div_ceil(2) {
        let upper = row / fields * 2 * fields + row % fields;
        let lower = if upper + fields < height {
            upper + fields
        } else {
            upper
        };
        for x in (0..width).step_by(2) {
            sums.push(at(x, upper) + at(x + 1, upper) + at(x, lower) + at(x + 1, lower));
        }
    }
    sums
}

/// FFmpeg's names.
impl FromStr for Layout {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = pattern!(r"^(?:yuvj?(?<chroma>[0-9]{3})p|gray)(?:(?<bits>[0-9]{1,2})(?:le)?)?$");
        let parts = name.captures(text);
        let layout = parts.as_ref().and_then(Self::from_parts);
        layout.ok_or_else(|| {
            bad_input!(
                "`{}` is not a planar format such as yuv420p, yuv422p10le or gray; convert a \
                 packed or interleaved clip to Y4M",
                words::excerpt(text)
            )
        })
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut formats = CHROMA.iter();
        match formats.find(|(_, sharing)| Some(*sharing) == self.sharing) {
            Some((name, _)) => write!(formatter, "yuv{name}p")?,
            None => write!(formatter, "gray")?,
        }
        if self.bits != 8 {
            write!(formatter, "{}le", self.bits)?;
        }
        Ok(())
    }
}

crate::video::clip::stored_as_text!(Layout);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_odd_side_repeats_its_last_chroma() {
        let plain = |layout: &str, sides: (usize, usize), chroma: &[u8]| {
            let layout: Layout = layout.parse().unwrap();
            let luma = sides.0 * sides.1;
            let frame = [&vec![0; luma], chroma, chroma].concat();
            assert_eq!(frame.len(), layout.frame_bytes(sides));
            layout
                .to_plain(frame, sides, Scan::Progressive)
                .unwrap()
                .split_off(luma)
        };
        assert_eq!(
            plain("yuv444p", (3, 3), &[0, 4, 20, 8, 12, 40, 50, 70, 90]),
            [6, 30, 60, 90].repeat(2)
        );
        assert_eq!(
            plain("yuv411p", (6, 2), &[10, 20, 30, 60]),
            [20, 20, 40].repeat(2)
        );
    }

    #[test]
    fn no_row_of_chroma_takes_from_the_other_field() {
        for (layout, rows, expected) in [
            ("yuv422p", &[10, 200, 20, 220, 30, 240][..], [15, 210, 30]),
            ("yuv411p", &[10, 200, 20, 220, 30, 240], [15, 210, 30]),
            ("yuv440p", &[10, 10, 200, 200, 30, 30], [10, 200, 30]),
        ] {
            let layout: Layout = layout.parse().unwrap();
            let frame = [&[0; 12], rows, rows].concat();
            let plain = layout.to_plain(frame, (2, 6), Scan::Interlaced).unwrap();
            assert_eq!(plain[12..], expected.repeat(2), "{layout}");
        }
    }
}
