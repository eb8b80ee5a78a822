//! The matrix of a transform.
//!
//! Every matrix that the library gives out is square and invertible. The program also has *pruned*
//! ones, which are the first K rows of a transform. Their inverse is the pseudo-inverse.

use super::{EntryError, Formula, MAX_SIZE, MatrixError, Rational, RationalMatrix, entry, jam};
use crate::words;
use itertools::Itertools;
use nalgebra::{DMatrix, RowDVector};
use num_traits::Zero;
use serde::{Deserialize, Serialize};

use std::fmt;

/// An entry with a larger denominator than this is a long decimal: the rounded value of something
/// else.
const LONG_DECIMAL: u32 = 256;
/// With long decimals, rows are orthogonal if the cosine between them is below this.
const ORTHOGONAL_COSINE: f64 = 1e-4;

/// A square, invertible matrix of 2 to 64 points.
///
/// Its text form is `1 1; 1 -1`, which [`Display`](fmt::Display) writes and
/// [`parse`](str::parse) reads. An entry there is an integer, a decimal or a fraction. A line break
/// may stand for a semicolon, and a comma for a space.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Definition")]
pub struct Matrix(Definition);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Definition {
    /// The first `height` rows of an exact transform.
    Formula {
        formula: Formula,
        size: usize,
        height: usize,
    },
    #[serde(rename = "exact")]
    Entries(RationalMatrix),
}

impl Matrix {
    /// The exact, orthonormal DCT-II, which the literature calls C.
    pub fn dct(size: usize) -> Result<Self, MatrixError> {
        Self::exact(Formula::Dct, size)
    }

    /// An exact, orthonormal transform of this many points.
    pub fn exact(formula: Formula, size: usize) -> Result<Self, MatrixError> {
        if !(2..=MAX_SIZE).contains(&size) {
            return Err(MatrixError::SizeOutOfRange { size });
        }
        if let Formula::Klt { rho } = formula
            && (rho.abs() >= 1.0 || rho.is_nan())
        {
            return Err(MatrixError::RhoOutOfRange { rho });
        }
        Ok(Self(Definition::Formula {
            formula,
            size,
            height: size,
        }))
    }

    /// The matrix with these rows of whole numbers.
    pub fn from_integers<Row: AsRef<[i64]>>(rows: &[Row]) -> Result<Self, MatrixError> {
        Self::from_rows(rows, |&entry| entry::from_integer(entry))
    }

    /// The matrix with these rows. Each entry is taken as the decimal that it prints as, so 0.1 is
    /// exactly a tenth.
    pub fn from_decimals<Row: AsRef<[f64]>>(rows: &[Row]) -> Result<Self, MatrixError> {
        Self::from_rows(rows, |entry| entry::parse(&format!("{entry:e}")))
    }

    fn from_rows<Number>(
        rows: &[impl AsRef<[Number]>],
        rational: fn(&Number) -> Result<Rational, EntryError>,
    ) -> Result<Self, MatrixError> {
        let rows = rows
            .iter()
            .map(|row| row.as_ref().iter().map(rational).collect());
        Self::new(RationalMatrix::new(rows.collect::<Result<_, _>>()?)?)
    }

    pub(crate) fn new(entries: RationalMatrix) -> Result<Self, MatrixError> {
        let rows = entries.height();
        let columns = entries.width();
        if rows != columns {
            return Err(MatrixError::NotSquare { rows, columns });
        }
        Self::maybe_pruned(entries)
    }

    /// It may have fewer rows than columns.
    pub(crate) fn maybe_pruned(entries: RationalMatrix) -> Result<Self, MatrixError> {
        let rows = entries.height();
        let columns = entries.width();
        if rows > columns || columns < 2 {
            return Err(MatrixError::NotSquare { rows, columns });
        }
        let is_zero = |row: &Vec<Rational>| row.iter().all(Zero::is_zero);
        if let Some(row) = entries.rows().iter().position(is_zero) {
            return Err(MatrixError::ZeroRow { row });
        }

        let matrix = Self(Definition::Entries(entries));
        match matrix.first_nearly_dependent_row() {
            Some(row) if !matrix.is_exactly_invertible() => Err(MatrixError::DependentRow { row }),
            _ => Ok(matrix),
        }
    }

    /// The number of points, N.
    pub fn size(&self) -> usize {
        match &self.0 {
            Definition::Formula { size, .. } => *size,
            Definition::Entries(entries) => entries.width(),
        }
    }

    /// The number of rows, K. It is less than N only in a pruned transform.
    pub(crate) fn height(&self) -> usize {
        match &self.0 {
            Definition::Formula { height, .. } => *height,
            Definition::Entries(entries) => entries.height(),
        }
    }

