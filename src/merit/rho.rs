//! The model of a signal by which transforms are judged: a first-order Markov source.

use super::MeritError;
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

/// Most variances are of the order of 1 − |ρ|, and are found as differences of numbers near 1.
/// Beyond this, rounding would reach the fourth decimal of a coding gain.
const GREATEST: f64 = 0.999_999_999_9;

/// The correlation ρ of neighbouring samples.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "f64")]
pub struct Rho(f64);

impl Rho {
    /// It must lie between −1 and 1, and no nearer than 10⁻¹⁰ to either.
    pub fn new(rho: f64) -> Result<Self, MeritError> {
        if rho.abs() <= GREATEST {
            Ok(Self(rho))
        } else if rho.abs() < 1.0 {
            Err(MeritError::RhoTooNearOne { rho })
        } else {
            Err(MeritError::RhoOutOfRange { rho })
        }
    }

    /// Its value.
    pub fn get(self) -> f64 {
        self.0
    }

    /// 0.01, 0.02, … 0.99.
    pub(crate) fn sweep() -> impl Iterator<Item = Self> {
        (1..100).map(|percent| Self(f64::from(percent) / 100.0))
    }

    /// R_x, with entries ρ^|i − j|.
    pub(crate) fn covariance(self, size: usize) -> DMatrix<f64> {
        DMatrix::from_fn(size, size, |i, j| self.0.powi(i.abs_diff(j) as i32))
    }
}

/// 0.95, which the literature takes for natural images.
impl Default for Rho {
    fn default() -> Self {
        Self(0.95)
    }
}

impl TryFrom<f64> for Rho {
    type Error = MeritError;

    fn try_from(rho: f64) -> Result<Self, MeritError> {
        Self::new(rho)
    }
}
