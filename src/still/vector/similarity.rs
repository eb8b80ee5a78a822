//! SSIM over one tile, a few rows at a time. Each filter finds its samples at fixed distances in
//! memory.

use super::lanes::{kernel, load, place, singles_mut};
use super::strips::{LANES, PixelCell, Strips, TILE_ROWS};
use crate::still::ssim::{C1, C2, WINDOW, taps};
use pulp::Simd;
use std::sync::atomic::{Ordering, compiler_fence};

/// How many results of a filter come from one load of their samples.
pub const AT_ONCE: usize = 8;
const REACH: usize = WINDOW - 1;
const MIDDLE: usize = REACH / 2;
const SPAN: usize = AT_ONCE + REACH;

/// Of a shrunk tile, less mid grey.
pub type TileColumn = [PixelCell; TILE_ROWS + REACH];
/// Sums of y, y² and (x − y)², in a few rows of one column.
type Moments = [[PixelCell; 3]; AT_ONCE];
/// How many values those are, and a patch of [`AT_ONCE`] columns of them.
const MOMENTS: usize = AT_ONCE * 3 * LANES;
const PATCH: usize = AT_ONCE * MOMENTS;

/// A mean so far from any other that the square of the gap is infinite, which makes the index 0.
const OUT_OF_REACH: f32 = 1e20;

/// Filters [`SPAN`] samples into [`AT_ONCE`] results. The taps are symmetric, so samples are added
/// in pairs before they are weighed, and the middle one is 1. It is written out, so that the window
/// slides through the registers.
macro_rules! filter {
    ($simd:ident, $taps:ident, $at:ident => $sample:expr, $first:ident => $result:expr) => {{
        let mut samples = [$simd.splat_f32s(0.0); SPAN];
        unrolled!($at in [0 1 2 3 4 5 6 7 8 9] { samples[$at] = $sample });
        unrolled!($first in [0 1 2 3 4 5 6 7] {
            samples[$first + REACH] = { let $at = $first + REACH; $sample };
            let mut sum = samples[$first + MIDDLE];
            unrolled!(tap in [4 3 2 1 0] {
                let weight = if tap < HELD {
                    $taps.held[tap]
                } else {
                    load::<S>(&$taps.stored[tap], 0)
                };
                let pair = $simd.add_f32s(samples[$first + tap], samples[$first + REACH - tap]);
                sum = $simd.mul_add_f32s(weight, pair, sum);
            });
            $result = sum;
            // Keeps the loads of later samples, and of the stored taps, where they are.
            compiler_fence(Ordering::SeqCst);
        });
    }};
}

/// AVX2 has registers for the window and for so many taps. Left to itself, the compiler would spill
/// the window.
const HELD: usize = 3;

struct Taps<'a, S: Simd> {
    held: [S::f32s; MIDDLE],
    /// The others are read from here each time.
    stored: &'a [PixelCell; MIDDLE],
}

pub struct Similarity {
    /// Over the middle one.
    taps: Box<[PixelCell; MIDDLE]>,
    /// What turns a sum over the window into a mean.
    scale: f32,
    /// What a sample of 0 counts as in the term for luminance.
    mid_level: f32,
    /// The window fits in so many columns.
    across: usize,
    /// The original.
    x: Vec<TileColumn>,
    /// For each column and row of each patch, its mean, and its variance plus C2. Where the window
    /// does not fit, the mean is [`OUT_OF_REACH`].
    statistics_x: Vec<[[[PixelCell; 2]; AT_ONCE]; AT_ONCE]>,
    /// After the filter down, and then a spare one.
    halfway: Vec<Moments>,
    /// Of one patch, after the filter across.
    moments: Box<[Moments; AT_ONCE]>,
}

impl Similarity {
    pub fn new(strips: Strips, across: usize, mid_level: f32) -> Self {
        let cells = strips.cells / strips.factor;
        let tile = vec![[[0.0; LANES]; TILE_ROWS + REACH]; cells];
        let taps: [f32; MIDDLE] = std::array::from_fn(|at| taps()[at] / taps()[MIDDLE]);
        Self {
            taps: Box::new(taps.map(|tap| [tap; LANES])),
            scale: (1.0 + 2.0 * taps.iter().map(|&tap| f64::from(tap)).sum::<f64>()).powi(-2)
                as f32,
            mid_level,
            across,
            x: tile,
            statistics_x: vec![Default::default(); TILE_ROWS / AT_ONCE * cells / AT_ONCE],
            halfway: vec![Moments::default(); cells + 1],
            moments: Box::default(),
        }
    }

    pub fn blank(&self) -> Vec<TileColumn> {
        vec![[PixelCell::default(); TILE_ROWS + REACH]; self.x.len()]
    }

    /// The next ones are judged against `x`.
    pub fn take_as_original<S: Simd>(&mut self, simd: S, x: &[TileColumn], rows: usize) {
        self.x.copy_from_slice(x);
        kernel(
            simd,
            #[inline(always)]
            || self.walk::<S, true>(simd, x, rows),
        );
        let cells = self.x.len();
        let patches = self.x.len() / AT_ONCE;
        for (at, patch) in self.statistics_x.iter_mut().enumerate() {
            for (x, column) in (at % patches * AT_ONCE..).zip(patch) {
                let lanes = self.across.saturating_sub(x).div_ceil(cells);
                for (y, [mean, _]) in (at / patches * AT_ONCE..).zip(column) {
                    mean[if y < rows { lanes } else { 0 }..].fill(OUT_OF_REACH);
                }
            }
        }
    }

    /// Of the index, over `rows` rows of windows.
    pub fn sum<S: Simd>(&mut self, simd: S, y: &[TileColumn], rows: usize) -> f64 {
        kernel(
            simd,
            #[inline(always)]
            || self.walk::<S, false>(simd, y, rows),
        )
    }

