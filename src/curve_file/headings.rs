//! Finds a table's headings, below any titles and export details.

use super::choice::{self, ColumnChoice};
use super::lines::{SPACES, SheetLine};
use super::logs::OTHER_LOGS;
use super::meaning::{Meaning, SheetColumn, columns_of};
use super::numbers;
use crate::error::{Result, bad_input};
use itertools::Itertools;
use std::ops::Range;

/// A heading for each column, and where they are among the file's lines.
type HeadingLines = (Vec<String>, Range<usize>);

/// In a file of bare numbers, the headings are empty and take up no lines.
pub fn find(lines: &[SheetLine], choice: &ColumnChoice) -> Result<HeadingLines> {
    let data = lines.iter().filter(|line| line.is_data()).collect_vec();
    refuse_points_along_rows(&data)?;
    if let Some((mut names, span)) = recognised(lines, choice).or_else(|| above_the_data(lines)) {
        if have_row_names(&lines[span.start..], names.len()) {
            names.insert(0, String::new());
        }
        return Ok((names, span));
    }
    let widths = data.iter().counts_by(|line| line.cells.len()).into_iter();
    let Some((width, _)) = widths.max_by_key(|&(width, count)| (count, width)) else {
        return Err(bad_input!(
            "there are no points; expected a row with a rate and a PSNR for each. {OTHER_LOGS}"
        ));
    };
    Ok((vec![String::new(); width], 0..0))
}

fn refuse_points_along_rows(data: &[&SheetLine]) -> Result<()> {
    let named = data.iter().filter(|line| !numbers::is_number(line.cell(0)));
    let place_of = |wanted: Meaning| {
        let mut first = named.clone().take(3);
        let found = first.find(|line| SheetColumn::new(0, line.cell(0)).meaning() == wanted);
        found.map(|line| line.place())
    };
    match place_of(Meaning::Rate).zip(place_of(Meaning::Psnr)) {
        Some((rates, psnrs)) => Err(bad_input!(
            "the rates run along {rates} and the PSNRs along {psnrs}; transpose the sheet, so that \
             each point has a row"
        )),
        None => Ok(()),
    }
}

/// Whether there is a heading for the rate and one for the PSNR.
fn name_both(names: &[String], choice: &ColumnChoice) -> bool {
    let columns = columns_of(names);
    let has = |name: &Option<String>, wanted| {
        let is_named = |name: &String| !choice::headed(name, &columns).is_empty();
        name.iter().any(is_named) || columns.iter().any(|column| column.meaning() == wanted)
    };
    has(&choice.psnr, Meaning::Psnr) && has(&choice.rate, Meaning::Rate)
}

/// Headings that name both columns. A title or a comment may name them too, so a line that is as
/// wide as the data is preferred, and then one that is no comment.
fn recognised(lines: &[SheetLine], choice: &ColumnChoice) -> Option<HeadingLines> {
    let candidate = |at: usize| {
        let has_words = !lines[at].cells.is_empty() && lines[at].count_numbers() < 2;
        let headings = has_words.then(|| stacked(lines, at, choice));
        headings.filter(|(names, _)| name_both(names, choice))
    };
    let first = (0..lines.len()).find(|&at| candidate(at).is_some())?;
    let data = (first..lines.len()).find(|&at| lines[at].is_data());
    let width = data.map(|at| lines[at].cells.len());
    let fits = |(names, _): &HeadingLines| width == Some(names.len());
    let follows_data = lines[..first].iter().any(SheetLine::is_data);

    let candidates = (first..data.unwrap_or(lines.len())).filter_map(candidate);
    let (comments, plain): (Vec<_>, Vec<_>) =
        candidates.partition(|(_, at)| lines[at.start].is_comment);
    let comment = comments.into_iter().rfind(fits).filter(|_| !follows_data);
    plain.into_iter().find_or_last(fits).or(comment)
}

/// Headings that we do not know: the last line of words above the data that is as wide as they are.
fn above_the_data(lines: &[SheetLine]) -> Option<HeadingLines> {
    let data = lines.iter().position(SheetLine::is_data)?;
    let at = lines[..data].iter().rposition(|line| {
        let has_words = line.count_numbers() == 0 && line.filled_cells().count() >= 2;
        has_words && !line.is_comment && line.cells.len() == lines[data].cells.len()
    })?;
    Some((lines[at].cells.clone(), at..at + 1))
}

/// The line at `at`, joined to the next if that holds its units or channels.
fn stacked(lines: &[SheetLine], at: usize, choice: &ColumnChoice) -> HeadingLines {
    let upper = &lines[at];
    let completes = |&below: &usize| {
        let line = &lines[below];
        let is_subheading = |cell: &String| SheetColumn::new(0, cell).is_subheading();
        let has_words = !line.is_comment && line.count_numbers() == 0;
        let stands_alone =
            || name_both(&line.cells, choice) && !line.filled_cells().all(is_subheading);
        has_words && line.filled_cells().any(is_subheading) && !stands_alone()
    };
    // A table's rule may lie between them.
    let below = (at + 1..lines.len().min(at + 3)).find(|&below| !lines[below].cells.is_empty());
    let Some(below) = below.filter(|_| upper.cells.len() > 1).filter(completes) else {
        return (upper.cells.clone(), at..at + 1);
    };
    let lower = &lines[below];
    let mut spanning = "";
    let mut names = Vec::new();
    for column in 0..upper.cells.len().max(lower.cells.len()) {
        // A merged cell of the upper line spans the empty cells after it.
        if !upper.cell(column).is_empty() || lower.cell(column).is_empty() {
            spanning = upper.cell(column);
        }
        let name = format!("{spanning} {}", lower.cell(column));
        names.push(name.trim().to_owned());
    }
    (names, at..below + 1)
}

/// pandas and R put no heading over the names of rows. A table may lack its last heading just as
/// well, so those names must be in quotes, stand left of all headings, or count the rows.
fn have_row_names(lines: &[SheetLine], width: usize) -> bool {
    let indent = |line: &SheetLine| line.text.len() - line.text.trim_start().len();
    let is_quoted = |line: &SheetLine| line.text.starts_with('"');
    let is_outside = |row: &&SheetLine| {
        let is_left =
            row.separator == SPACES && indent(row) + row.cell(0).len() <= indent(&lines[0]);
        is_left || is_quoted(row) && is_quoted(&lines[0])
    };
    let rows = lines.iter().filter(|line| line.is_data()).collect_vec();
    let names = || rows.iter().map(|row| row.cell(0).parse::<usize>().ok());
    let count_from = |first: usize| names().eq((first..first + rows.len()).map(Some));
    let are_wider = !rows.is_empty() && rows.iter().all(|row| row.cells.len() == width + 1);
    are_wider && (rows.iter().all(is_outside) || count_from(0) || count_from(1))
}
