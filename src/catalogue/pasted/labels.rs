//! The labels of rows and columns. Numbers are taken for labels only where a square remains.

use super::fault::at;
use super::row::{PastedRow, is_number};
use crate::error::{Result, bad_input};
use crate::words::pattern;

/// A name, a number with a colon, or R's `[1,]`. It has no operator, so it is no factor of its row.
pub fn is_label(cell: &str) -> bool {
    let label = pattern!(r"^(\pL[\w\\.()\[\]=₀-₉]*:?|\d+:|\[\d*,\d*\])$");
    let value = pattern!(r"(?i)^(sqrt|cos|sin|nan$|inf$|pi$)");
    label.is_match(cell) && !value.is_match(cell)
}

/// `has_title` tells of a line of words above the rows, which may be the columns' labels.
pub fn remove(
    has_title: bool,
    rows: Vec<PastedRow>,
    remarks: &mut Vec<String>,
) -> Result<Vec<PastedRow>> {
    let [first, body @ ..] = &rows[..] else {
        return Ok(rows);
    };
    let inner = if is_heading(first, body) {
        without_row_labels(body, true)
    } else {
        without_row_labels(&rows, has_title)
    };
    let Some(inner) = inner else {
        // The rows make no square, and the error should name the cause of that, not a row's label.
        let has_room = has_title || rows.iter().any(|row| row.cells.len() > rows.len());
        let is_labelled = |row: &PastedRow| row.cells.len() > 1 && is_label(&row.cells[0]);
        let has_labels = has_room && rows.len() > 2 && rows.iter().all(is_labelled);
        return Ok(without_columns(&rows, usize::from(has_labels)));
    };
    // Labels can make a square too: with a 0 in their corner, or with a column of entries lost.
    let has_heading = has_title || counts(first.cells.iter());
    if inner.len() < rows.len() || inner[0].cells.len() < first.cells.len() {
        remarks.push("without its labels".to_owned());
    } else if rows.len() >= 4 && has_heading && counts(rows.iter().map(|row| &row.cells[0])) {
        let error = bad_input!(
            "the first column counts the rows, so it may hold labels or entries; give the whole \
             matrix without labels, or write it in brackets"
        );
        return Err(at(first.line, error));
    }
    Ok(inner)
}

/// Whether the row names or numbers the columns of the square below it, or gives its size.
fn is_heading(row: &PastedRow, body: &[PastedRow]) -> bool {
    let side = body.len();
    let corner = row.cells.iter().take_while(|cell| !is_number(cell)).count();
    let numbers = &row.cells[corner..];
    if numbers.is_empty() {
        return (side..=side + 1).contains(&corner);
    }
    // Above two rows of two, `0 1` or `2 2` may as well be a row itself.
    let may_be_a_row = side < 3 && body.iter().all(|it| it.cells.len() == row.cells.len());
    let is_size = numbers.len() <= 2 && numbers.iter().all(|size| *size == side.to_string());
    let is_numbering = numbers.len() == side && counts(numbers.iter());
    side >= 2 && (is_size || is_numbering) && (corner > 0 || !may_be_a_row)
}

/// The square that is left without the words that start each row, and without the rows' numbers.
/// Numbers alone count as labels only under a heading: they may be a column that has lost a row.
fn without_row_labels(rows: &[PastedRow], has_heading: bool) -> Option<Vec<PastedRow>> {
    let side = rows.len();
    let count_words = |row: &PastedRow| row.cells.iter().take_while(|cell| is_label(cell)).count();
    let words = rows.iter().map(count_words).min()?;
    let is_numbered = (has_heading || words > 0)
        && rows.iter().all(|row| row.cells.len() == words + side + 1)
        && counts(rows.iter().map(|row| &row.cells[words]));
    let rows = without_columns(rows, words + usize::from(is_numbered));
    (side >= 2 && rows.iter().all(|row| row.cells.len() == side)).then_some(rows)
}

fn without_columns(rows: &[PastedRow], count: usize) -> Vec<PastedRow> {
    let rest = |row: &PastedRow| PastedRow {
        line: row.line,
        cells: row.cells[count..].to_vec(),
    };
    rows.iter().map(rest).collect()
}

/// Whether the cells are 0, 1, 2… or 1, 2, 3….
pub fn counts(cells: impl Iterator<Item = impl AsRef<str>> + Clone) -> bool {
    let counts_from = |first: u32| {
        let mut pairs = (first..).zip(cells.clone());
        pairs.all(|(number, cell)| cell.as_ref().parse() == Ok(f64::from(number)))
    };
    counts_from(0) || counts_from(1)
}
