//! What the commas, semicolons and equals signs of a table mean.

use super::fault::doubtful_comma;
use super::row::{PastedRow, SEPARATORS, cells, check_commas};
use super::token::{Token, has, since, skip, split, text_of};
use crate::error::Result;
use crate::words::pattern;

pub fn rows(lines: &[&[Token]]) -> Result<Vec<PastedRow>> {
    // In a PDF, `T =` stands level with a middle row. On every row, `k = 0` is a label.
    let is_labelled = lines.iter().filter(|line| has(line, "=")).count() > 1;
    let name_end = if is_labelled { "\n" } else { "=" };
    let mut lines = Vec::from_iter(lines.iter().map(|line| since(line, name_end).to_vec()));
    // In a CSV file with quotes, a comma that is outside them is sure to part two cells.
    let is_plain = |line: &Vec<Token>| !text_of(line).contains([' ', '\t', ';']);
    let is_quoted_csv = lines.iter().any(|line| has(line, "\"")) && lines.iter().all(is_plain);
    let mut is_quoted = false;
    for token in lines.iter_mut().flatten() {
        is_quoted ^= token.is("\"");
        if token.is("=") || (is_quoted_csv && token.is(",") && !is_quoted) {
            token.text = "|";
        }
    }
    // Semicolons end rows, unless they come from a spreadsheet, which puts one between all entries.
    let is_spreadsheet = lines.len() > 1
        && lines.iter().all(|line| has_single_entries(line))
        && lines.iter().any(|line| cells(line, ";").len() > 1);
    let row_end = if is_spreadsheet { "\n" } else { ";" };
    let all = || lines.iter().flat_map(|line| split(line, row_end));
    let rows_with = |marks| Vec::from_iter(all().flat_map(|row| PastedRow::new(row, marks)));

    let mut rows = rows_with("; | \"");
    if !has_decimal_commas(&rows)? {
        let mut with_commas = all().filter(|row| has(row, ","));
        with_commas.try_for_each(|row| check_commas(row, false))?;
        return Ok(rows_with(SEPARATORS));
    }
    for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
        *cell = cell.replace(',', ".");
    }
    Ok(rows)
}

/// Whether each part between semicolons is one cell. The first may be a label of several words.
fn has_single_entries(line: &[Token]) -> bool {
    let parts = split(line, ";");
    let has_label = skip(line, "\"").first().is_some_and(Token::is_word)
        && line[parts[0].len()..].iter().any(Token::is_number);
    let mut entries = parts.iter().skip(usize::from(has_label));
    entries.all(|part| cells(part, ";").len() <= 1)
}

/// Commas are decimal if they stand only inside numbers, and something else parts the entries.
fn has_decimal_commas(rows: &[PastedRow]) -> Result<bool> {
    let all = || rows.iter().flat_map(|row| &row.cells);
    let with_comma = || all().filter(|cell| cell.contains(','));
    let is_decimal = rows.iter().any(|row| row.cells.len() >= 2)
        && with_comma().all(|cell| pattern!(r"^[-+−–]?\d+,\d+([eE][-+]?\d+)?$").is_match(cell));
    let is_doubtful = all().any(|cell| cell.contains('.'))
        || with_comma().all(|cell| pattern!(r"^\D?[1-9]\d{0,2},\d{3}$").is_match(cell));
    if let Some(cell) = with_comma().next().filter(|_| is_decimal && is_doubtful) {
        let row = rows.iter().find(|row| row.cells.contains(cell));
        return Err(doubtful_comma(row.map_or(1, |row| row.line), cell));
    }
    Ok(is_decimal)
}
