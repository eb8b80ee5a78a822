//! Whether a matrix has an inverse, and what it is. Floating point is used wherever it can be
//! trusted, and exact arithmetic elsewhere.

use super::{Matrix, Rational, RationalMatrix};
use nalgebra::DMatrix;

/// If a unit row is nearer than this to the span of those above it, floating point cannot invert
/// the matrix.
const DEPENDENT_DISTANCE: f64 = 1e-7;
/// An error in a picture goes with the fourth power of the inverse's entries, which must be finite.
const LARGEST_IN_INVERSE: f64 = 1e60;

impl Matrix {
    /// Ĉ⁻¹. That of a pruned transform is the pseudo-inverse, which has a column for each row.
    pub(crate) fn inverse(&self) -> DMatrix<f64> {
        let is_trusted = |inverse: &DMatrix<f64>| inverse.amax() * DEPENDENT_DISTANCE < 1.0;
        (self.floating_inverse().filter(is_trusted))
            .or_else(|| self.exact_inverse())
            .expect("the rows are independent")
    }

    fn floating_inverse(&self) -> Option<DMatrix<f64>> {
        if !self.is_pruned() {
            return self.normalised().lu().try_inverse();
        }
        // With Ĉᵀ = Q·R, it is Q·R⁻ᵀ.
        let (q, r) = self.normalised().transpose().qr().unpack();
        Some(q * r.lu().try_inverse()?.transpose())
    }

    /// A row that floating point cannot tell from a sum of those above it.
    pub(crate) fn first_nearly_dependent_row(&self) -> Option<usize> {
        // In Ĉᵀ = Q·R, the diagonal of R holds each row's distance from the span of those above it.
        let distances = self.normalised().transpose().qr().r().diagonal();
        let is_near = |distance: &f64| distance.abs() < DEPENDENT_DISTANCE || distance.is_nan();
        distances.iter().position(is_near)
    }

    /// Only whole numbers over powers of two are taken as exact, since a decimal may be rounded.
    /// The inverse must also be small enough for floating point.
    pub(super) fn is_exactly_invertible(&self) -> bool {
        let is_dyadic = |entry: &Rational| entry.denom().magnitude().count_ones() == 1;
        let entries = self.entries().map_or(&[][..], RationalMatrix::rows);
        let is_modest = |entry: &f64| entry.abs() < LARGEST_IN_INVERSE;
        entries.iter().flatten().all(is_dyadic)
            && (self.exact_inverse()).is_some_and(|inverse| inverse.iter().all(is_modest))
    }

    /// Ĉ⁻¹ = T⁻¹·S⁻¹, with T⁻¹ in exact arithmetic.
    fn exact_inverse(&self) -> Option<DMatrix<f64>> {
        let entries = self.entries()?;
        let mut inverse = entries.pseudo_inverse()?.to_f64();
        for (mut column, row) in inverse.column_iter_mut().zip(entries.to_f64().row_iter()) {
            column *= row.norm();
        }
        Some(inverse)
    }
}
