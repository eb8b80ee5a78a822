//! A rectangular matrix of rational numbers, with exact arithmetic.

use super::{EntryError, MAX_SIZE, MatrixError, Rational, entry};
use nalgebra::DMatrix;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::sync::Arc;

/// It has at least one entry, and all its rows are equally long.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct RationalMatrix(Arc<[Vec<Rational>]>);

impl RationalMatrix {
    pub fn new(rows: Vec<Vec<Rational>>) -> Result<Self, MatrixError> {
        let lengths: Vec<usize> = rows.iter().map(Vec::len).collect();
        let longest = lengths.iter().copied().max().unwrap_or(0);
        if longest == 0 {
            return Err(MatrixError::Empty);
        }
        if longest > MAX_SIZE || rows.len() > MAX_SIZE {
            return Err(MatrixError::TooLarge {
                rows: rows.len(),
                columns: longest,
            });
        }
        let expected = usual_length(&lengths);
        if let Some(row) = lengths.iter().position(|&length| length != expected) {
            return Err(MatrixError::Ragged {
                row,
                entries: lengths[row],
                expected,
            });
        }
        Ok(Self(rows.into()))
    }

    pub fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> Rational) -> Self {
        let row = |row| (0..width).map(|column| entry(row, column)).collect();
        Self((0..height).map(row).collect())
    }

    pub fn rows(&self) -> &[Vec<Rational>] {
        &self.0
    }

    pub fn height(&self) -> usize {
        self.0.len()
    }

    pub fn width(&self) -> usize {
        self.0[0].len()
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &Rational> {
        self.0.iter().map(move |row| &row[column])
    }

    /// T·Tᵀ.
    pub fn gram(&self) -> Self {
        let size = self.height();
        Self::from_fn(size, size, |a, b| dot(self.0[a].iter().zip(&self.0[b])))
    }

    /// The product with `right`, unless their shapes do not fit.
    pub fn times(&self, right: &Self) -> Option<Self> {
        let entry = |row: usize, column| dot(self.0[row].iter().zip(right.column(column)));
        (self.width() == right.height()).then(|| Self::from_fn(self.height(), right.width(), entry))
    }

    /// The inverse of a square matrix. `None` if it has none.
    ///
    /// This is Gauss–Jordan elimination in Bareiss's form, which keeps to whole numbers. Reducing
    /// fractions on the way would take a hundred times as long.
    pub fn inverse(&self) -> Option<Self> {
        let size = self.height();
        // The steps that turn the matrix into the identity turn the identity beside it into the
        // inverse.
        let mut rows: Vec<Vec<BigInt>> = Vec::new();
        for (index, row) in self.0.iter().enumerate() {
            let denominators = row.iter().map(Rational::denom);
            let scale = denominators.fold(BigInt::one(), |all, one| all.lcm(one));
            let whole = row.iter().map(|entry| (entry * &scale).to_integer());
            let identity = (0..size).map(|column| &scale * u8::from(column == index));
            rows.push(whole.chain(identity).collect());
        }

        let mut last_pivot = BigInt::one();
        for column in 0..size {
            let found = (column..size).find(|&row| !rows[row][column].is_zero())?;
            rows.swap(column, found);
            let pivot_row = rows[column].clone();
            let pivot = &pivot_row[column];
            for row in (0..size).filter(|&row| row != column) {
                let weight = rows[row][column].clone();
                for (entry, above) in rows[row].iter_mut().zip(&pivot_row).skip(column) {
                    *entry = (&*entry * pivot - above * &weight) / &last_pivot;
                }
            }
            last_pivot = pivot.clone();
        }
        Some(Self::from_fn(size, size, |row, column| {
            Rational::new(rows[row][size + column].clone(), last_pivot.clone())
        }))
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.width(), self.height(), |row, column| {
            self.0[column][row].clone()
        })
    }

    /// Its first `rows` rows.
    pub fn top(&self, rows: usize) -> Self {
        Self(self.0[..rows].into())
    }

    /// The entries of its diagonal, if all the others are 0.
    pub fn as_diagonal(&self) -> Option<Vec<Rational>> {
        let mut places = itertools::iproduct!(0..self.height(), 0..self.width());
        let is_diagonal =
            places.all(|(row, column)| row == column || self.0[row][column].is_zero());
        is_diagonal.then(|| {
            (0..self.height())
                .map(|at| self.0[at][at].clone())
                .collect()
        })
    }

    /// Tᵀ·(T·Tᵀ)⁻¹, which is the inverse if T is square. `None` if the rows are dependent.
    pub fn pseudo_inverse(&self) -> Option<Self> {
        if self.height() == self.width() {
            return self.inverse();
        }
        self.transposed().times(&self.gram().inverse()?)
    }

    /// The transpose, with each of its rows scaled to whole numbers in lowest terms.
    pub fn columns_in_lowest_terms(&self) -> Self {
        let in_lowest_terms = |column: usize| {
            let mut denominator = BigInt::one();
            let mut numerator = BigInt::zero();
            for entry in self.column(column) {
                denominator = denominator.lcm(entry.denom());
                numerator = numerator.gcd(entry.numer());
            }
            self.column(column)
                .map(|entry| entry * &denominator / &numerator)
                .collect()
        };
        Self((0..self.width()).map(in_lowest_terms).collect())
    }

    pub fn to_f64(&self) -> DMatrix<f64> {
        DMatrix::from_fn(self.height(), self.width(), |row, column| {
            nearest_f64(&self.0[row][column])
        })
    }
}

