//! The matrix of a transform.
//!
//! A [`Matrix`] is square and invertible, and holds its entries exactly. Row k computes
//! coefficient k. The rows need not have unit length: an approximation T is written in small whole
//! numbers, and whatever judges it first scales each row to unit length, which gives Ĉ = S·T. A
//! codec does that scaling in its quantiser, at no cost.
//!
//! ```
//! use dctlab::transform::{Matrix, MatrixError};
//!
//! let h264: Matrix = "1 1 1 1; 2 1 -1 -2; 1 -1 -1 1; 1 -2 2 -1".parse()?;
//! assert!(h264.is_orthogonal());
//! assert_eq!(h264.scaled(16)?.size(), 16);
//!
//! let singular = Matrix::from_integers(&[[1, 2], [2, 4]]);
//! assert_eq!(singular, Err(MatrixError::DependentRow { row: 1 }));
//! # Ok::<(), MatrixError>(())
//! ```

mod dyadic;
mod entry;
mod error;
mod formula;
mod inverse;
pub(crate) mod jam;
pub(crate) mod lifting;
pub(crate) mod likeness;
mod matrix;
mod rational;

pub(crate) use dyadic::{Dyadic, power_of_two};
pub(crate) use entry::{Rational, parse as parse_entry};
pub(crate) use error::ONLY_REAL;
pub use error::{EntryError, MatrixError};
pub use formula::Formula;
pub use matrix::Matrix;
pub(crate) use rational::RationalMatrix;

/// The most rows, and the most columns, that a matrix may have.
pub(crate) const MAX_SIZE: usize = 64;

/// The inner product of two vectors of whole numbers.
#[inline]
pub(crate) fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The rows of the identity matrix, in whole numbers.
pub(crate) fn identity(size: usize) -> Vec<Vec<i64>> {
    let row = |row: usize| (0..size).map(|column| i64::from(row == column)).collect();
    (0..size).map(row).collect()
}

/// Whether a row read backwards is `sign` times itself: even for 1, and odd for −1.
pub(crate) fn is_mirrored(row: &[i64], sign: i64) -> bool {
    row.iter()
        .zip(row.iter().rev())
        .all(|(&a, &b)| a == sign * b)
}
