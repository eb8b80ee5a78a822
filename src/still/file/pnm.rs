//! Finds where the pixels of a binary PNM file start.
//!
//! The format ends its header with exactly one byte of white space. Some programs write more, such
//! as CR LF, and the decoder would take the rest for pixels, which shifts every row.

use super::DecodingFault;
use image::ImageDecoder;
use image::codecs::pnm::{PnmDecoder, PnmSubtype, SampleEncoding};
use std::io::Cursor;

const LONG_HEADER: &str = "The white space or comment after the header is not taken for pixels";
const SPARE_BYTES: &str = "Warning: there are more bytes than pixels, and the last are ignored";
const CHANGED_AS_TEXT: &str = "its line ends were changed to CR LF, among its pixels too";

/// A file whose pixels follow its header at once.
pub struct PnmFile {
    pub bytes: Vec<u8>,
    pub more_pages: bool,
    pub remark: Option<&'static str>,
}

impl PnmFile {
    pub fn parse(bytes: Vec<u8>) -> Result<Self, DecodingFault> {
        let mut file = Self {
            bytes,
            more_pages: false,
            remark: None,
        };
        let Some((start, length)) = place_of_pixels(&file.bytes)? else {
            return Ok(file);
        };
        let body = &file.bytes[start..];
        let spare = body.len().saturating_sub(length);
        if spare == 0 {
            return Ok(file);
        }

        let ends_well = |skipped: usize| {
            let after = body[skipped + length..].trim_ascii_start();
            after.is_empty() || starts_a_picture(after)
        };
        let has_cr_lf = file.bytes[start - 1..].starts_with(b"\r\n");
        if has_cr_lf && has_pixels_turned_to_cr_lf(&body[1..], length) {
            return Err(CHANGED_AS_TEXT.into());
        }
        let skipped = if has_cr_lf && ends_well(1) {
            1
        } else if ends_well(0) {
            0
        } else if is_padding(&body[..spare]) {
            spare
        } else if has_cr_lf {
            return Err(CHANGED_AS_TEXT.into());
        } else {
            file.remark = Some(SPARE_BYTES);
            0
        };

        file.more_pages = starts_a_picture(body[skipped + length..].trim_ascii_start());
        if skipped > 0 {
            file.remark = Some(LONG_HEADER);
        } else if is_padding(&body[..spare]) {
            // The spare bytes could be at either end, and the format says that they are the last.
            file.remark = Some(SPARE_BYTES);
        }
        file.bytes.drain(start..start + skipped);
        Ok(file)
    }
}

/// Where the format has them start, and how many bytes they take. `None` if they are text.
fn place_of_pixels(bytes: &[u8]) -> Result<Option<(usize, usize)>, DecodingFault> {
    let decoder = PnmDecoder::new(Cursor::new(bytes))?;
    let (width, height) = decoder.dimensions();
    let length = match decoder.subtype() {
        subtype if subtype.sample_encoding() == SampleEncoding::Ascii => return Ok(None),
        PnmSubtype::Bitmap(_) => u64::from(width.div_ceil(8)) * u64::from(height),
        _ => decoder.total_bytes(),
    };
    let (reader, _) = decoder.into_inner();
    Ok(Some((reader.position() as usize, length.try_into()?)))
}

/// Whether the body has a CR too many for each pixel of 10, as a file has that was written as text.
fn has_pixels_turned_to_cr_lf(body: &[u8], length: usize) -> bool {
    let fits = |pixels: &[u8]| {
        let line_ends = pixels.windows(2).filter(|pair| pair == b"\r\n").count();
        line_ends > 0 && pixels.len() == length + line_ends
    };
    fits(body) || body.strip_suffix(b"\r\n").is_some_and(fits)
}

fn starts_a_picture(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'1'..=b'7', space, ..] if space.is_ascii_whitespace())
}

/// Whether it is only white space and lines of comment.
fn is_padding(bytes: &[u8]) -> bool {
    let is_comment = |line: &[u8]| line.trim_ascii().starts_with(b"#") && line.ends_with(b"\n");
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
    lines.all(|line| line.trim_ascii().is_empty() || is_comment(line))
}
