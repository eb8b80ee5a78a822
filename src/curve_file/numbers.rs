//! Numbers as a spreadsheet of any country writes them.

use super::units::Unit;
use crate::words::pattern;
use std::ops::Range;

/// Outside this range, in dB, a number is no PSNR.
pub const PSNR: Range<f64> = 5.0..200.0;

/// A file's decimal mark, if its numbers show which it is.
#[derive(Clone, Copy, Default)]
pub struct Notation(pub Option<char>);

pub fn has_digit(text: &str) -> bool {
    text.contains(|character: char| character.is_ascii_digit())
}

/// Whether it is a number with either decimal mark, and with or without a unit.
pub fn is_number(cell: &str) -> bool {
    let reads_with = |mark| Notation(Some(mark)).value(cell).is_some();
    reads_with('.') || reads_with(',')
}

pub fn count(cells: &[impl AsRef<str>]) -> usize {
    cells.iter().filter(|cell| is_number(cell.as_ref())).count()
}

/// Whether it stands where a value is missing, as `n/a` and `#REF!` do.
pub fn is_placeholder(cell: &str) -> bool {
    pattern!(r"(?i)^(#\D.*|#|[-–—?…]+|\.\.\.|n/?a|null|none|tbd|error|failed)$").is_match(cell)
}

pub fn is_text(cell: &str) -> bool {
    !(cell.is_empty() || is_number(cell) || is_placeholder(cell))
}

pub fn is_unit(text: &str) -> bool {
    text.eq_ignore_ascii_case("db") || Unit::named(text).is_some()
}

/// A cell such as `8120.5kbits/s` or `40.6 dB` as its figure and its unit, which may be empty.
pub fn split_unit(cell: &str) -> (&str, &str) {
    let figure = cell.trim_end_matches(|mark: char| mark.is_alphabetic() || "/ ".contains(mark));
    match cell[figure.len()..].trim() {
        unit if !figure.is_empty() && !unit.is_empty() && is_unit(unit) => (figure, unit),
        _ => (cell, ""),
    }
}

fn is_in_thousands(figure: &str) -> bool {
    pattern!(r"^[1-9]\d{0,2}([.,'’\s]\d{3})+$").is_match(figure)
}

impl Notation {
    /// No PSNR has thousands, so its mark is decimal. A rate such as `1,504` shows nothing.
    pub fn of(rates: &[&str], psnrs: &[&str]) -> Self {
        let telling = rates.iter().filter(|it| !is_in_thousands(split_unit(it).0));
        let mut numbers = psnrs.iter().chain(telling).filter(|cell| is_number(cell));
        Self(numbers.find_map(|cell| cell.chars().rfind(|mark| ".,".contains(*mark))))
    }

    /// `None` if it is no number, or may be either of two.
    pub fn value(self, cell: &str) -> Option<f64> {
        let (figure, _) = split_unit(cell);
        if self.0.is_none() && figure.contains(',') {
            return None;
        }
        let mark = self.0.unwrap_or('.');
        let (whole, fraction) = figure.split_at(figure.find(mark).unwrap_or(figure.len()));
        let mut whole = whole.to_owned();
        if is_in_thousands(&whole) {
            whole.retain(|character| character.is_ascii_digit());
        }
        // Rust would take a point as decimal, though this file's mark is a comma.
        if whole.contains('.') {
            return None;
        }
        (whole + &fraction.replacen(mark, ".", 1)).parse().ok()
    }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
