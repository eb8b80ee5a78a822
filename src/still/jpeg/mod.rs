//! Baseline JPEG of a grey picture, with another transform in place of the DCT.
//!
//! The standard's luminance tables are used for the quantiser's steps and for the Huffman codes. No
//! file is written, since no other decoder could read it, but its bytes are counted exactly.
//!
//! ```
//! use dctlab::still::{Picture, jpeg};
//!
//! let pixels = (0..64 * 64).map(|at: usize| (at * at / 97 % 256) as u8).collect();
//! let picture = Picture::new(64, 64, pixels)?;
//! let qualities = [jpeg::Quality::new(30)?, jpeg::Quality::new(90)?];
//!
//! let coded = jpeg::code(&picture, &dctlab::catalogue::matrix("t1")?, &qualities)?;
//! assert!(coded[0].bytes < coded[1].bytes && coded[0].psnr() < coded[1].psnr());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod huffman;
mod quality;

use super::blocks::{BlockTransform, zigzag};
use super::{Picture, StillError, psnr};
use crate::transform::Matrix;
use itertools::iproduct;
use nalgebra::DMatrix;
pub use quality::Quality;
use quality::SIDE;
use serde::{Deserialize, Serialize};

/// Of a JFIF file with one component: its markers, its table of steps and its two Huffman tables.
const HEADER_BYTES: usize = 330;
/// Sends exact halves away from zero, whichever side of them rounding noise has left a value.
const NUDGE: f64 = 1.0 + 1e-12;
/// The greatest magnitude that the Huffman tables can code.
const MAX_LEVEL: f64 = 1023.0;
/// That of a black block at a step of 1. A DC level is coded as its difference from the last, for
/// which the tables have one more bit.
const LEAST_DC_LEVEL: f64 = -1024.0;
/// What is taken off each pixel before the transform.
const MID_GREY: f64 = 128.0;

/// What one picture came to, at one quality.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CodedPicture {
    /// The size of the whole file.
    pub bytes: usize,
    /// The same, in bits for each pixel.
    pub bits_per_pixel: f64,
    /// The mean squared error of the decoded picture, after rounding and clipping.
    pub mse: f64,
}

impl CodedPicture {
    /// The peak signal-to-noise ratio of the decoded picture, in dB.
    pub fn psnr(&self) -> f64 {
        psnr(self.mse)
    }
}

/// Codes and decodes the picture at each of `qualities`, with a matrix of 8 points.
///
/// Quantising Ĉ·A·Ĉᵀ is quantising T·A·Tᵀ with the scaling of the rows folded into the steps, which
/// is what a codec would do.
pub fn code(
    picture: &Picture,
    matrix: &Matrix,
    qualities: &[Quality],
) -> Result<Vec<CodedPicture>, StillError> {
    if matrix.size() != SIDE {
        return Err(StillError::NotJpegSize {
            size: matrix.size(),
        });
    }
    Ok(code_at_any_size(picture, matrix, qualities))
}

/// The same method, with blocks of the transform's own size.
pub(crate) fn code_at_any_size(
    picture: &Picture,
    matrix: &Matrix,
    qualities: &[Quality],
) -> Vec<CodedPicture> {
    let basis = BlockTransform::new(matrix);
    let size = basis.size;
    // A pruned transform is coded like any other, with 0 for the coefficients that it lacks.
    let scan = zigzag(size);
    let mut passes: Vec<Pass> = qualities
        .iter()
        .map(|&quality| Pass::new(quality, size))
        .collect();
    let mut half = vec![0.0; size * size];

    let &Picture { width, height, .. } = picture;
    for (top, left) in iproduct!((0..height).step_by(size), (0..width).step_by(size)) {
        let block = block_at(picture, top, left, size);
        let mut coefficients = block.clone();
        transform(&basis.forward, &mut coefficients, &mut half);
        for pass in &mut passes {
            let mut values: Vec<f64> = coefficients
                .iter()
                .zip(&pass.steps)
                .map(|(&value, &step)| quantised(value, step, -MAX_LEVEL))
                .collect();
            values[0] = quantised(coefficients[0], pass.steps[0], LEAST_DC_LEVEL);
            pass.coder
                .add(scan.iter().map(|&(u, v)| values[u * size + v] as i32));
            for (value, step) in values.iter_mut().zip(&pass.steps) {
                *value *= step;
            }
            transform(&basis.inverse, &mut values, &mut half);
            let rows = values.chunks_exact(size).zip(block.chunks_exact(size));
            for (decoded, original) in rows.take(height - top) {
                for (&decoded, original) in decoded.iter().zip(original).take(width - left) {
                    pass.squared_error += (rounded_and_clipped(decoded) - original).powi(2);
                }
            }
        }
    }
    passes
        .into_iter()
        .map(|pass| pass.finish(picture))
        .collect()
}

/// Replaces a block A, which is held row by row, by M·A·Mᵀ. `half` is room for the work.
fn transform(matrix: &DMatrix<f64>, block: &mut [f64], half: &mut [f64]) {
    rows_into_columns(matrix, block, half);
    rows_into_columns(matrix, half, block);
}

/// `target` is (M·`source`)ᵀ. Zeros are passed over, since most levels are.
fn rows_into_columns(matrix: &DMatrix<f64>, source: &[f64], target: &mut [f64]) {
    let size = matrix.nrows();
    target.fill(0.0);
    for (row, weights) in source
        .chunks_exact(size)
        .zip(matrix.as_slice().chunks_exact(size))
    {
        for (&value, sums) in row.iter().zip(target.chunks_exact_mut(size)) {
            if value != 0.0 {
                for (sum, weight) in sums.iter_mut().zip(weights) {
                    *sum += weight * value;
                }
            }
        }
    }
}

/// The coding of a picture at one quality.
struct Pass {
    steps: Vec<f64>,
    coder: huffman::Coder,
    squared_error: f64,
}

impl Pass {
    fn new(quality: Quality, size: usize) -> Self {
        Self {
            steps: quality.steps(size),
            coder: huffman::Coder::default(),
            squared_error: 0.0,
        }
    }

    fn finish(self, picture: &Picture) -> CodedPicture {
        let bytes = HEADER_BYTES + self.coder.finish();
        let pixels = picture.pixels.len() as f64;
        CodedPicture {
            bytes,
            bits_per_pixel: 8.0 * bytes as f64 / pixels,
            mse: self.squared_error / pixels,
        }
    }
}

/// Beyond an edge, the last pixel is repeated.
fn block_at(picture: &Picture, top: usize, left: usize, size: usize) -> Vec<f64> {
    let pixel = |(y, x): (usize, usize)| {
        let row = (top + y).min(picture.height - 1);
        let column = (left + x).min(picture.width - 1);
        f64::from(picture.pixels[row * picture.width + column]) - MID_GREY
    };
    iproduct!(0..size, 0..size).map(pixel).collect()
}

fn quantised(coefficient: f64, step: f64, least_level: f64) -> f64 {
    rounded((coefficient / step).clamp(least_level, MAX_LEVEL))
}

fn rounded_and_clipped(sample: f64) -> f64 {
    rounded((sample + MID_GREY).clamp(0.0, 255.0)) - MID_GREY
}

/// `f64::round` is a call into the system's library on baseline x86-64, which is slow.
fn rounded(value: f64) -> f64 {
    f64::from((value * NUDGE + 0.5f64.copysign(value)) as i32)
}