    pub(crate) fn is_pruned(&self) -> bool {
        self.height() < self.size()
    }

    /// Its first `height` rows, of which there is at least one.
    pub(crate) fn pruned(&self, height: usize) -> Self {
        assert!((1..=self.height()).contains(&height));
        Self(match self.0 {
            Definition::Formula { formula, size, .. } => Definition::Formula {
                formula,
                size,
                height,
            },
            Definition::Entries(ref entries) => Definition::Entries(entries.top(height)),
        })
    }

    /// The transform of half the size that its even rows apply to the sums of mirrored inputs.
    /// `None` unless those rows read the same backwards.
    pub(crate) fn even_half(&self) -> Option<Self> {
        let half = self.size() / 2;
        if self.is_pruned() || !self.size().is_multiple_of(2) {
            return None;
        }
        if self.is_dct() {
            return Self::dct(half).ok();
        }
        let rows = self.entries()?.rows();
        let is_even = |row: &Vec<Rational>| row.iter().eq(row.iter().rev());
        let entries = RationalMatrix::from_fn(half, half, |row, at| rows[2 * row][at].clone());
        Self::new(entries)
            .ok()
            .filter(|_| rows.iter().step_by(2).all(is_even))
    }

    /// The rows of T, as they were given.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        match &self.0 {
            Definition::Formula { .. } => self.unit_rows(),
            Definition::Entries(entries) => rows_of(&entries.to_f64()),
        }
    }

    /// The rows of Ĉ = S·T, where the diagonal matrix S scales each row to unit length.
    pub fn unit_rows(&self) -> Vec<Vec<f64>> {
        rows_of(&self.normalised())
    }

    /// Whether the rows are orthogonal to one another, which is to say that T·Tᵀ is diagonal.
    ///
    /// This is decided exactly, unless an entry has a denominator above 256. Such entries are taken
    /// for rounded values, and rows are then orthogonal if their cosine is below 10⁻⁴.
    pub fn is_orthogonal(&self) -> bool {
        let Some(entries) = self.entries() else {
            return true;
        };
        let mut pairs = (0..self.height()).array_combinations();
        let is_long_decimal = |entry: &Rational| *entry.denom() > LONG_DECIMAL.into();
        if entries.rows().iter().flatten().any(is_long_decimal) {
            let unit = self.normalised();
            return pairs.all(|[a, b]| unit.row(a).dot(&unit.row(b)).abs() < ORTHOGONAL_COSINE);
        }
        let gram = entries.gram();
        pairs.all(|[a, b]| gram.rows()[a][b].is_zero())
    }

    /// The same transform with more points.
    ///
    /// An exact transform comes from its formula, at any size. Any other matrix is doubled again
    /// and again by the method of Jridi, Alfalou and Meher (JAM), so `size` must be its own
    /// size times a power of two.
    pub fn scaled(&self, size: usize) -> Result<Self, MatrixError> {
        let entries = match &self.0 {
            Definition::Formula { formula, .. } => return Self::exact(*formula, size),
            Definition::Entries(entries) => entries,
        };
        let mut scaled = entries.clone();
        for _ in 0..jam::doublings(self.size(), size)? {
            scaled = jam::doubled(&scaled);
        }
        Ok(Self(Definition::Entries(scaled)))
    }

    fn has_shape_of(&self, other: &Self) -> bool {
        self.size() == other.size() && self.height() == other.height()
    }

    /// Whether the two have the same rows in the same order, but for the length of each.
    pub(crate) fn has_rows_of(&self, other: &Self) -> bool {
        self.has_shape_of(other) && (self.normalised() - other.normalised()).amax() < 1e-12
    }

    /// Whether the two have the same rows, whatever their order, lengths and signs.
    pub(crate) fn has_rows_like(&self, other: &Self) -> bool {
        if !self.has_shape_of(other) {
            return false;
        }
        let cosines = self.normalised() * other.normalised().transpose();
        cosines.row_iter().all(|row| row.amax() > 1.0 - 1e-12)
    }

    pub(crate) fn is_dct(&self) -> bool {
        self.formula() == Some(Formula::Dct)
    }

    /// Whether the matrices with the best coding gain are also near it. Those of any other
    /// transform's size would be near the DCT instead.
    pub(crate) fn aims_at_coding_gain(&self) -> bool {
        matches!(self.formula(), Some(Formula::Dct | Formula::Klt { .. }))
    }

    pub(crate) fn formula(&self) -> Option<Formula> {
        match self.0 {
            Definition::Formula { formula, .. } => Some(formula),
            Definition::Entries(_) => None,
        }
    }

    /// The entries of T. A matrix that is given by a formula has none.
    pub(crate) fn entries(&self) -> Option<&RationalMatrix> {
        match &self.0 {
            Definition::Formula { .. } => None,
            Definition::Entries(entries) => Some(entries),
        }
    }

    /// Ĉ = S·T.
    pub(crate) fn normalised(&self) -> DMatrix<f64> {
        match &self.0 {
            &Definition::Formula {
                formula,
                size,
                height,
            } => formula.matrix(size).rows(0, height).into_owned(),
            Definition::Entries(entries) => {
                let entries = entries.to_f64();
                let rows: Vec<RowDVector<f64>> =
                    entries.row_iter().map(|row| row.normalize()).collect();
                DMatrix::from_rows(&rows)
            }
        }
    }

    /// The matrix whose rows are the columns of the inverse, each scaled to whole numbers in lowest
    /// terms.
    pub(crate) fn synthesis_vectors(&self) -> Option<Self> {
        let vectors = self.entries()?.pseudo_inverse()?.columns_in_lowest_terms();
        Some(Self(Definition::Entries(vectors)))
    }
}

