//! The sweep in vector instructions, which give the same bits whatever their width.
//!
//! A picture is cut into [`LANES`] upright strips, and a *cell* holds one pixel of each.
//! Neighbouring pixels are then neighbouring cells, and each block lies in one lane, so no kernel
//! moves data between lanes. Each lane has sums of its own, which are added up in a fixed order.
//!
//! Code gets its instruction set only by being inlined into a [`kernel`](lanes::kernel), or into
//! [`VectorSweep::with_simd`].

/// A loop that is written out, whatever the compiler would choose.
macro_rules! unrolled {
    ($name:ident in [$($value:literal)*] $body:block) => {
        $({ let $name: usize = $value; $body })*
    };
}

mod coefficients;
mod halved;
mod lanes;
mod partly_rebuilt;
mod rebuild;
mod similarity;
mod strips;

use super::blocks::BlockTransform;
use super::ssim::{SsimKind, WINDOW};
use super::{Fidelity, Picture};
use coefficients::Coefficients;
use halved::HalvedTile;
use num_integer::Integer;
use pulp::{Simd, WithSimd};
use rebuild::Tile;
use similarity::{AT_ONCE, Similarity};
use strips::{LANES, Strips, TILE_ROWS};

pub struct VectorSweep<'a> {
    pub original: &'a Picture,
    pub basis: &'a BlockTransform,
    pub keeps: &'a [usize],
    /// `None` for no SSIM.
    pub kind: Option<SsimKind>,
}

impl VectorSweep<'_> {
    /// With the widest instructions that this processor has, up to the width of a cell.
    pub fn run(self) -> Vec<Fidelity> {
        #[cfg(target_arch = "x86_64")]
        return match pulp::x86::V3::try_new() {
            Some(avx2) => Simd::vectorize(avx2, self),
            None => pulp::Scalar.vectorize(self),
        };
        #[cfg(not(target_arch = "x86_64"))]
        pulp::Arch::new().dispatch(self)
    }
}

impl WithSimd for VectorSweep<'_> {
    type Output = Vec<Fidelity>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Fidelity> {
        assert!(S::F32_LANES <= LANES, "a cell is whole vectors");
        let Self {
            original,
            basis,
            keeps,
            kind,
        } = self;
        let factor = kind.map_or(1, |kind| kind.factor(original.width, original.height));
        let least = original.width.div_ceil(LANES).max(WINDOW * factor);
        let strips = Strips {
            picture: original,
            cells: least.next_multiple_of(basis.size.lcm(&(AT_ONCE * factor))),
            factor,
        };
        let coefficients =
            Coefficients::of(simd, strips, basis, keeps.last().copied().unwrap_or(0));

        let mut ssims = vec![None; keeps.len()];
        if let Some(kind) = kind.filter(|kind| kind.fits(original.width, original.height)) {
            let indices = mean_indices(simd, strips, basis, &coefficients, keeps, kind);
            ssims = indices.into_iter().map(Some).collect();
        }
        let fidelity = |(&keep, ssim): (&usize, Option<f64>)| Fidelity {
            mse: coefficients.squared_errors[keep - 1] / original.pixels.len() as f64,
            ssim,
        };
        keeps.iter().zip(ssims).map(fidelity).collect()
    }
}

