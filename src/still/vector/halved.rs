//! Adds one coefficient to some rows of the picture at half its size.
//!
//! Where nothing is rounded or clipped, halving the rebuilt picture is the same as rebuilding it
//! from halved basis vectors. That is a quarter of the work, and no picture is held at full size.

use super::coefficients::Coefficients;
use super::lanes::{kernel, load, parts, place};
use super::similarity::TileColumn;
use super::strips::{LANES, PixelCell, Strips};
use crate::still::blocks::BlockTransform;
use crate::still::ssim::{MID_GREY, in_boxes};
use pulp::Simd;
use std::ops::Range;

/// The pixels of one box.
const AREA: f64 = 4.0;

pub struct HalvedTile<'a> {
    basis: &'a BlockTransform,
    coefficients: &'a Coefficients,
    /// The rows of blocks that the tile comes from.
    bands: Range<usize>,
    /// For each basis vector down, and for each across and each box.
    shares: Vec<Vec<Contribution>>,
    weights_across: Vec<[PixelCell; 2]>,
    /// For each box, the blocks that its two columns are in.
    block_of_box: Vec<[usize; 2]>,
    /// For each row of blocks and each box, the coefficient times its basis vector across.
    lines: Vec<PixelCell>,
    kept: usize,
}

/// What one row of blocks gives to one row of the tile.
struct Contribution {
    row: usize,
    /// Counted from the tile's first.
    band: usize,
    weight: f32,
}

impl<'a> HalvedTile<'a> {
    /// Starts `tile`, which is these `rows` of the halved picture, with no coefficients.
    pub fn new(
        strips: Strips,
        basis: &'a BlockTransform,
        coefficients: &'a Coefficients,
        rows: Range<usize>,
        tile: &mut [TileColumn],
    ) -> Self {
        tile.as_flattened_mut().fill([-MID_GREY; LANES]);
        let sources = in_boxes(rows, 2, strips.picture.height);
        let bands = sources[0] / basis.size..sources[sources.len() - 1] / basis.size + 1;
        Self {
            lines: vec![[0.0; LANES]; bands.len() * tile.len()],
            shares: (0..basis.size)
                .map(|u| shares_down(basis, &sources, u))
                .collect(),
            weights_across: weights_across(basis, strips),
            block_of_box: (0..tile.len())
                .map(|at| [2 * at / basis.size, (2 * at + 1) / basis.size])
                .collect(),
            basis,
            coefficients,
            bands,
            kept: 0,
        }
    }

    pub fn advance_to<S: Simd>(&mut self, simd: S, keep: usize, tile: &mut [TileColumn]) {
        for scanned in self.kept..keep {
            let (u, v) = self.basis.scan[scanned];
            kernel(
                simd,
                #[inline(always)]
                || self.spread_across(simd, scanned, v),
            );
            kernel(
                simd,
                #[inline(always)]
                || self.add_down(simd, u, tile),
            );
        }
        self.kept = keep;
    }

    /// Fills [`Self::lines`] for the coefficient at `scanned` in the scan, whose basis vector
    /// across is number `v`.
    #[inline(always)]
    fn spread_across<S: Simd>(&mut self, simd: S, scanned: usize, v: usize) {
        let boxes = self.block_of_box.len();
        let weights = self.weights_across[v * boxes..][..boxes].iter();
        for (band, line) in self.bands.clone().zip(self.lines.chunks_exact_mut(boxes)) {
            let coefficients = self.coefficients.at(band, scanned);
            for ((sum, [left, right]), &[left_block, right_block]) in
                line.iter_mut().zip(weights.clone()).zip(&self.block_of_box)
            {
                for part in parts::<S>() {
                    let of_left = simd.mul_f32s(
                        load::<S>(left, part),
                        load::<S>(&coefficients[left_block], part),
                    );
                    let coefficient = load::<S>(&coefficients[right_block], part);
                    *place::<S>(sum, part) =
                        simd.mul_add_f32s(load::<S>(right, part), coefficient, of_left);
                }
            }
        }
    }

    /// Adds the lines, times the basis vector `u` down.
    #[inline(always)]
    fn add_down<S: Simd>(&self, simd: S, u: usize, tile: &mut [TileColumn]) {
        let boxes = tile.len();
        for &Contribution { row, band, weight } in &self.shares[u] {
            assert!(row < tile[0].len(), "checked once, and not for each cell");
            let weight = simd.splat_f32s(weight);
            for (column, line) in tile.iter_mut().zip(&self.lines[band * boxes..][..boxes]) {
                for part in parts::<S>() {
                    let sample = place::<S>(&mut column[row], part);
                    *sample = simd.mul_add_f32s(weight, load::<S>(line, part), *sample);
                }
            }
        }
    }
}

/// For the basis vector `u` down. `sources` are the picture's rows that make the tile's, two for
/// each. The two are in one block, unless N is odd.
fn shares_down(basis: &BlockTransform, sources: &[usize], u: usize) -> Vec<Contribution> {
    let size = basis.size;
    let mut shares = Vec::new();
    for (row, pair) in sources.as_chunks::<2>().0.iter().enumerate() {
        for in_one_block in pair.chunk_by(|a, b| a / size == b / size) {
            let sum: f64 = in_one_block
                .iter()
                .map(|y| basis.inverse[(y % size, u)])
                .sum();
            shares.push(Contribution {
                row,
                band: in_one_block[0] / size - sources[0] / size,
                weight: (sum / AREA) as f32,
            });
        }
    }
    shares
}

/// For each basis vector and each column, its entry times how often the column counts in its box:
/// twice at an odd edge, and not at all beyond it.
fn weights_across(basis: &BlockTransform, strips: Strips) -> Vec<[PixelCell; 2]> {
    let counts = strips.counts();
    let mut weights = Vec::new();
    for vector in basis.inverse.as_slice().chunks_exact(basis.size) {
        for (counts, &entry) in counts
            .as_chunks::<LANES>()
            .0
            .iter()
            .zip(vector.iter().cycle())
        {
            weights.push(counts.map(|count| count * entry as f32));
        }
    }
    weights.as_chunks().0.to_vec()
}
