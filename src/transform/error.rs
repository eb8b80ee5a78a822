//! Why some numbers are not the matrix of a transform.

use super::MAX_SIZE;
use crate::words::excerpt;

/// What to say of a complex transform.
pub(crate) const ONLY_REAL: &str = "dctlab takes only real transforms, so not the DFT or its \
                                    approximations; the Hartley transform, `dht`, is its real \
                                    counterpart";

/// Why a text is not a number that a matrix can hold.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EntryError {
    /// It is not an integer, a decimal or a fraction.
    #[error("`{}` is not a number; write an integer, a decimal or a fraction", excerpt(.text))]
    NotANumber {
        /// The entry as it was written.
        text: String,
    },
    /// It has too many characters, or too large an exponent.
    #[error(
        "`{}`: a number has at most {max_characters} characters, and an exponent of up to \
         {max_exponent}",
        excerpt(.text)
    )]
    TooLong {
        /// The entry as it was written.
        text: String,
        /// The most characters allowed.
        max_characters: usize,
        /// The greatest magnitude allowed for an exponent.
        max_exponent: u32,
    },
    /// It has an imaginary part.
    #[error("`{}` is complex; {ONLY_REAL}", excerpt(.text))]
    Complex {
        /// The entry as it was written.
        text: String,
    },
    /// Its magnitude is too large.
    #[error("`{}` is beyond the limit of ±{limit}", excerpt(.text))]
    TooLarge {
        /// The entry as it was written.
        text: String,
        /// The greatest magnitude allowed.
        limit: i64,
    },
}

impl EntryError {
    /// The entry as it was written.
    pub(crate) fn text(&self) -> &str {
        match self {
            Self::NotANumber { text } | Self::TooLong { text, .. } => text,
            Self::TooLarge { text, .. } | Self::Complex { text } => text,
        }
    }
}

/// The advice for long rows that have just as many entries as a square.
fn if_run_together(rows: usize, columns: usize) -> String {
    let count = rows.saturating_mul(columns);
    let side = count.isqrt();
    if side * side != count || side <= rows || side > MAX_SIZE {
        return String::new();
    }
    format!("; if its rows have run together, break it into {side} lines of {side} entries")
}

/// One line with the entries of a square is far likelier that square than a transform's first row.
fn if_pruned(rows: usize, columns: usize) -> String {
    let is_one_line = rows == 1 && !if_run_together(rows, columns).is_empty();
    if is_one_line || !(1..columns).contains(&rows) {
        return String::new();
    }
    format!("; if it is a pruned transform, put `:{rows}` after its name")
}

/// Why a [`Matrix`](super::Matrix) cannot be made.
///
/// The fields count rows from 0, and the messages count them from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MatrixError {
    /// An entry cannot be read.
    #[error(transparent)]
    Entry(#[from] EntryError),
    /// There are no entries at all.
    #[error("there are no rows of numbers")]
    Empty,
    /// There are too many rows or columns.
    #[error(
        "the matrix is {rows}×{columns}; the limit is {MAX_SIZE} each way{}",
        if_run_together(*.rows, *.columns)
    )]
    TooLarge {
        /// How many rows there are.
        rows: usize,
        /// How many entries the longest row has.
        columns: usize,
    },
    /// One row is longer or shorter than the others.
    #[error(
        "row {} has {entries} entries where the others have {expected}; write every entry, zeros \
         too, and each row on one line",
        .row + 1
    )]
    Ragged {
        /// The row at fault.
        row: usize,
        /// How many entries it has.
        entries: usize,
        /// How many most rows have.
        expected: usize,
    },
    /// The matrix is not square, or is a single number.
    #[error(
        "a transform is square and at least 2×2, but this matrix is {rows}×{columns}; look for a \
         lost row or column, or one of headings{}{}",
        if_run_together(*.rows, *.columns),
        if_pruned(*.rows, *.columns)
    )]
    NotSquare {
        /// How many rows there are.
        rows: usize,
        /// How many columns there are.
        columns: usize,
    },
    /// Every entry of a row is 0.
    #[error(
        "row {} is zero, so the matrix has no inverse; check it against its source",
        .row + 1
    )]
    ZeroRow {
        /// The first such row.
        row: usize,
    },
    /// A row is a combination of the rows above it, or very nearly so.
    #[error(
        "row {} depends on the rows above it, so the matrix has no inverse; check it against its \
         source",
        .row + 1
    )]
    DependentRow {
        /// The first such row.
        row: usize,
    },
    /// A transform that is given by a formula was asked for at a size that is out of range.
    #[error("a transform has 2 to {MAX_SIZE} points, not {size}")]
    SizeOutOfRange {
        /// The size that was asked for.
        size: usize,
    },
    /// The KLT was asked for at a correlation that is not strictly between −1 and 1.
    #[error("ρ must lie strictly between -1 and 1, not {rho}")]
    RhoOutOfRange {
        /// The value that was given.
        rho: f64,
    },
    /// Doubling the matrix's size again and again does not give the size that was asked for.
    #[error(
        "JAM scaling doubles a size, up to {MAX_SIZE}, so it cannot take {from} points to {to}"
    )]
    CannotScale {
        /// The matrix's size.
        from: usize,
        /// The size that was asked for.
        to: usize,
    },
}
