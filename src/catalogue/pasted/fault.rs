//! What may not stand next to a matrix, and the errors that more than one of the readers gives.

use super::token::{Token, deep, skip, text_of};
use crate::error::{Error, Result, bad_input};
use crate::words::{self, pattern};
use std::ops::RangeInclusive;

/// The marks that tell what code does to a matrix. The first that is there counts.
const EFFECTS: [(&str, &str); 7] = [
    ("reshape view", "is a reshape, whose order varies"),
    (r"dot * .* @ · × %*% \cdot \times \frac", "is a product"),
    (r"/ ./ // \div", "is a division"),
    (r"transpose t ' ’ ᵀ ⊤ \top \intercal", "is a transpose"),
    ("c hcat mat2 mat3", "fills the matrix column by column"),
    ("[]", "is an index"),
    ("- −", "is a minus sign"),
];

pub fn at(line: usize, error: Error) -> Error {
    error.within(format!("line {line}"))
}

/// An error that quotes the first line of these tokens, of which there is at least one.
pub fn about(tokens: &[Token], complaint: &str) -> Error {
    let text = text_of(tokens);
    let quoted = words::excerpt(words::first_line(text.trim()).trim_end());
    let first = skip(tokens, "\n").first().unwrap_or(&tokens[0]);
    at(first.line, bad_input!("`{quoted}` {complaint}"))
}

/// Whether a line above a matrix is a factor of it, and so no title.
pub fn is_factor(line: &[Token]) -> bool {
    let factor = pattern!(
        r"(?x) ( = .*[\w)]\s*[*@·×] | (=|^)\s* ( -?\d+/(sqrt)?[√\d()]+ | [-−] ) | ^-?\d*\.\d+
        | ^[\d(]\S*\s*[*@·×] | \\([dt]?frac|sqrt|cdot|times)\S* | =\s*[\w.]+\( ) $
        | (?i:common\ scale\ factor)"
    );
    factor.is_match(&text_of(line))
}

/// Whether this is the `(12)` after an equation.
pub fn is_equation_number(token: &Token) -> bool {
    let is_numbered = matches!(&token.inside[..], [number] if number.is_number());
    token.is("()") && is_numbered && !token.gap.is_empty()
}

/// For a factor, a transpose or the like. To pass over it would be to misread the file.
pub fn beside(tokens: &[Token]) -> Error {
    // A `T` is a transpose where it is alone or raised, and otherwise a name.
    let is_name = |token: &&Token| token.is("T") && tokens.len() > 1 && !tokens[0].is("^");
    let marks = || deep(tokens).filter(|token| !is_name(token));
    let is_marked = |stems| marks().any(|token| token.has_stem(stems));
    let effect = EFFECTS.iter().find(|(marks, _)| is_marked(*marks));
    let effect = effect.map_or(String::new(), |(_, effect)| format!(" (it {effect})"));
    let mut tokens = tokens.to_vec();
    tokens[0].text = tokens[0].text.trim_start_matches('.');
    let advice = "give one matrix alone, multiplied out";
    let complaint = format!("stands beside the matrix, and is not applied to it{effect}; {advice}");
    about(&tokens, &complaint)
}

/// A directive among the lines of a matrix looks like a comment, but decides which rows it has.
pub fn check_directives(text: &str, lines: &RangeInclusive<usize>) -> Result<()> {
    let directive = pattern!(r"^\s*#(if\b|include\b|\[cfg|\s*(ifn?def|endif|if [\d!]|else\s*$))");
    let mut numbered = (1..).zip(text.lines());
    let found = numbered.find(|(line, it)| lines.contains(line) && directive.is_match(it));
    let error = bad_input!("this directive is not run; remove it, and keep only the rows in use");
    found.map_or(Ok(()), |(line, _)| Err(at(line, error)))
}

pub fn doubtful_comma(line: usize, number: &str) -> Error {
    let number = words::excerpt(number);
    let advice = "write decimal points, and no thousands separators";
    let error = bad_input!("the comma in `{number}` may or may not be decimal; {advice}");
    at(line, error)
}
