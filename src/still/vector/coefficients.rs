//! The forward transform, and the squared error after each coefficient, in double precision.

use super::lanes::{doubles, doubles_mut, kernel};
use super::strips::{LANES, PixelCell, Strips};
use crate::still::blocks::BlockTransform;
use pulp::Simd;

/// One block in each lane, row by row.
type LaneBlocks = Vec<f64>;

pub struct Coefficients {
    /// By row of blocks, then place in the scan, then block along a strip, then lane.
    values: Vec<f32>,
    /// How many places of the scan there are.
    kept: usize,
    /// How many values one place has in one row of blocks.
    run: usize,
    /// Over the picture, with 1, 2, … coefficients.
    pub squared_errors: Vec<f64>,
}

impl Coefficients {
    #[inline(always)]
    pub fn of<S: Simd>(simd: S, strips: Strips, basis: &BlockTransform, kept: usize) -> Self {
        let size = basis.size;
        let row = strips.cells * LANES;
        let width = strips.picture.width;
        let height = strips.picture.height;
        let run = row / size;
        let bands = height.div_ceil(size);
        let area = size * size;
        let weights: Vec<f64> = basis.forward.transpose().iter().copied().collect();
        let is_orthonormal = basis.is_orthonormal();
        let mut values = vec![0.0; bands * kept * run];
        // For whole blocks of an orthonormal basis, the error is the energy of what is left out.
        let mut energies = vec![0.0; area * LANES];
        let mut errors = vec![0.0; kept * LANES];
        let mut pixels = vec![0.0; size * row];
        let [mut block, mut half, mut transformed]: [LaneBlocks; 3] =
            std::array::from_fn(|_| vec![0.0; area * LANES]);
        for (band, values) in values.chunks_exact_mut(kept * run).enumerate() {
            for (y, line) in pixels.chunks_exact_mut(row).enumerate() {
                strips.gather(
                    band * size + y,
                    width.next_multiple_of(size),
                    line,
                    f64::from,
                );
            }
            for along in 0..strips.cells / size {
                for (line, pixels) in block
                    .chunks_exact_mut(size * LANES)
                    .zip(pixels.chunks_exact(row))
                {
                    line.copy_from_slice(&pixels[along * size * LANES..][..size * LANES]);
                }
                transform_blocks(simd, &weights, size, &block, &mut half, &mut transformed);
                for (&(u, v), values) in basis.scan.iter().zip(values.chunks_exact_mut(run)) {
                    let from: [f64; LANES] = transformed.as_chunks().0[u * size + v];
                    let to: &mut PixelCell = &mut values.as_chunks_mut().0[along];
                    for lane in 0..LANES {
                        to[lane] = from[lane] as f32;
                    }
                }
                let rows = size.min(height - band * size);
                if is_orthonormal
                    && rows == size
                    && (width.is_multiple_of(size) || width % strips.cells / size != along)
                {
                    for (energy, &value) in doubles_mut::<S>(&mut energies)
                        .iter_mut()
                        .zip(doubles::<S>(&transformed))
                    {
                        *energy = simd.mul_add_f64s(value, value, *energy);
                    }
                } else {
                    let inside = |at: usize| {
                        f64::from(at % LANES * strips.cells + along * size + at / LANES < width)
                    };
                    let inside: Vec<f64> = (0..size * LANES).map(inside).collect();
                    add_errors(
                        simd,
                        basis,
                        &transformed,
                        &mut block[..rows * size * LANES],
                        &inside,
                        &mut errors,
                    );
                }
            }
        }
        let total = |cell: &[f64]| cell[..LANES].iter().sum::<f64>();
        let mut squared_errors = vec![0.0; kept];
        let mut left_out = 0.0;
        for (place, &(u, v)) in basis.scan.iter().enumerate().rev() {
            if place < kept {
                squared_errors[place] = left_out + total(&errors[place * LANES..]);
            }
            left_out += total(&energies[(u * size + v) * LANES..]);
        }
        Self {
            values,
            kept,
            run,
            squared_errors,
        }
    }

