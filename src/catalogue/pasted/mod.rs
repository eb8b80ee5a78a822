//! A matrix inside pasted text: a table or a printout, the brackets of a program, or LaTeX.
//!
//! The text is cut into tokens once, without its prompts and comments. Each of `latex`, `code` and
//! `table` then reports every matrix that it finds among them, and all of those must be the same.
//! Text around a matrix is passed over only if it leaves the values alone.
//!
//! A transform is square, so a wrong guess about a title, a label or a separator ends in an error,
//! never in another matrix. A pruned one is not, so its shape is always shown to the user.

mod blocks;
mod code;
mod dialect;
mod fault;
mod formula;
mod labels;
mod latex;
mod lists;
mod prompts;
mod row;
mod separators;
mod statements;
mod storage;
mod table;
mod token;
mod tokeniser;
mod uses;
mod wrapping;

use crate::error::{Result, bad_input};
use crate::transform::RationalMatrix;
use crate::words::{self, pattern};
use std::ops::RangeInclusive;
use token::Token;

/// A reader stops looking after this many matrices, so that a long file takes no long time.
const MAX_FOUND: usize = 16;

pub struct Pasted {
    pub matrix: RationalMatrix,
    /// What was taken, if not simply the whole text: `the 8×8 matrix on lines 3–10, …`.
    pub guess: Option<String>,
}

/// A matrix that one of the readers came upon.
struct Sighting {
    matrix: Result<RationalMatrix>,
    /// The lines of its entries, with their labels and the expression that holds them.
    lines: RangeInclusive<usize>,
    /// Where its last token stands in the text.
    end: usize,
    /// The variable that it is given to.
    name: Option<String>,
    /// Whether `D * T` would be a product of matrices, as in MATLAB and not in NumPy or R.
    star_is_product: bool,
    /// How it was read, each as the end of a sentence: `without its labels`.
    remarks: Vec<String>,
}

impl Sighting {
    /// It was read from these tokens, of which there is at least one.
    fn new(matrix: Result<RationalMatrix>, tokens: &[Token], remarks: Vec<String>) -> Self {
        let last = &tokens[tokens.len() - 1];
        Self {
            matrix,
            lines: tokens[0].line..=last.last_line,
            end: last.offset,
            name: None,
            star_is_product: true,
            remarks,
        }
    }
}

pub fn parse(text: &str) -> Result<Pasted> {
    if text.contains("\"nbformat\"") {
        let advice = "paste the cell that has the matrix into a text file";
        return Err(bad_input!("this is a whole notebook; {advice}"));
    }
    // NumPy's `matrix('1 1; 1 -1')` has its list in a string.
    let text = pattern!(r#"(mat(?:rix)?\()['"]([-+\d.,;\s]+)['"]"#).replace_all(text, "$1[$2]");
    let (text, typed) = prompts::remove(&text);
    let tokens = tokeniser::tokens(&text)?;
    let uncommented = token::text_of(&tokens);

    let mut all = latex::find(&without(&tokens, &[]))?;
    let mut statements = Vec::new();
    statements::cut(&lists::marked(&without(&tokens, &all))?, &mut statements);
    all.extend(code::find(&uncommented, &statements, false)?);
    let rest = without(&tokens, &all);
    all.extend(table::find(&rest, &typed, !all.is_empty())?);
    if all.is_empty() {
        all = code::find(&uncommented, &statements, true)?;
    }
    all.sort_by_key(|found| *found.lines.start());

    check_that_there_is_one(&all, &tokens)?;
    for found in &mut all {
        fault::check_directives(&text, &found.lines)?;
        uses::check(found, &statements)?;
    }
    let Some(mut found) = all.into_iter().next() else {
        let advice = "sets a part of a matrix, and code is not run; paste the whole matrix";
        let layout = "write the matrix out with a row on each line, or in brackets";
        let sets_a_part = |it: &&statements::Statement| token::ends(&it.target, "() []");
        return Err(match statements.iter().find(sets_a_part) {
            Some(statement) => fault::about(&statement.tokens, advice),
            None => bad_input!("there are no rows of numbers outside comments; {layout}"),
        });
    };
    let has_text = |it: &Token| it.text.contains(char::is_alphanumeric);
    if (tokens.iter()).any(|it| has_text(it) && !found.lines.contains(&it.line)) {
        found.remarks.push("without the text around it".to_owned());
    }
    let matrix = found.matrix.clone()?;
    let guess = (!found.remarks.is_empty()).then(|| describe(&found, &matrix));
    Ok(Pasted { matrix, guess })
}

/// A session shows a matrix twice: as it was typed, and as it was printed.
fn check_that_there_is_one(all: &[Sighting], tokens: &[Token]) -> Result<()> {
    let is_echo = |other: &Sighting| match (&all[0].matrix, &other.matrix) {
        (Ok(first), Ok(other)) => first == other && all.len() < MAX_FOUND,
        _ => false,
    };
    let Some(second) = all.iter().skip(1).find(|other| !is_echo(other)) else {
        return Ok(());
    };
    let start = tokens.partition_point(|token| token.line < *second.lines.start());
    let complaint = format!(
        "stands beside the matrix of line {}, and starts a second matrix; give one matrix alone",
        all[0].lines.start()
    );
    Err(fault::about(&tokens[start..], &complaint))
}

fn describe(found: &Sighting, matrix: &RationalMatrix) -> String {
    let name = found.name.as_ref().map(|name| format!(" `{name}`"));
    let place = match (found.lines.start(), found.lines.end()) {
        (first, last) if first == last => format!("line {first}"),
        (first, last) => format!("lines {first}–{last}"),
    };
    let (height, width, name) = (matrix.height(), matrix.width(), name.unwrap_or_default());
    let remarks = words::join(&found.remarks, ", and ");
    format!("the {height}×{width} matrix{name} on {place}, {remarks}")
}

/// The tokens with their brackets paired. The lines of these matrices are left blank.
fn without<'a>(tokens: &[Token<'a>], all: &[Sighting]) -> Vec<Token<'a>> {
    let is_taken = |token: &Token| all.iter().any(|found| found.lines.contains(&token.line));
    let kept = tokens.iter().filter(|it| it.is("\n") || !is_taken(it));
    token::nested(kept.cloned())
}

#[cfg(test)]
mod tests;
