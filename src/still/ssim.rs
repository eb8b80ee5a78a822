//! The structural similarity index, as Wang's `ssim.m` computes it: an 11×11 Gaussian window, where
//! it fits whole.
//!
//! His term for structure is (2σxy + C2) / (σx² + σy² + C2). In single precision each of those
//! moments carries an error of about 1e-3, which shows where the pictures are flat. So the term is
//! taken as 1 − σd² / (σx² + σy² + C2), with d = x − y. That is the same number, but its error
//! shrinks with d: it is exactly 1 for equal pictures, and never more.

use super::Picture;
use itertools::izip;
use serde::{Deserialize, Serialize};
use std::ops::Range;

pub const WINDOW: usize = 11;
const SIGMA: f64 = 1.5;
pub const C1: f32 = (0.01 * 255.0) * (0.01 * 255.0);
pub const C2: f32 = (0.03 * 255.0) * (0.03 * 255.0);
/// Taken off every sample, which keeps single-precision variances accurate.
pub const MID_GREY: f32 = 128.0;

/// At what size the structural similarity index (SSIM) of Wang et al. is taken.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Serialize,
    Deserialize,
    clap::ValueEnum,
    schemars::JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SsimKind {
    /// Shrink first, so that the shorter side is near 256 pixels
    #[default]
    Downsampled,
    /// At the picture's own size
    Full,
    /// That of Oliveira et al.: halved, less 128, and neither rounded nor clipped
    Centred,
}

impl SsimKind {
    /// By which a picture is shrunk.
    pub(super) fn factor(self, width: usize, height: usize) -> usize {
        match self {
            Self::Downsampled => ((width.min(height) + 128) / 256).max(1),
            Self::Full => 1,
            Self::Centred => 2,
        }
    }

    /// Whether the window fits in a picture of this size, once that is shrunk.
    pub(crate) fn fits(self, width: usize, height: usize) -> bool {
        width.min(height).div_ceil(self.factor(width, height)) >= WINDOW
    }

    /// The level of mid grey in the index's term for luminance.
    pub(super) fn mid_level(self) -> f32 {
        if self == Self::Centred { 0.0 } else { MID_GREY }
    }
}

/// The window, in one direction.
pub fn taps() -> [f32; WINDOW] {
    let bell: [f64; WINDOW] = std::array::from_fn(|at| {
        (-(at.abs_diff(WINDOW / 2).pow(2) as f64) / (2.0 * SIGMA * SIGMA)).exp()
    });
    bell.map(|tap| (tap / bell.iter().sum::<f64>()) as f32)
}

/// The original's side of the comparison, which is computed once.
pub struct Ssim {
    factor: usize,
    mid_level: f32,
    /// Of the original, and of its shrunk copy.
    full_width: usize,
    width: usize,
    taps: [f32; WINDOW],
    x: Vec<f32>,
    mean_x: Vec<f32>,
    mean_xx: Vec<f32>,
}

impl Ssim {
    /// `None` if the window does not fit.
    pub fn against(original: &Picture, kind: SsimKind) -> Option<Self> {
        if !kind.fits(original.width, original.height) {
            return None;
        }
        let factor = kind.factor(original.width, original.height);
        let taps = taps();
        let width = original.width.div_ceil(factor);
        let x = shrink(&original.pixels, original.width, factor);
        let mean_x = blur(&x, width, &taps);
        let mean_xx = blur(&squares(&x), width, &taps);
        Some(Self {
            factor,
            mid_level: kind.mid_level(),
            full_width: original.width,
            width,
            taps,
            x,
            mean_x,
            mean_xx,
        })
    }

