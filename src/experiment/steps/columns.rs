//! The columns that the tables of several steps share.

use crate::circuit::Cost;
use crate::merit::Merit;
use crate::report::{Column, Field};

pub const SIZE: Column = Column::integer("size", "N");
pub const MATRIX: Column = Column::matrix("matrix", "Matrix");

pub const ERROR_ENERGY: Column = Column::decimal("error_energy", "ε", 4).lower();
pub const MERIT_MSE: Column = Column::decimal("mse", "MSE", 4).lower();
pub const CODING_GAIN: Column = Column::decimal("coding_gain", "Coding gain", 4)
    .unit("dB")
    .higher();
pub const EFFICIENCY: Column = Column::decimal("efficiency", "η", 4).unit("%").higher();
pub const SYNTHESIS_GAIN: Column = Column::decimal("coding_gain_synthesis", "Synthesis gain", 4)
    .unit("dB")
    .higher();
pub const RETAINED_ENERGY: Column = Column::decimal("retained_energy", "Retained energy", 2)
    .unit("%")
    .higher();
pub const ORTHOGONAL: Column = Column::flag("orthogonal", "Orthogonal");
const CIRCULAR_MEAN: Column = Column::decimal("circular_mean", "Mean angle", 2).unit("°");
const CIRCULAR_VARIANCE: Column = Column::decimal("circular_variance", "Variance", 4);
const CIRCULAR_DIFFERENCE: Column = Column::decimal("circular_difference", "Mean difference", 4)
    .unit("rad")
    .lower();

/// The paper's Table 5.
pub const MEASURES: [Field<Merit>; 7] = [
    Field::new(SIZE, |merit| merit.size.into()),
    Field::new(ORTHOGONAL, |merit| merit.orthogonal.into()),
    Field::new(ERROR_ENERGY, |merit| merit.error_energy.into()),
    Field::new(MERIT_MSE, |merit| merit.mse.into()),
    Field::new(CODING_GAIN, |merit| merit.coding_gain.into()),
    Field::new(EFFICIENCY, |merit| merit.efficiency.into()),
    Field::new(SYNTHESIS_GAIN, |merit| merit.coding_gain_synthesis.into()),
];

/// The paper's Table 6.
pub const CIRCULAR: [Field<Merit>; 3] = [
    Field::new(CIRCULAR_MEAN, |merit| merit.circular.mean.into()),
    Field::new(CIRCULAR_VARIANCE, |merit| merit.circular.variance.into()),
    Field::new(CIRCULAR_DIFFERENCE, |merit| {
        merit.circular.difference.into()
    }),
];

pub fn all_of_merit() -> impl Iterator<Item = Field<Merit>> {
    MEASURES.into_iter().chain(CIRCULAR)
}

pub const ADDITIONS: Column = Column::integer("additions", "Additions").lower();
pub const SHIFTS: Column = Column::integer("shifts", "Shifts");
pub const ORIGIN: Column = Column::text("origin", "Origin");

pub const COUNTS: [Field<Cost>; 2] = [
    Field::new(ADDITIONS, |cost| cost.additions.into()),
    Field::new(SHIFTS, |cost| cost.shifts.into()),
];

pub const IMAGE: Column = Column::text("image", "Image").key();
pub const IMAGES: Column = Column::integer("images", "Images");
pub const KEEP: Column = Column::integer("keep", "r").key();
pub const BITS_PER_PIXEL: Column = Column::decimal("bpp", "Bits per pixel", 4);
pub const MSE: Column = Column::decimal("mse", "MSE", 2).lower();
pub const PSNR: Column = Column::decimal("psnr", "PSNR", 2).unit("dB").higher();
pub const SSIM: Column = Column::decimal("ssim", "SSIM", 4).higher();

pub const BD_RATE: Column = Column::decimal("bd_rate", "BD-rate", 4).unit("%").lower();
pub const BD_PSNR: Column = Column::decimal("bd_psnr", "BD-PSNR", 4).unit("dB").higher();
pub const OVERLAP: Column = Column::decimal("overlap", "Overlap", 2);