    #[inline(always)]
    fn walk<S: Simd, const IS_ORIGINAL: bool>(
        &mut self,
        simd: S,
        y: &[TileColumn],
        rows: usize,
    ) -> f64 {
        let parts = LANES / S::F32_LANES;
        let patches = self.x.len() / AT_ONCE;
        let mut taps = [simd.splat_f32s(0.0); MIDDLE];
        unrolled!(tap in [0 1 2 3 4] { taps[tap] = simd.splat_f32s(self.taps[tap][0]) });
        let taps = Taps::<S> {
            held: taps,
            stored: std::hint::black_box(&self.taps),
        };
        let mut totals = [0.0; LANES];
        let moments = &mut *self.moments;
        for (top, statistics) in (0..rows)
            .step_by(AT_ONCE)
            .zip(self.statistics_x.chunks_exact_mut(patches))
        {
            for (x, y, halfway) in itertools::izip!(&self.x, y, &mut self.halfway) {
                filter_down(simd, &taps, &x[top..][..SPAN], &y[top..][..SPAN], halfway);
            }
            let halfway = self.halfway.as_flattened().as_flattened().as_flattened();
            for (first, statistics) in statistics.iter_mut().enumerate() {
                // After a strip's end comes the start of the next, which is one lane on. The last
                // lane gets nonsense.
                let patch = |at: usize| {
                    let start = if at < patches {
                        at * PATCH
                    } else {
                        (at - patches) * PATCH + 1
                    };
                    &halfway[start..][..PATCH]
                };
                let samples = [patch(first), patch(first + 1), patch(first + 2)];
                let mut sums = PixelCell::default();
                for part in 0..3 * AT_ONCE * parts {
                    filter!(simd, taps,
                        at => {
                            let patch = samples[at / AT_ONCE];
                            load::<S>(&patch[at % AT_ONCE * MOMENTS..][..MOMENTS], part)
                        },
                        column => *place::<S>(flattened(&mut moments[column]), part));
                }
                for (moments, statistics) in moments
                    .as_flattened()
                    .iter()
                    .zip(statistics.as_flattened_mut())
                {
                    if IS_ORIGINAL {
                        note(self.scale, moments, statistics)
                    } else {
                        add_index(
                            simd,
                            self.scale,
                            self.mid_level,
                            moments,
                            statistics,
                            &mut sums,
                        )
                    }
                }
                totals
                    .iter_mut()
                    .zip(sums)
                    .for_each(|(total, sum)| *total += f64::from(sum));
            }
        }
        totals.iter().sum()
    }
}

#[inline(always)]
fn filter_down<S: Simd>(
    simd: S,
    taps: &Taps<S>,
    x: &[PixelCell],
    y: &[PixelCell],
    halfway: &mut Moments,
) {
    for part in 0..LANES / S::F32_LANES {
        filter!(simd, taps, at => load::<S>(&y[at], part),
            row => *place::<S>(&mut halfway[row][0], part));
    }
    for part in 0..LANES / S::F32_LANES {
        filter!(simd, taps, at => simd.mul_f32s(load::<S>(&y[at], part), load::<S>(&y[at], part)),
            row => *place::<S>(&mut halfway[row][1], part));
    }
    for part in 0..LANES / S::F32_LANES {
        filter!(simd, taps,
            at => {
                let difference = simd.sub_f32s(load::<S>(&x[at], part), load::<S>(&y[at], part));
                simd.mul_f32s(difference, difference)
            },
            row => *place::<S>(&mut halfway[row][2], part));
    }
}

#[inline(always)]
fn note(scale: f32, [sum, squares, _]: &[PixelCell; 3], [mean, variance]: &mut [PixelCell; 2]) {
    for lane in 0..LANES {
        mean[lane] = sum[lane] * scale;
        variance[lane] = mean[lane].mul_add(-mean[lane], squares[lane].mul_add(scale, C2));
    }
}

#[inline(always)]
fn add_index<S: Simd>(
    simd: S,
    scale: f32,
    mid_level: f32,
    [sum_y, sum_yy, sum_dd]: &[PixelCell; 3],
    [mean_x, variance_x]: &[PixelCell; 2],
    sums: &mut PixelCell,
) {
    let scale = simd.splat_f32s(scale);
    let grey = simd.splat_f32s(mid_level);
    let zero = simd.splat_f32s(0.0);
    for (part, sum) in singles_mut::<S>(sums).iter_mut().enumerate() {
        let x = load::<S>(mean_x, part);
        let y = simd.mul_f32s(load::<S>(sum_y, part), scale);
        let level_x = simd.add_f32s(x, grey);
        let gap = simd.sub_f32s(x, y);
        let luminance = simd.mul_add_f32s(
            simd.add_f32s(level_x, level_x),
            simd.add_f32s(y, grey),
            simd.splat_f32s(C1),
        );
        let squares =
            simd.mul_add_f32s(load::<S>(sum_yy, part), scale, load::<S>(variance_x, part));
        let variances = simd.negate_mul_add_f32s(y, y, squares);
        let mean_dd = simd.mul_f32s(load::<S>(sum_dd, part), scale);
        let variance_d = simd.max_f32s(simd.negate_mul_add_f32s(gap, gap, mean_dd), zero);
        let index = simd.div_f32s(
            simd.mul_f32s(luminance, simd.sub_f32s(variances, variance_d)),
            simd.mul_f32s(simd.mul_add_f32s(gap, gap, luminance), variances),
        );
        *sum = simd.add_f32s(*sum, index);
    }
}

#[inline(always)]
fn flattened(moments: &mut Moments) -> &mut [f32] {
    moments.as_flattened_mut().as_flattened_mut()
}