    #[inline]
    pub fn at(&self, band: usize, place: usize) -> &[PixelCell] {
        self.values[(band * self.kept + place) * self.run..][..self.run]
            .as_chunks()
            .0
    }
}

fn transform_blocks<S: Simd>(
    simd: S,
    weights: &[f64],
    size: usize,
    blocks: &[f64],
    half: &mut [f64],
    transformed: &mut [f64],
) {
    kernel(
        simd,
        #[inline(always)]
        || {
            // A loop of a known length is much faster.
            if size == 8 {
                transform_rows_into_columns(simd, weights, 8, blocks, half);
                transform_rows_into_columns(simd, weights, 8, half, transformed);
            } else {
                transform_rows_into_columns(simd, weights, size, blocks, half);
                transform_rows_into_columns(simd, weights, size, half, transformed);
            }
        },
    );
}

/// `target` is Ĉ·`source`ᵀ, so twice gives Ĉ·A·Ĉᵀ.
#[inline(always)]
fn transform_rows_into_columns<S: Simd>(
    simd: S,
    weights: &[f64],
    size: usize,
    source: &[f64],
    target: &mut [f64],
) {
    for (weights, target) in weights
        .chunks_exact(size)
        .zip(target.chunks_exact_mut(size * LANES))
    {
        for (row, target) in source
            .chunks_exact(size * LANES)
            .zip(target.as_chunks_mut::<LANES>().0)
        {
            let mut sum = [0.0; LANES];
            for (&weight, cell) in weights.iter().zip(row.as_chunks::<LANES>().0) {
                for (sum, &sample) in doubles_mut::<S>(&mut sum)
                    .iter_mut()
                    .zip(doubles::<S>(cell))
                {
                    *sum = simd.mul_add_f64s(simd.splat_f64s(weight), sample, *sum);
                }
            }
            *target = sum;
        }
    }
}

/// Takes each coefficient in turn off `rest`, and adds the energy that is left in the columns that
/// are `inside`.
#[inline(always)]
fn add_errors<S: Simd>(
    simd: S,
    basis: &BlockTransform,
    transformed: &[f64],
    rest: &mut [f64],
    inside: &[f64],
    errors: &mut [f64],
) {
    let size = basis.size;
    let inverse = basis.inverse.as_slice();
    rest.chunks_exact_mut(size * LANES).for_each(|row| {
        row.iter_mut()
            .zip(inside)
            .for_each(|(rest, inside)| *rest *= inside)
    });
    let mut line = vec![0.0; size * LANES];
    for (&(u, v), errors) in basis.scan.iter().zip(errors.as_chunks_mut::<LANES>().0) {
        let coefficient = &transformed[(u * size + v) * LANES..][..LANES];
        let cells = line.as_chunks_mut::<LANES>().0.iter_mut();
        for ((cell, inside), weight) in cells
            .zip(inside.as_chunks::<LANES>().0)
            .zip(&inverse[v * size..])
        {
            for lane in 0..LANES {
                cell[lane] = -coefficient[lane] * weight * inside[lane];
            }
        }
        let mut sum = *errors;
        for (row, &weight) in rest
            .chunks_exact_mut(size * LANES)
            .zip(&inverse[u * size..])
        {
            for (cell, line) in row
                .as_chunks_mut::<LANES>()
                .0
                .iter_mut()
                .zip(line.as_chunks::<LANES>().0)
            {
                let lanes = doubles_mut::<S>(cell).iter_mut().zip(doubles::<S>(line));
                for ((rest, &sample), sum) in lanes.zip(doubles_mut::<S>(&mut sum)) {
                    *rest = simd.mul_add_f64s(simd.splat_f64s(weight), sample, *rest);
                    *sum = simd.mul_add_f64s(*rest, *rest, *sum);
                }
            }
        }
        *errors = sum;
    }
}
