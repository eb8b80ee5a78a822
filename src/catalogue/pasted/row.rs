//! A row as its cells of text, and the step from such rows to a matrix.

use super::fault::{about, at};
use super::token::{SIGNS, Token, split, text_of};
use crate::error::{Result, bad_input};
use crate::transform::{RationalMatrix, parse_entry};
use crate::words::pattern;

/// What parts two cells, besides a space.
pub const SEPARATORS: &str = ", ; | \" \n";

#[derive(Clone)]
pub struct PastedRow {
    /// The line on which it starts.
    pub line: usize,
    pub cells: Vec<String>,
}

impl PastedRow {
    /// A row of a table. `None` if it has no cells.
    pub fn new(tokens: &[Token], separators: &str) -> Option<Self> {
        let cells: Vec<String> = cells(tokens, separators).into_iter().map(plain).collect();
        let line = tokens.first()?.line;
        (!cells.is_empty()).then_some(Self { line, cells })
    }
}

/// Besides the separators, this drops a table's rules, and the pieces of tall brackets that a PDF
/// gives.
pub fn cells<'t, 'a>(tokens: &'t [Token<'a>], separators: &str) -> Vec<&'t [Token<'a>]> {
    let is_drawn = |c: char| matches!(c, '─'..='╿' | '⎛'..='⎭' | '\u{f8e5}'..='\u{f8fe}');
    let parts = tokens.split(|token| token.is(separators) || token.text.starts_with(is_drawn));
    parts.flat_map(|part| part.chunk_by(are_one_cell)).collect()
}

/// A space ends a cell, but not after a sign or a cast, nor in a fraction. A PDF may also set a
/// minus sign against the number before it.
fn are_one_cell(left: &Token, right: &Token) -> bool {
    let is_cast = left.is("()") && left.inside.iter().all(Token::is_word);
    let is_joined = left.is(SIGNS) || is_cast || left.is("/ //") || right.is("/ //");
    let is_typeset_minus = left.is_number() && right.is(SIGNS) && !right.text.is_ascii();
    (right.gap.is_empty() || is_joined) && !is_typeset_minus
}

/// Refuses `7 - 7`, which is one entry in every language, and `7 -7` where that `needs_commas`.
pub fn check_commas(row: &[Token], needs_commas: bool) -> Result<()> {
    let complaint = "has no comma, so code does not take it for two entries; put the comma in, or \
                     write the one number that is meant";
    for part in split(row, ", ;") {
        for [left, right] in cells(part, SEPARATORS).array_windows() {
            let is_spaced = right.get(1).is_some_and(|it| !it.gap.is_empty());
            if needs_commas || (right[0].is("+ -") && is_spaced) {
                return Err(about(&[*left, *right].concat(), complaint));
            }
        }
    }
    Ok(())
}

/// A cell of a table, without Markdown's marks, the suffix of a float, or the marks of a fraction
/// in Julia and Mathematica.
fn plain(cell: &[Token]) -> String {
    let text = text_of(cell).replace([' ', '\t'], "").replace("//", "/");
    let marks = pattern!(r"^\*\*|\*\*$|\$(.+)\$|`(.+)`|(\d\.\d*|\.\d+)[fF]\b|^(-)\((\d+/\d+)\)$");
    marks.replace_all(&text, "$1$2$3$4$5").into_owned()
}

/// Whether the cell is meant as a number, even one that is beyond the limits.
pub fn is_number(cell: &str) -> bool {
    let number = pattern!(r"^[-+\p{Pd}−\pC]?([\d.]+([eE][-+−]?\d+)?([/⁄][\d.]+)?|[¼-¾⅓-⅞])$");
    number.is_match(cell)
}

pub fn matrix(rows: &[PastedRow]) -> Result<RationalMatrix> {
    // A long printout, or a paper, has dots in place of some entries.
    let dots = pattern!(r"^(\.{2,3}|[…⋮⋯⋱]|\\[cdlv]?dots)$");
    for row in rows {
        if let Some(cell) = row.cells.iter().find(|cell| dots.is_match(cell)) {
            let error = bad_input!("`{cell}` stands for entries that are left out; give them all");
            return Err(at(row.line, error));
        }
    }
    let entries = |row: &PastedRow| {
        let entry = |cell: &String| parse_entry(cell).map_err(|error| at(row.line, error.into()));
        row.cells.iter().map(entry).collect()
    };
    let rows = rows.iter().map(entries).collect::<Result<_>>()?;
    Ok(RationalMatrix::new(rows)?)
}
