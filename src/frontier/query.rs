//! What a frontier is searched for.

use crate::circuit::CostLimits;
use crate::merit::Rho;
use crate::search::{Alphabet, Effort};
use crate::still::RateModel;
use crate::transform::Matrix;
use serde::{Deserialize, Serialize};

/// The quality by which a frontier ranks matrices.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    clap::ValueEnum,
    schemars::JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// The synthesis coding gain, which is the usual one for an orthogonal matrix
    #[default]
    #[serde(alias = "coding_gain")]
    #[value(alias = "coding_gain")]
    CodingGain,
    /// The transform efficiency η
    Efficiency,
    /// The mean squared error against the exact transform
    Mse,
    /// The total error energy ε against the exact transform
    #[serde(alias = "error_energy")]
    #[value(alias = "error_energy")]
    ErrorEnergy,
    /// The mean over a set of images
    Psnr,
    /// The BD-rate in JPEG over a set of images, for matrices that a model of those images chooses
    Rate,
}

impl Measure {
    /// A value of this measure, signed so that lower is better.
    pub(crate) fn as_loss(self, value: f64) -> f64 {
        match self {
            Self::Mse | Self::ErrorEnergy | Self::Rate => value,
            Self::CodingGain | Self::Efficiency | Self::Psnr => -value,
        }
    }

    pub(crate) fn is_on_pictures(self) -> bool {
        matches!(self, Self::Psnr | Self::Rate)
    }

    /// Its value for one matrix. `on_pictures` is its PSNR or its BD-rate, if that has been
    /// measured.
    pub(crate) fn of(self, merit: &crate::merit::Merit, on_pictures: Option<f64>) -> Option<f64> {
        match self {
            Self::CodingGain => Some(merit.coding_gain_synthesis),
            Self::Efficiency => Some(merit.efficiency),
            Self::Mse => Some(merit.mse),
            Self::ErrorEnergy => Some(merit.error_energy),
            Self::Psnr | Self::Rate => on_pictures,
        }
    }
}

/// Where the transforms come from.
#[derive(Clone, Serialize)]
pub enum SearchSpace {
    /// The matrices with these entries.
    Matrices(Alphabet),
    /// The circuits of butterflies and lifting steps that are within these limits.
    Circuits(CostLimits),
}

/// All that decides which matrices are proposed.
#[derive(Clone, Serialize)]
pub struct Query {
    pub exact: Matrix,
    pub space: SearchSpace,
    pub measure: Measure,
    pub rho: Rho,
    /// For [`Measure::Rate`], what takes the place of the Markov source.
    pub model: Option<RateModel>,
    pub orthogonal: bool,
    /// Whether the even half must be even and odd in its turn, all the way down, as an encoder
    /// needs.
    pub injectable: bool,
    pub seed: u64,
    pub effort: Effort,
}

impl Query {
    /// Those of its alphabet. A search of circuits has none.
    pub(super) fn entries(&self) -> Vec<i64> {
        match &self.space {
            SearchSpace::Matrices(alphabet) => alphabet.entries(),
            SearchSpace::Circuits(_) => Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.exact.size()
    }
}
