//! The lists that code has, and their rows.

use super::fault::{about, at};
use super::row::{SEPARATORS, cells};
use super::token::{SIGNS, Token, deep, ends, has, skip, split, starts, until};
use crate::error::{Result, bad_input};
use std::slice::from_ref;

/// The text of a list that was written with no brackets around it.
const BARE: &str = "";

/// Marks each list. A run of rows in brackets becomes one list, and so do the entries that follow
/// the `<<` of Eigen and OpenCV.
pub fn marked<'a>(tokens: &[Token<'a>]) -> Result<Vec<Token<'a>>> {
    let mut all: Vec<Token> = Vec::new();
    for (place, token) in tokens.iter().enumerate() {
        let mut token = token.with(token.text, marked(&token.inside)?);
        let is_open = token.is("[ {") && starts_an_entry(&tokens[place + 1..]);
        if is_open && !follows_a_word(&all) {
            return Err(at(token.line, bad_input!("this bracket is never closed")));
        }
        let content = skip(&token.inside, "\n");
        let is_symbolic = has(content, ",") && !has(content, ";");
        token.is_list = match token.text {
            "[]" => !starts(content, "\" ' ,"),
            "{}" => (starts_an_entry(content) || is_symbolic) && !has(content, "= := <- :"),
            "()" => starts_an_entry(content) && has(&content[1..], ", -") && !follows_a_word(&all),
            _ => false,
        };
        all.push(token);
    }

    let mut gathered = Vec::new();
    let mut rest = &all[..];
    while let [first, ..] = rest {
        let length = match ends(&gathered, "<<") && starts_an_entry(rest) {
            true => until(rest, "; <<").len(),
            false if follows_a_word(&gathered) => 1,
            false => length_of_rows(rest),
        };
        let run = rest.split_off(..length).unwrap_or_default();
        gathered.push(match run {
            [_, .., last] => Token {
                is_list: true,
                last_line: last.last_line,
                ..first.with(BARE, run.to_vec())
            },
            _ => first.clone(),
        });
    }
    Ok(gathered)
}

fn starts_an_entry(tokens: &[Token]) -> bool {
    let first = skip(tokens, "\n").first();
    first.is_some_and(|it| it.is_number() || it.is_list || it.is(SIGNS) || it.is("() [] {}"))
}

/// After a word, brackets are a call, an index or a citation.
fn follows_a_word(before: &[Token]) -> bool {
    let is_name = |token: &Token| token.is_word() || token.text.starts_with('\\');
    (before.last()).is_some_and(|it| is_name(it) && !makes_a_list(it) && !it.is("return"))
}

/// Whether a language writes this before the brackets of a list.
pub fn makes_a_list(token: &Token) -> bool {
    token.is("c Array List Seq vec ! &") || token.text.ends_with("Of")
}

/// How many tokens the run of rows at the start has, or 1 if there is none.
fn length_of_rows(tokens: &[Token]) -> usize {
    let is_row = |token: &Token| {
        let is_whole = has(&token.inside, ";") && is_matrix(token);
        is_flat(token) && token.text == tokens[0].text && !is_whole
    };
    // Two indices, as in `[8][8]`, have nothing between them.
    let is_index = matches!(tokens, [_, next, ..] if next.gap.is_empty() && next.is("[]"));
    if !is_row(&tokens[0]) || (is_index && !has(&tokens[0].inside, ",")) {
        return 1;
    }
    // A sign or dots between two rows belong to them, and so are refused with them.
    let belongs = |it: &&Token| is_row(it) || it.is(", ; \n - ...") || makes_a_list(it);
    let run = &tokens[..tokens.iter().take_while(belongs).count()];
    run.iter().rposition(is_row).map_or(1, |last| last + 1)
}

/// Whether it is a list that holds no others.
pub fn is_flat(list: &Token) -> bool {
    list.is_list && !list.inside.iter().any(|inner| inner.is_list)
}

/// Whether its rows have brackets of their own.
pub fn is_nested(list: &Token) -> bool {
    list.is(BARE) && list.inside.first().is_some_and(|first| first.is_list)
}

/// NumPy wraps long rows, so a line end means nothing in a row that has its own brackets.
pub fn rows<'t, 'a>(list: &'t Token<'a>) -> Vec<&'t [Token<'a>]> {
    let content = |it: &'t Token<'a>| if it.is_list { &it.inside } else { from_ref(it) };
    let mut rows = match is_nested(list) {
        true => list.inside.iter().map(content).collect(),
        false => split(&list.inside, "; \n"),
    };
    rows.retain(|row| !row.iter().all(|it| it.is(SEPARATORS) || makes_a_list(it)));
    rows
}

/// Whether it is meant as a matrix, be its entries numbers or not.
pub fn is_matrix(list: &Token) -> bool {
    if !is_nested(list) && !is_flat(list) {
        return false;
    }
    let width = |row: &[Token]| cells(row, SEPARATORS).len();
    let widths: Vec<usize> = rows(list).into_iter().map(width).collect();
    let is_even = widths.iter().all(|width| *width == widths[0]);
    let numbers = deep(&list.inside).filter(|it| it.is_number());
    let has_entries = is_even || 2 * numbers.count() > widths.iter().sum();
    widths.len() >= 2 && widths.iter().any(|width| *width >= 2) && has_entries
}

/// The inner lists of MATLAB's `[[1; 2] [3; 4]]` and Julia's `[[1, 2] [3, 4]]` are columns.
pub fn check_that_it_has_rows(list: &Token) -> Result<()> {
    let is_column = |row: &Token| rows(row).len() > 1 && has(&row.inside, ";");
    let is_abreast = |[a, b]: &[Token; 2]| a.is("[]") && b.is("[]") && has(&a.inside, ",");
    if list.inside.iter().any(is_column) || list.inside.array_windows().any(is_abreast) {
        let complaint = "stand side by side, so they are columns or blocks; write it row by row";
        return Err(about(&list.inside, complaint));
    }
    Ok(())
}
