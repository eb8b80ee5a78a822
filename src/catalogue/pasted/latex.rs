//! A LaTeX `bmatrix`, or any other environment of rows and columns.

use super::fault::{at, doubtful_comma};
use super::formula::{self, environment, without_layout};
use super::row::{self, PastedRow};
use super::token::{Token, has, opened, skip, text_of};
use super::{MAX_FOUND, Sighting, labels};
use crate::error::{Result, bad_input};
use crate::transform::RationalMatrix;
use crate::words::{self, pattern};
use std::slice::from_ref;

const ROW_ENDS: &str = r"\\ \cr \tabularnewline";

pub fn find(tokens: &[Token]) -> Result<Vec<Sighting>> {
    let is_boundary = |token: &Token| environment(token, "\\").is_some();
    let tokens = opened(&without_layout(tokens), &is_boundary);
    let has_rows = |name| pattern!("[mM]atrix$|^array$|^tabular$").is_match(name);
    let mut all = Vec::new();
    for (begin, first) in tokens.iter().enumerate() {
        if !environment(first, "\\begin").is_some_and(has_rows) || all.len() == MAX_FOUND {
            continue;
        }
        let Some(end) = (begin + 1..tokens.len()).find(|&at| is_boundary(&tokens[at])) else {
            return Err(at(first.line, bad_input!("this environment has no \\end")));
        };
        let body = &tokens[begin + 1..end];
        let only_lays_out = environment(&tokens[end], "\\begin").is_some();
        if !only_lays_out && has(body, "&") && has(body, ROW_ENDS) {
            formula::check(&tokens, begin, end)?;
            let mut remarks = Vec::new();
            let matrix = matrix(body, &mut remarks);
            all.push(Sighting::new(matrix, &tokens[begin..=end], remarks));
        }
    }
    Ok(all)
}

fn matrix(body: &[Token], remarks: &mut Vec<String>) -> Result<RationalMatrix> {
    let mut rows = Vec::new();
    for row in body.split(|token| token.is(ROW_ENDS)) {
        let row = skip(row, "\n");
        let Some(first) = row.first() else { continue };
        if let Some(number) = pattern!(r"\b[1-9]\d{0,2}\{,\}\d{3}\b").find(&text_of(row)) {
            return Err(doubtful_comma(first.line, number.as_str()));
        }
        let cells = row.split(|token| token.is("&")).map(cell);
        let cells: Vec<String> = cells.filter(|cell| !cell.is_empty()).collect();
        let line = first.line;
        rows.extend((!cells.is_empty()).then_some(PastedRow { line, cells }));
    }
    row::matrix(&labels::remove(false, rows, remarks)?)
}

fn cell(mut tokens: &[Token]) -> String {
    let mut text = String::new();
    while let Some(first) = tokens.split_off_first() {
        let piece = match first.text {
            "{}" if text_of(&first.inside) == "," => ".".to_owned(),
            "{}" => cell(&first.inside),
            "$" | "\n" => String::new(),
            r"\frac" | r"\dfrac" | r"\tfrac" | r"\sfrac" | r"\nicefrac" => {
                // The arguments need no braces, as in `\frac12`.
                let is_bare = |it: &Token| it.text.len() == 2 && it.is_number();
                let count = 2 - usize::from(tokens.first().is_some_and(is_bare));
                match tokens.split_off(..count).unwrap_or_default() {
                    [top, bottom] => format!("{}/{}", cell(from_ref(top)), cell(from_ref(bottom))),
                    both => words::join(text_of(both).chars(), "/"),
                }
            }
            _ => text_of(from_ref(first)),
        };
        // `1\frac12` and `1 1` are no numbers, and must not be run together into one.
        if text.ends_with(char::is_numeric) && piece.starts_with(char::is_numeric) {
            text.push('_');
        }
        text += &piece;
    }
    text.trim_matches([',', ';']).to_owned()
}
