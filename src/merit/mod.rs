//! Figures of merit: how well a transform codes, and how near it is to an exact one.
//!
//! They are those of section 4.2 of Oliveira et al. (2018). The signal is taken to be a first-order
//! Markov source, in which samples that are d apart have the correlation ρ^d. Every figure is of Ĉ,
//! the matrix with its rows scaled to unit length.
//!
//! ```
//! use dctlab::merit::{self, Rho};
//! use dctlab::{catalogue, transform::Matrix};
//!
//! let t1 = catalogue::matrix("t1")?;
//! let gain = merit::coding_gain(&t1, Rho::new(0.95)?);
//! assert_eq!(format!("{gain:.4} dB"), "8.6337 dB");
//!
//! let all = merit::evaluate(&t1, &Matrix::dct(8)?, Rho::default())?;
//! assert_eq!(format!("{:.4}", all.error_energy), "1.2194");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod circular;
mod pruned;
mod rho;

use crate::transform::Matrix;
pub use circular::CircularStatistics;
use nalgebra::DMatrix;
pub(crate) use pruned::PrunedMerit;
pub use rho::Rho;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// Why a figure of merit cannot be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeritError {
    /// The correlation is not strictly between −1 and 1.
    #[error("ρ must lie strictly between -1 and 1, not {rho}")]
    RhoOutOfRange {
        /// The value that was given.
        rho: f64,
    },
    /// The correlation is so near to −1 or 1 that the variances would be lost in rounding.
    #[error("at ρ = {rho} the variances are lost in rounding; keep 1e-10 away from -1 and 1")]
    RhoTooNearOne {
        /// The value that was given.
        rho: f64,
    },
    /// The matrix and the exact transform have different sizes.
    #[error("a matrix of {matrix} points cannot be judged against a transform of {exact}")]
    SizesDiffer {
        /// The size of the matrix.
        matrix: usize,
        /// The size of the exact transform.
        exact: usize,
    },
}

/// All the figures of merit of one matrix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Merit {
    /// The number of points, N.
    pub size: usize,
    /// Whether the rows are orthogonal to one another.
    pub orthogonal: bool,
    /// The total error energy ε = π·‖C − Ĉ‖², where C is the exact transform. Lower is better.
    pub error_energy: f64,
    /// The mean squared error between the coefficients of C and those of Ĉ. Lower is better.
    pub mse: f64,
    /// The [`coding_gain`], in dB.
    pub coding_gain: f64,
    /// The [`coding_gain_synthesis`], in dB.
    pub coding_gain_synthesis: f64,
    /// The [`efficiency`] η, in per cent.
    pub efficiency: f64,
    /// Statistics of the rows' angles.
    pub circular: CircularStatistics,
}

/// All the figures of merit of `matrix`, as an approximation of `exact`.
pub fn evaluate(matrix: &Matrix, exact: &Matrix, rho: Rho) -> Result<Merit, MeritError> {
    let size = matrix.size();
    if exact.size() != size {
        return Err(MeritError::SizesDiffer {
            matrix: size,
            exact: exact.size(),
        });
    }
    let c = exact.normalised();
    let c_hat = matrix.normalised();
    let inverse = matrix.inverse();
    let r_y = covariance_after(&c_hat, rho);
    let error = &c - &c_hat;
    Ok(Merit {
        size,
        orthogonal: matrix.is_orthogonal(),
        error_energy: PI * error.norm_squared(),
        mse: covariance_after(&error, rho).trace() / size as f64,
        coding_gain: unified_coding_gain(&r_y, &inverse),
        coding_gain_synthesis: unified_coding_gain(&r_y, &inverse.transpose()),
        efficiency: share_on_diagonal(&r_y),
        circular: CircularStatistics::of(&c_hat, &c),
    })
}

/// The unified coding gain C*_g in dB, as Oliveira et al. compute it. Higher is better.
///
/// It weighs each coefficient's variance by a row of the inverse. To compare matrices that are not
/// orthogonal, use [`coding_gain_synthesis`].
pub fn coding_gain(matrix: &Matrix, rho: Rho) -> f64 {
    let r_y = covariance_after(&matrix.normalised(), rho);
    unified_coding_gain(&r_y, &matrix.inverse())
}

/// The coding gain in dB, with each coefficient's variance weighed by its synthesis vector.
///
/// The synthesis vectors are the columns of the inverse, through which quantisation noise reaches
/// the decoded signal. For an orthogonal matrix this equals [`coding_gain`].
pub fn coding_gain_synthesis(matrix: &Matrix, rho: Rho) -> f64 {
    let r_y = covariance_after(&matrix.normalised(), rho);
    unified_coding_gain(&r_y, &matrix.inverse().transpose())
}

