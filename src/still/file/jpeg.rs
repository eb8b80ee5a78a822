//! Checks that a JPEG file is whole. The decoder fills what one lacks with grey, and says nothing.
//!
//! The markers are those of ITU-T T.81, Table B.1.

use super::DecodingFault;
use super::restarts::ScanPlan;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::options::DecoderOptions;

const START_OF_IMAGE: [u8; 2] = [0xff, 0xd8];
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
const START_OF_SCAN: u8 = 0xda;
/// Any bytes but 0xff and 0 would do.
const FILLER: [u8; 8] = [0xa5; 8];

/// A JPEG without the padding between its segments, and without whatever follows its end.
pub struct Stream {
    bytes: Vec<u8>,
    /// Where the data of its last scan ends.
    end_of_data: usize,
    /// Whether it has its end marker, and each scan has all its intervals.
    seems_whole: bool,
}

impl Stream {
    /// A file that is cut short is kept as far as it goes, so that its header can be read.
    pub fn parse(file: &[u8]) -> Result<Self, DecodingFault> {
        let mut rest = file
            .strip_prefix(&START_OF_IMAGE)
            .ok_or("it does not start as a JPEG does")?;
        let mut bytes = START_OF_IMAGE.to_vec();
        let mut end_of_data = 0;
        let mut has_end = false;
        let mut plan = ScanPlan::default();
        let mut lacks_intervals = false;
        while let Some(at) = next_marker(rest) {
            rest = &rest[at..];
            if rest.starts_with(&END_OF_IMAGE) {
                bytes.extend(END_OF_IMAGE);
                has_end = true;
                break;
            }
            if rest.starts_with(&START_OF_IMAGE) {
                return Err("it is damaged: a second picture starts within the first".into());
            }
            let Some(segment) = segment(rest) else { break };
            check_process(segment)?;
            plan.note(segment);
            bytes.extend(segment);
            rest = &rest[segment.len()..];

            if segment[1] == START_OF_SCAN {
                let (data, after) = rest.split_at(next_marker(rest).unwrap_or(rest.len()));
                lacks_intervals |= plan.lacks_intervals(segment, data);
                let is_last = after.starts_with(&END_OF_IMAGE);
                bytes.extend(without_padding(data, is_last));
                end_of_data = bytes.len();
                rest = after;
            }
        }
        Ok(Self {
            bytes,
            end_of_data,
            seems_whole: has_end && !lacks_intervals,
        })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn check_whole(&self) -> Result<(), DecodingFault> {
        if !self.seems_whole {
            return Err("it is cut short".into());
        }
        let pixels = decode_strictly(&self.bytes)?;
        // Even the strict decoder makes up data that is missing before the end marker. If none is
        // missing, it never reads what we put after the data.
        let (data, end) = self.bytes.split_at(self.end_of_data);
        let lengthened = decode_strictly(&[data, &FILLER, end].concat());
        if !lengthened.is_ok_and(|other| other == pixels) {
            return Err("it is damaged or cut short: its data ends before its last row".into());
        }
        Ok(())
    }
}

/// Passes over fill bytes, and over the stuffed zeros and restart markers within a scan's data.
fn next_marker(bytes: &[u8]) -> Option<usize> {
    memchr::memchr_iter(0xff, bytes).find(|&at| {
        let code = bytes.get(at + 1);
        !matches!(code, None | Some(0x00 | 0x01 | 0xd0..=0xd7 | 0xff))
    })
}

/// A scan's data without the fill bytes after it.
///
/// Between scans the decoder also stumbles on zeros. Those that were data are not missed, since it
/// reads zeros past the end of a scan. The last scan keeps its own, to show that it is whole.
fn without_padding(mut data: &[u8], is_last: bool) -> &[u8] {
    while let [before @ .., 0xff] = data {
        data = before;
    }
    while let [before @ .., 0] = data
        && !is_last
        && !before.ends_with(&[0xff])
    {
        data = before;
    }
    data
}

/// The marker at the start of `bytes`, with its length and its content.
fn segment(bytes: &[u8]) -> Option<&[u8]> {
    let length = u16::from_be_bytes([*bytes.get(2)?, *bytes.get(3)?]);
    bytes.get(..2 + usize::from(length))
}

/// The decoder would call these kinds of JPEG damaged.
fn check_process(segment: &[u8]) -> Result<(), DecodingFault> {
    let kind = match (segment[1], segment.get(4)) {
        (0xc0..=0xc2, Some(12)) => "12-bit",
        (0xc3, _) => "lossless",
        (0xc5..=0xc7, _) => "hierarchical",
        (0xc9..=0xcb | 0xcd..=0xcf, _) => "arithmetic-coded",
        (0xf7, _) => "LS",
        _ => return Ok(()),
    };
    Err(
        format!("its kind of JPEG is {kind}, and only 8-bit baseline and progressive are read")
            .into(),
    )
}

fn decode_strictly(bytes: &[u8]) -> Result<Vec<u8>, DecodingFault> {
    let strict = DecoderOptions::default()
        .set_strict_mode(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let decoded = JpegDecoder::new_with_options(std::io::Cursor::new(bytes), strict).decode();
    decoded.map_err(|error| {
        let why = error.to_string();
        format!("it is damaged or cut short ({})", why.trim()).into()
    })
}
