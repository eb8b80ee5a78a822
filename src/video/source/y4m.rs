//! Reads the header of a YUV4MPEG2 file.

use super::layout::Scan;
use super::reading::unreadable;
use super::{Layout, Properties};
use crate::error::{Error, Result, bad_input};
use crate::video::Rate;
use crate::video::clip::MAX_SIDE;
use crate::words::{self, pattern};
use std::fs::File;
use std::io::Read;
use std::path::Path;

const SIGNATURE: &str = "YUV4MPEG2";

pub struct Y4mHeader {
    pub properties: Properties,
    pub layout: Layout,
    /// Whether each frame ends with a plane of alpha.
    pub alpha: bool,
}

pub fn has_signature(path: &Path) -> Result<bool> {
    let mut head = Vec::new();
    let file = File::open(path).map_err(unreadable)?;
    let mut start = file.take(SIGNATURE.len() as u64);
    start.read_to_end(&mut head).map_err(unreadable)?;
    Ok(head == SIGNATURE.as_bytes())
}

/// From the first line.
pub fn parse(line: &str) -> Result<Y4mHeader> {
    let tags = Tags(line);
    let rate = tags.rate()?;
    let colour = tags.get("C").or(tags.get("XYSCSS="));
    let colour = colour.unwrap_or("420").to_lowercase();
    let layout =
        layout_of(&colour).ok_or_else(|| tags.wrong("C", "a format such as C420 or C422p10"))?;
    let alpha = colour.ends_with("alpha");
    let other_pixels = if alpha {
        Some(format!("{layout} with alpha"))
    } else {
        layout.if_other()
    };
    let properties = Properties {
        sides: (tags.side("W")?, tags.side("H")?),
        rate,
        other_pixels,
        full_range: tags.get("XCOLORRANGE=") == Some("FULL"),
        interlaced: matches!(tags.get("I"), Some("t" | "b" | "m")),
        ..Properties::default()
    };
    Ok(Y4mHeader {
        properties,
        layout,
        alpha,
    })
}

/// That of the frame after this line. A file with mixed frames marks each, as in `FRAME Itii`,
/// where the second letter says whether its fields are of two moments.
pub fn scan_of_frame(line: &str, is_file_interlaced: bool) -> Scan {
    let is_whole = matches!(Tags(line).get("I").map(str::as_bytes), Some([_, b'p', _]));
    if is_file_interlaced && !is_whole {
        Scan::Interlaced
    } else {
        Scan::Progressive
    }
}

fn layout_of(colour: &str) -> Option<Layout> {
    let parts = pattern!(
        r"^(?:(?<chroma>[0-9]{3})|mono)(?:jpeg|mpeg2|paldv|alpha|p?(?<bits>[0-9]{1,2}))?$"
    );
    Layout::from_parts(&parts.captures(colour)?)
}

/// A header's line. Each word after the signature is the name of a tag, run into its value.
struct Tags<'a>(&'a str);

impl Tags<'_> {
    fn get(&self, name: &str) -> Option<&str> {
        let mut words = self.0.split_whitespace().skip(1);
        words.find_map(|word| word.strip_prefix(name))
    }

    fn wrong(&self, name: &str, expected: &str) -> Error {
        let value = words::excerpt(self.get(name).unwrap_or_default());
        bad_input!("its Y4M header has `{name}{value}`, where {expected} should be")
    }

    fn side(&self, name: &str) -> Result<usize> {
        match self.get(name).map(str::parse) {
            Some(Ok(side @ 1..=MAX_SIDE)) => Ok(side),
            _ => Err(self.wrong(name, &format!("a side of 1 to {MAX_SIDE}"))),
        }
    }

    /// `F0:0` says that the rate is not known.
    fn rate(&self) -> Result<Option<Rate>> {
        let text = match self.get("F") {
            None | Some("0:0") => return Ok(None),
            Some(text) => text,
        };
        let (frames, seconds) = text.split_once(':').unwrap_or((text, "1"));
        match (frames.parse(), seconds.parse()) {
            (Ok(frames), Ok(seconds)) => Rate::new(frames, seconds).map(Some),
            _ => Err(self.wrong("F", "a rate such as F30:1")),
        }
    }
}
