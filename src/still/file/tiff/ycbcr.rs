//! YCbCr without JPEG, as in section 21 of TIFF 6.0. FFmpeg writes it from any YUV clip.
//!
//! The pixels that share their chroma make a *unit*, which is stored as their values of Y, row by
//! row, and then one Cb and one Cr.

use super::directory::TiffEditor;
use super::{TiffDecoder, first};
use crate::still::file::DecodingFault;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

const COEFFICIENTS: Tag = Tag::Unknown(529);
const REFERENCE_BLACK_WHITE: Tag = Tag::Unknown(532);
const REC_601: [f64; 3] = [0.299, 0.587, 0.114];
const FULL_RANGE: [f64; 6] = [0.0, 255.0, 128.0, 255.0, 128.0, 255.0];

pub struct YCbCr {
    /// The pixels of a unit.
    pub across: usize,
    pub down: usize,
    /// The shares of red, green and blue in Y.
    weights: [f64; 3],
    /// For each of Y, Cb and Cr, the codes of 0 and of its greatest value.
    codes: [f64; 6],
}

impl YCbCr {
    pub fn of(decoder: &mut TiffDecoder) -> Result<Self, DecodingFault> {
        let sharing = decoder.find_tag_unsigned_vec(Tag::ChromaSubsampling)?;
        let [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] = sharing.unwrap_or(vec![2usize, 2])[..]
        else {
            return Err("its chroma is not shared by 1, 2 or 4 pixels each way".into());
        };
        if first(decoder, Tag::BitsPerSample, 1)? != 8
            || first(decoder, Tag::SamplesPerPixel, 1)? != 3
        {
            return Err("YCbCr is read only as three samples of 8 bits".into());
        }
        let is_plain = first(decoder, Tag::PlanarConfiguration, 1)? == 1
            && first(decoder, Tag::Predictor, 1)? == 1;
        if across * down > 1 && !is_plain {
            return Err(
                "YCbCr with shared chroma is not read in planes, nor with a predictor".into(),
            );
        }

        let weights = fractions(decoder, COEFFICIENTS, REC_601)?;
        let codes = fractions(decoder, REFERENCE_BLACK_WHITE, FULL_RANGE)?;
        if weights[1] == 0.0 || codes.chunks(2).any(|pair| pair[0] >= pair[1]) {
            return Err("its tags for the colours of YCbCr are out of range".into());
        }
        Ok(Self {
            across,
            down,
            weights,
            codes,
        })
    }

    pub fn samples_of_a_unit(&self) -> usize {
        self.across * self.down + 2
    }

    /// Has the decoder take each unit for a pixel. The sizes are those of the picture and of a
    /// strip or tile, in units.
    pub fn relabel(&self, editor: &mut TiffEditor, height: u32, chunk: (u32, u32)) {
        editor.set(Tag::SamplesPerPixel, self.samples_of_a_unit() as u32);
        editor.set(Tag::BitsPerSample, 8);
        editor.set(Tag::ImageLength, height);
        editor.set(Tag::TileWidth, chunk.0);
        editor.set(Tag::TileLength, chunk.1);
        editor.set(Tag::RowsPerStrip, chunk.1);
    }

    /// The red, green and blue of each pixel.
    pub fn to_rgb(&self, units: &[u16], width: usize, height: usize) -> Vec<u16> {
        let length = self.samples_of_a_unit();
        let units_across = width.div_ceil(self.across);
        let pixel = |(y, x): (usize, usize)| {
            let unit = &units[(y / self.down * units_across + x / self.across) * length..];
            let luma = unit[y % self.down * self.across + x % self.across];
            self.rgb_of([luma, unit[length - 2], unit[length - 1]])
        };
        itertools::iproduct!(0..height, 0..width)
            .flat_map(pixel)
            .collect()
    }

    fn rgb_of(&self, samples: [u16; 3]) -> [u16; 3] {
        let value = |channel: usize, greatest: f64| {
            let zero = self.codes[2 * channel];
            (f64::from(samples[channel]) - zero) * greatest / (self.codes[2 * channel + 1] - zero)
        };
        let [of_red, of_green, of_blue] = self.weights;
        let luma = value(0, 255.0);
        let blue = luma + value(1, 127.0) * (2.0 - 2.0 * of_blue);
        let red = luma + value(2, 127.0) * (2.0 - 2.0 * of_red);
        let green = (luma - of_blue * blue - of_red * red) / of_green;
        // The cast clips.
        [red, green, blue].map(|level| u16::from((level + 0.5) as u8))
    }
}

fn fractions<const COUNT: usize>(
    decoder: &mut TiffDecoder,
    tag: Tag,
    default: [f64; COUNT],
) -> Result<[f64; COUNT], DecodingFault> {
    let number = |value: Value| match value {
        Value::Rational(above, below @ 1..) => Some(f64::from(above) / f64::from(below)),
        whole => whole.into_u32().ok().map(f64::from),
    };
    let numbers: Option<Vec<f64>> = match decoder.find_tag(tag)? {
        None => return Ok(default),
        Some(Value::List(values)) => values.into_iter().map(number).collect(),
        Some(_) => None,
    };
    let fitting = numbers.and_then(|numbers| numbers.try_into().ok());
    Ok(fitting.ok_or("its tags for the colours of YCbCr are damaged")?)
}