fn rows_of(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix
        .row_iter()
        .map(|row| row.iter().copied().collect())
        .collect()
}

impl fmt::Display for Matrix {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.entries() {
            Some(entries) => entries.fmt(formatter),
            None => {
                let rows = self.rows().into_iter().map(|row| words::join(row, " "));
                formatter.write_str(&words::join(rows, "; "))
            }
        }
    }
}

impl std::str::FromStr for Matrix {
    type Err = MatrixError;

    fn from_str(text: &str) -> Result<Self, MatrixError> {
        Self::new(text.parse()?)
    }
}

/// What is read back from a file is checked like any other matrix.
#[doc(hidden)]
impl TryFrom<Definition> for Matrix {
    type Error = MatrixError;

    fn try_from(definition: Definition) -> Result<Self, MatrixError> {
        match definition {
            Definition::Formula {
                formula,
                size,
                height,
            } if (1..=size).contains(&height) => Ok(Self::exact(formula, size)?.pruned(height)),
            Definition::Formula { size, height, .. } => Err(MatrixError::NotSquare {
                rows: height,
                columns: size,
            }),
            Definition::Entries(entries) => Self::maybe_pruned(entries),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(text: &str) -> Matrix {
        text.parse().unwrap()
    }

    #[test]
    fn the_synthesis_vectors_are_the_inverses_columns_in_lowest_terms() {
        // The inverse is [1 16 5/2; 20 2 -3; 13 -4 6] over 53.
        let vectors = matrix("0 2 1; 3 1/2 -1; 2 -4 6").synthesis_vectors();
        assert_eq!(vectors, Some(matrix("1 20 13; 8 1 -2; 5 -6 12")));
    }

    #[test]
    fn integers_decimals_and_text_give_the_same_matrix() {
        assert_eq!(
            Matrix::from_integers(&[[1, 2], [3, -4]]),
            Ok(matrix("1, 2\n3, -4\n"))
        );
        assert_eq!(
            Matrix::from_decimals(&[[0.1, 2.0], [-0.5, 0.0]]),
            Ok(matrix("1/10 2; -1/2 0"))
        );
    }

    #[test]
    fn a_matrix_reads_back_from_its_own_text() {
        let dct = Matrix::dct(6).unwrap();
        assert_eq!(matrix(&dct.to_string()).rows(), dct.rows());
        assert_eq!(matrix("0.5 1; -2 0").to_string(), "1/2 1; -2 0");
    }

    #[test]
    fn what_is_no_transform_is_refused_with_the_facts() {
        let refusal = |text: &str| text.parse::<Matrix>().unwrap_err();
        assert_eq!(refusal(" "), MatrixError::Empty);
        assert_eq!(refusal("1 1; 0 0"), MatrixError::ZeroRow { row: 1 });
        assert_eq!(
            refusal("1 1 1; 1 0 -1"),
            MatrixError::NotSquare {
                rows: 2,
                columns: 3
            }
        );
        assert!(matches!(
            refusal("1 1; 1"),
            MatrixError::Ragged {
                row: 1,
                entries: 1,
                ..
            }
        ));
        assert!(matches!(
            refusal("1 1; 1 9999999999"),
            MatrixError::Entry(_)
        ));
        assert!(Matrix::from_decimals(&[[1.0, f64::NAN], [1.0, 0.0]]).is_err());
        assert!(serde_json::from_str::<Matrix>(r#"{"exact": "1 2; 2 4"}"#).is_err());
    }
}