fn nearest_f64(entry: &Rational) -> f64 {
    match (entry.numer().to_i32(), entry.denom().to_i32()) {
        // Both are exact as floats, so this is rounded as the general way is, and is far quicker.
        (Some(numerator), Some(denominator)) => f64::from(numerator) / f64::from(denominator),
        _ => entry.to_f64().unwrap_or(f64::NAN),
    }
}

/// The length that most rows have. Of two such lengths, the one that makes the matrix square.
fn usual_length(lengths: &[usize]) -> usize {
    let support = |length: &usize| {
        let rows = lengths.iter().filter(|other| *other == length).count();
        (rows, *length == lengths.len())
    };
    lengths.iter().copied().max_by_key(support).unwrap_or(0)
}

fn dot<'a>(pairs: impl Iterator<Item = (&'a Rational, &'a Rational)>) -> Rational {
    // Integers are summed apart, since they need no reducing, which is most of what a fraction
    // costs.
    let mut whole = BigInt::zero();
    let mut fractions = Rational::zero();
    for (a, b) in pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
        if a.is_integer() && b.is_integer() {
            whole += a.numer() * b.numer();
        } else {
            fractions += a * b;
        }
    }
    if fractions.is_zero() {
        whole.into()
    } else {
        fractions + whole
    }
}

/// As `1 1/2; 1/2 -1`.
impl fmt::Display for RationalMatrix {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for (row, entries) in self.0.iter().enumerate() {
            for (column, entry) in entries.iter().enumerate() {
                let separator = match (row, column) {
                    (0, 0) => "",
                    (_, 0) => "; ",
                    _ => " ",
                };
                // A machine integer prints much faster than a big one.
                match entry.numer().to_i64().filter(|_| entry.is_integer()) {
                    Some(whole) => write!(formatter, "{separator}{whole}")?,
                    None => write!(formatter, "{separator}{entry}")?,
                }
            }
        }
        Ok(())
    }
}

impl From<RationalMatrix> for String {
    fn from(matrix: RationalMatrix) -> Self {
        matrix.to_string()
    }
}

impl std::str::FromStr for RationalMatrix {
    type Err = MatrixError;

    /// A semicolon or a line break ends a row, and spaces or commas separate its entries.
    fn from_str(text: &str) -> Result<Self, MatrixError> {
        let lines = text
            .split([';', '\n'])
            .filter(|line| !line.trim().is_empty());
        let rows = lines.map(parse_row).collect::<Result<_, _>>()?;
        Self::new(rows)
    }
}

fn parse_row(line: &str) -> Result<Vec<Rational>, EntryError> {
    // A long decimal is printed as a fraction, which may have more characters than an entry may.
    let entry = |text: &str| match entry::parse(text) {
        Err(error @ EntryError::TooLong { .. }) => text.parse().map_err(|_| error),
        other => other,
    };
    line.split(|c: char| c.is_whitespace() || c == ',')
        .filter(|text| !text.is_empty())
        .map(entry)
        .collect()
}

/// What dctlab itself has stored. A product of many steps may pass the limits of a typed entry.
impl TryFrom<String> for RationalMatrix {
    type Error = MatrixError;

    fn try_from(text: String) -> Result<Self, MatrixError> {
        let entry = |text: &str| {
            // Most are small, and all were stored in lowest terms.
            let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
            match (top.parse::<i64>(), bottom.parse::<i64>()) {
                (Ok(top), Ok(bottom @ 1..)) => Ok(Rational::new_raw(top.into(), bottom.into())),
                _ => text.parse().map_err(|_| EntryError::NotANumber {
                    text: text.to_owned(),
                }),
            }
        };
        let rows = text
            .split("; ")
            .map(|row| row.split(' ').map(entry).collect());
        Self::new(rows.collect::<Result<_, _>>()?)
    }
}