    /// The index of a picture that has the original's size, from its samples row by row.
    pub fn of<Sample: Copy + Into<f32>>(&self, samples: &[Sample]) -> f64 {
        let y = shrink(samples, self.full_width, self.factor);
        let mean = |plane: &[f32]| blur(plane, self.width, &self.taps);
        let difference: Vec<f32> = self.x.iter().zip(&y).map(|(x, y)| x - y).collect();
        let means = izip!(
            &self.mean_x,
            &self.mean_xx,
            mean(&y),
            mean(&squares(&y)),
            mean(&squares(&difference))
        );
        let mut sum = 0.0;
        for (&x, &xx, y, yy, dd) in means {
            let squared_gap = (x - y) * (x - y);
            let levels = 2.0 * (x + self.mid_level) * (y + self.mid_level) + C1;
            let luminance = levels / (levels + squared_gap);
            let variances = (xx - x * x) + (yy - y * y) + C2;
            let structure = 1.0 - (dd - squared_gap).max(0.0) / variances;
            sum += f64::from(luminance * structure);
        }
        sum / self.mean_x.len() as f64
    }
}

fn squares(plane: &[f32]) -> Vec<f32> {
    plane.iter().map(|sample| sample * sample).collect()
}

/// The rows or columns that go into some boxes, in a picture that has `length` of them.
///
/// A box is centred on every `factor`th pixel, as nearly as it can be. Past an edge, it sees the
/// picture's mirror image.
pub fn in_boxes(boxes: Range<usize>, factor: usize, length: usize) -> Vec<usize> {
    let lead = lead(factor);
    let mirrored = |at: usize| match at.checked_sub(lead) {
        None => lead - 1 - at,
        Some(at) => at.min(2 * length - 1 - at),
    };
    (boxes.start * factor..boxes.end * factor)
        .map(mirrored)
        .collect()
}

/// A box starts this far before its pixel.
pub fn lead(factor: usize) -> usize {
    (factor - 1) / 2
}

/// The mean of each box, less mid grey.
fn shrink<Sample: Copy + Into<f32>>(samples: &[Sample], width: usize, factor: usize) -> Vec<f32> {
    let sources = |length: usize| in_boxes(0..length.div_ceil(factor), factor, length);
    let columns = sources(width);
    let area = (factor * factor) as f32;
    let mut plane = Vec::new();
    for rows in sources(samples.len() / width).chunks_exact(factor) {
        let mut sums = vec![0f32; width];
        for row in rows {
            for (sum, &sample) in sums.iter_mut().zip(&samples[row * width..]) {
                *sum += sample.into();
            }
        }
        for columns in columns.chunks_exact(factor) {
            let sum: f32 = columns.iter().map(|&column| sums[column]).sum();
            plane.push(sum / area - MID_GREY);
        }
    }
    plane
}

fn blur(plane: &[f32], width: usize, taps: &[f32; WINDOW]) -> Vec<f32> {
    let narrow = width + 1 - WINDOW;
    let mut blurred = vec![0.0; narrow * (plane.len() / width + 1 - WINDOW)];
    let mut line = vec![0.0; width];
    for (top, row) in blurred.chunks_exact_mut(narrow).enumerate() {
        filter(&mut line, &plane[top * width..], width, taps);
        filter(row, &line, 1, taps);
    }
    blurred
}

fn filter(target: &mut [f32], source: &[f32], stride: usize, taps: &[f32; WINDOW]) {
    target.fill(0.0);
    for (at, tap) in taps.iter().enumerate() {
        target
            .iter_mut()
            .zip(&source[at * stride..])
            .for_each(|(sum, sample)| *sum += tap * sample);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_box_at_an_edge_sees_its_mirror_image() {
        let picture = Picture {
            width: 7,
            height: 3,
            pixels: [3, 15, 30, 60, 90, 120, 210].repeat(3),
        };
        let means = |factor| {
            shrink(&picture.pixels, picture.width, factor)
                .iter()
                .map(|mean| mean + MID_GREY)
                .collect::<Vec<_>>()
        };
        assert_eq!(in_boxes(0..2, 5, 7), [1, 0, 0, 1, 2, 3, 4, 5, 6, 6]);
        assert_eq!(means(3), [7.0, 60.0, 180.0]);
        assert!((means(5)[0] - 13.2).abs() < 1e-4 && means(5)[1] == 138.0);
    }
}
