//! A picture's samples as its file holds them, and how they become 8-bit grey.

use super::depth::bits_of;
use crate::still::Picture;
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Rec. 601, with the weights of MATLAB's `rgb2gray`.
const LUMA: [f64; 3] = [
    0.298_936_021_293_775,
    0.587_043_074_451_121,
    0.114_020_904_255_103,
];

/// The true depth of pictures whose samples are stored in 16 bits: from 8 to 16.
#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "u32")]
pub struct Bits(u32);

#[derive(Debug, thiserror::Error)]
#[error("`bits` is from 8 to 16, not {0}")]
pub struct BitsOutOfRange(u32);

impl TryFrom<u32> for Bits {
    type Error = BitsOutOfRange;

    fn try_from(bits: u32) -> Result<Self, BitsOutOfRange> {
        match bits {
            8..=16 => Ok(Self(bits)),
            _ => Err(BitsOutOfRange(bits)),
        }
    }
}

impl Bits {
    pub fn get(self) -> u32 {
        self.0
    }
}

/// What the samples of a pixel mean.
pub enum Colours {
    Grey,
    /// Zero is white.
    InvertedGrey,
    Rgb,
    Cmyk,
    /// The one sample is an index of these colours.
    Palette(Vec<[u8; 3]>),
}

impl Colours {
    pub fn channels(&self) -> usize {
        match self {
            Self::Grey | Self::InvertedGrey | Self::Palette(_) => 1,
            Self::Rgb => 3,
            Self::Cmyk => 4,
        }
    }
}

pub struct Raster {
    pub width: usize,
    pub height: usize,
    pub colours: Colours,
    /// The sample of full brightness.
    pub white: u16,
    /// Row by row, with each pixel's samples together, and no alpha.
    pub samples: Vec<u16>,
    pub orientation: Orientation,
}

impl Raster {
    pub fn of(image: DynamicImage, orientation: Orientation) -> Self {
        let width = image.width() as usize;
        let height = image.height() as usize;
        let colour = image.color();
        let is_deep = colour.bytes_per_pixel() > colour.channel_count();
        let widen = |samples: Vec<u8>| samples.into_iter().map(u16::from).collect();
        let (colours, samples) = match (colour.has_color(), is_deep) {
            (false, false) => (Colours::Grey, widen(image.into_luma8().into_raw())),
            (false, true) => (Colours::Grey, image.into_luma16().into_raw()),
            (true, false) => (Colours::Rgb, widen(image.into_rgb8().into_raw())),
            (true, true) => (Colours::Rgb, image.into_rgb16().into_raw()),
        };
        Self {
            width,
            height,
            colours,
            white: if is_deep { u16::MAX } else { 255 },
            samples,
            orientation,
        }
    }

    /// Takes 16-bit samples to have only `bits`. Other depths stay as they are.
    ///
    /// As in video coding, each bit past the eighth doubles the samples, so 12-bit white is 4080.
    /// The error is the number of bits in use, if that is more.
    pub fn narrow_to(&mut self, Bits(bits): Bits) -> Result<(), u32> {
        if bits == 16 || self.white != u16::MAX || matches!(self.colours, Colours::Palette(_)) {
            return Ok(());
        }
        let used = bits_of(self.samples.iter().copied().max().unwrap_or(0));
        if used > bits {
            return Err(used);
        }
        self.white = 255 << (bits - 8);
        Ok(())
    }

    /// Each channel is rounded to 8 bits before the channels are weighed.
    pub fn into_grey(self) -> Picture {
        let share = |sample: u16| f64::from(sample.min(self.white)) / f64::from(self.white);
        let levels: Vec<u8> = (0..=self.white).map(|at| level(share(at))).collect();
        let level_of = |sample: u16| levels[usize::from(sample.min(self.white))];

        let pixels = self.samples.chunks_exact(self.colours.channels());
        let grey: Vec<u8> = match &self.colours {
            // The usual depth needs no table of levels, and is much faster without.
            Colours::Grey if self.white == 255 => self.samples.iter().map(|&at| at as u8).collect(),
            Colours::Rgb if self.white == 255 => {
                let pixels = self.samples.as_chunks().0.iter();
                pixels
                    .map(|&[red, green, blue]| luma([red as u8, green as u8, blue as u8]))
                    .collect()
            }
            Colours::Grey => pixels.map(|pixel| level_of(pixel[0])).collect(),
            Colours::InvertedGrey => pixels.map(|pixel| 255 - level_of(pixel[0])).collect(),
            Colours::Rgb => pixels
                .map(|pixel| luma([pixel[0], pixel[1], pixel[2]].map(level_of)))
                .collect(),
            Colours::Cmyk => {
                let light = |ink, black| level((1.0 - share(ink)) * (1.0 - share(black)));
                pixels
                    .map(|inks| luma([inks[0], inks[1], inks[2]].map(|ink| light(ink, inks[3]))))
                    .collect()
            }
            Colours::Palette(colours) => pixels
                .map(|pixel| luma(colours[usize::from(pixel[0])]))
                .collect(),
        };

        let grey = GrayImage::from_raw(self.width as u32, self.height as u32, grey);
        let mut upright = DynamicImage::from(grey.expect("there is a level for each pixel"));
        upright.apply_orientation(self.orientation);
        Picture {
            width: upright.width() as usize,
            height: upright.height() as usize,
            pixels: upright.into_bytes(),
        }
    }
}

/// The 8-bit level of a share of full brightness.
fn level(share: f64) -> u8 {
    (255.0 * share).round() as u8
}

#[inline]
fn luma([red, green, blue]: [u8; 3]) -> u8 {
    let sum = f64::from(red) * LUMA[0] + f64::from(green) * LUMA[1] + f64::from(blue) * LUMA[2];
    (sum + 0.5) as u8
}