/// The same on a source with any covariance, but for a term that is the same for every matrix.
pub(crate) fn synthesis_gain_on(matrix: &Matrix, covariance: &DMatrix<f64>) -> f64 {
    let c_hat = matrix.normalised();
    unified_coding_gain(
        &(&c_hat * covariance * c_hat.transpose()),
        &matrix.inverse().transpose(),
    )
}

/// The transform efficiency η in per cent. It is 100 if the coefficients are uncorrelated.
pub fn efficiency(matrix: &Matrix, rho: Rho) -> f64 {
    share_on_diagonal(&covariance_after(&matrix.normalised(), rho))
}

/// R_y = A·R_x·Aᵀ, the covariance of the source after the transform A.
fn covariance_after(a: &DMatrix<f64>, rho: Rho) -> DMatrix<f64> {
    a * rho.covariance(a.ncols()) * a.transpose()
}

fn share_on_diagonal(r_y: &DMatrix<f64>) -> f64 {
    100.0 * r_y.diagonal().abs().sum() / r_y.abs().sum()
}

/// −(10/N) Σ log₁₀(A_i·B_i), where A_i is coefficient i's variance and B_i the energy of row i of
/// `g`.
fn unified_coding_gain(r_y: &DMatrix<f64>, g: &DMatrix<f64>) -> f64 {
    let logs = g
        .row_iter()
        .enumerate()
        .map(|(i, g_i)| (r_y[(i, i)] * g_i.norm_squared()).log10());
    -10.0 * logs.sum::<f64>() / g.nrows() as f64
}

/// The coding gain of mutually orthogonal rows, for a search that has many to rank.
pub(crate) fn orthogonal_coding_gain(rows: &[Vec<i64>], rho: Rho) -> f64 {
    let decibels = rows.iter().map(|row| -10.0 * variance(row, rho).log10());
    decibels.sum::<f64>() / rows.len() as f64
}

/// The variance of the coefficient that a row t gives at unit length, in one pass over the row.
fn variance(row: &[i64], rho: Rho) -> f64 {
    let mut energy = 0.0;
    // Σ ρ^(i − j)·t_i·t_j over the pairs with j < i.
    let mut cross = 0.0;
    // Σ ρ^(i − j)·t_j over j < i, for the next i.
    let mut carried = 0.0;
    for &entry in row {
        let entry = entry as f64;
        energy += entry * entry;
        cross += entry * carried;
        carried = rho.get() * (carried + entry);
    }
    1.0 + 2.0 * cross / energy
}

/// The exact transform's coding gain less the matrix's, in dB, at each ρ of [`Rho::sweep`].
pub(crate) fn coding_gain_losses(matrix: &Matrix, exact: &Matrix) -> Vec<f64> {
    let gains = |matrix: &Matrix| {
        let c_hat = matrix.normalised();
        let inverse = matrix.inverse();
        Rho::sweep().map(move |rho| unified_coding_gain(&covariance_after(&c_hat, rho), &inverse))
    };
    let pairs = gains(exact).zip(gains(matrix));
    pairs
        .map(|(exact, approximate)| exact - approximate)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_coding_gain_is_the_unified_one() {
        let rows = [[1, 1, 1, 1], [5, 2, -2, -5], [1, -1, -1, 1], [2, -5, 5, -2]].map(Vec::from);
        let rho = Rho::new(0.8).unwrap();
        let unified = coding_gain(&Matrix::from_integers(&rows).unwrap(), rho);
        assert!((orthogonal_coding_gain(&rows, rho) - unified).abs() < 1e-12);
    }

    #[test]
    fn each_figure_alone_is_the_one_in_the_record() {
        let oblique = Matrix::from_integers(&[[1, 1, 1], [2, 1, -1], [1, -3, 1]]).unwrap();
        let rho = Rho::default();
        let all = evaluate(&oblique, &Matrix::dct(3).unwrap(), rho).unwrap();
        assert_eq!(coding_gain(&oblique, rho), all.coding_gain);
        assert_eq!(
            coding_gain_synthesis(&oblique, rho),
            all.coding_gain_synthesis
        );
        assert_eq!(efficiency(&oblique, rho), all.efficiency);
        assert!((all.coding_gain - all.coding_gain_synthesis).abs() > 0.01);
    }

    #[test]
    fn errors_are_against_the_exact_transform_that_is_given() {
        let butterfly = Matrix::from_integers(&[[1, 1], [1, -1]]).unwrap();
        let identity = Matrix::from_integers(&[[3, 0], [0, 3]]).unwrap();
        // The rows are 45° and 135° from the identity's, so their squared distances sum to 4.
        let merit = evaluate(&butterfly, &identity, Rho::default()).unwrap();
        assert!((merit.error_energy - 4.0 * PI).abs() < 1e-12);

        let refusal = evaluate(&butterfly, &Matrix::dct(4).unwrap(), Rho::default());
        assert_eq!(
            refusal,
            Err(MeritError::SizesDiffer {
                matrix: 2,
                exact: 4
            })
        );
    }
}