/// The SSIM at each of `keeps`. Each tile is taken through all of them while it is in cache.
fn mean_indices<S: Simd>(
    simd: S,
    strips: Strips,
    basis: &BlockTransform,
    coefficients: &Coefficients,
    keeps: &[usize],
    kind: SsimKind,
) -> Vec<f64> {
    // In how many places the window fits.
    let across = strips.picture.width.div_ceil(strips.factor) + 1 - WINDOW;
    let down = strips.picture.height.div_ceil(strips.factor) + 1 - WINDOW;
    let mut tile = Tile::new(strips, basis, coefficients);
    let mut similarity = Similarity::new(strips, across, kind.mid_level());
    // Halving holds no picture at full size, so it gains nothing from a batch.
    let batch = if kind == SsimKind::Centred {
        1
    } else {
        tile.batch()
    };
    let mut shrunk = vec![similarity.blank(); batch];
    let mut sums = vec![0.0; keeps.len()];
    for top in (0..down).step_by(TILE_ROWS) {
        let rows = TILE_ROWS.min(down - top);
        let covered = top..top + rows + WINDOW - 1;
        tile.start(simd, covered.clone(), &mut shrunk[0]);
        similarity.take_as_original(simd, &shrunk[0], rows);

        let mut halved = None;
        if kind == SsimKind::Centred {
            halved = Some(HalvedTile::new(
                strips,
                basis,
                coefficients,
                covered,
                &mut shrunk[0],
            ));
        }
        let batches = keeps
            .chunks(shrunk.len())
            .zip(sums.chunks_mut(shrunk.len()));
        for (keeps, sums) in batches {
            match &mut halved {
                Some(halved) => halved.advance_to(simd, keeps[0], &mut shrunk[0]),
                None => tile.advance_to(simd, keeps, &mut shrunk),
            }
            for (sum, y) in sums.iter_mut().zip(&shrunk) {
                *sum += similarity.sum(simd, y, rows);
            }
        }
    }
    sums.iter()
        .map(|sum| sum / (across * down) as f64)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalogue::Catalogue;
    use crate::still::plain;
    use itertools::Itertools;

    /// Noise that clips, over a slope, with a flat part whose rebuilt values are often exact
    /// halves.
    fn picture(width: usize, height: usize) -> Picture {
        let mut random = fastrand::Rng::with_seed((width * height) as u64);
        let pixel = |at: usize| match (at % width, at / width) {
            (x, y) if x > width / 2 && y > height / 2 => 100 + (x % 2) as u8,
            (x, y) => ((x + 2 * y) % 300 + random.usize(..90))
                .saturating_sub(70)
                .min(255) as u8,
        };
        Picture {
            width,
            height,
            pixels: (0..width * height).map(pixel).collect(),
        }
    }

    #[test]
    fn every_instruction_set_gives_the_same_bits_and_agrees_with_the_plain_sweep() {
        use SsimKind::{Centred, Downsampled, Full};
        for (name, size, width, height, kind) in [
            ("dct", 8, 256, 88, Full),
            ("dct", 3, 11, 11, Full),
            ("t1", 8, 1, 1, Full),
            ("sdct", 8, 203, 77, Full),
            ("t1", 32, 70, 45, Downsampled),
            ("lo", 8, 385, 389, Downsampled),
            ("bas-2008b", 16, 641, 643, Downsampled),
            ("rdct", 8, 1024, 897, Downsampled),
            ("t1", 8, 256, 176, Centred),
            ("sdct", 8, 203, 157, Centred),
            ("dct", 5, 41, 21, Centred),
            ("lo", 16, 20, 90, Centred),
            ("dct", 5, 1154, 1157, Downsampled),
            ("t1", 8, 512, 400, Downsampled),
        ] {
            let matrix = Catalogue::default()
                .get(name)
                .unwrap()
                .unwrap()
                .matrix
                .scaled(size)
                .unwrap();
            let original = &picture(width, height);
            let basis = &BlockTransform::new(&matrix);
            let keeps = &[1, 2, 4, 7, size * size][..];
            let sweep = || VectorSweep {
                original,
                basis,
                keeps,
                kind: Some(kind),
            };
            let found = sweep().run();
            for other in [
                pulp::Scalar.vectorize(sweep()),
                pulp::Scalar128b.vectorize(sweep()),
            ] {
                assert_eq!(format!("{other:?}"), format!("{found:?}"), "{name}");
            }
            for (found, plain) in found
                .iter()
                .zip_eq(plain::sweep(original, basis, keeps, kind))
            {
                assert!(
                    (found.mse - plain.mse).abs() < 1e-8,
                    "{name}: {found:?} {plain:?}"
                );
                assert_eq!(found.ssim.is_some(), plain.ssim.is_some());
                assert!(
                    (found.ssim.unwrap_or(0.0) - plain.ssim.unwrap_or(0.0)).abs() < 1e-5,
                    "{name}: {found:?} {plain:?}"
                );
            }
        }
    }

    #[test]
    fn ssim_is_1_for_a_picture_that_comes_back_and_is_never_more() {
        let basis = &BlockTransform::new(&crate::transform::Matrix::dct(8).unwrap());
        let keeps = &[1, 63, 64][..];
        for (level, is_flat) in (0..=255).step_by(15).cartesian_product([true, false]) {
            let mut pixels = vec![level; 24 * 24];
            pixels[300] ^= u8::from(!is_flat);
            let original = &Picture::new(24, 24, pixels).unwrap();
            for kind in [SsimKind::Full, SsimKind::Centred] {
                let sweep = VectorSweep {
                    original,
                    basis,
                    keeps,
                    kind: Some(kind),
                };
                for found in [sweep.run(), plain::sweep(original, basis, keeps, kind)] {
                    let ssims: Vec<f64> = found.iter().map(|one| one.ssim.unwrap()).collect();
                    assert!(ssims.iter().all(|&ssim| ssim <= 1.0), "{level}: {ssims:?}");
                    // The centred kind does not round, so its picture keeps some noise.
                    let noise = if kind == SsimKind::Full { 0.0 } else { 1e-7 };
                    assert!(ssims[2] >= 1.0 - noise, "{level}: {ssims:?}");
                    assert!(!is_flat || ssims[0] >= 1.0 - noise, "{level}: {ssims:?}");
                }
            }
        }
    }
}
