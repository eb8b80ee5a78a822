//! A row on each line, from an editor, a spreadsheet, Markdown, a PDF or a program's printout.

use super::row::{self, PastedRow, SEPARATORS, is_number};
use super::token::{Token, ends, has, since, skip, text_of};
use super::{MAX_FOUND, Sighting, blocks, fault, labels, separators};
use crate::error::Result;
use crate::words::pattern;
use std::collections::BTreeSet;

type TableLine<'a> = &'a [Token<'a>];

/// The lines that were `typed` at a prompt are no part of a table, but rows behind `>` are quoted,
/// as in an email. Where there is a matrix already, only plain rows of numbers make another.
pub fn find(tokens: &[Token], typed: &BTreeSet<usize>, has_matrix: bool) -> Result<Vec<Sighting>> {
    // More than one number in brackets would be a spreadsheet's negatives.
    let may_be_numbered = tokens.iter().filter(|token| token.is("()")).count() == 1;
    let is_typed = |word: &Token| word.is_word() && typed.contains(&word.line);
    let lines = tokens.split(|token| token.is("\n")).map(|line| match line {
        _ if line.iter().any(is_typed) && plain_row(line).is_none() => &[],
        [start @ .., last] if may_be_numbered && fault::is_equation_number(last) => {
            &start[..start.len() - usize::from(ends(start, ", ."))]
        }
        _ => line,
    });

    let may_be_a_row = |line: &TableLine| !is_title(line) && line.iter().any(Token::is_number);
    let mut all = Vec::new();
    for lines in sections(lines).iter().filter(|lines| !lines.is_empty()) {
        let plain_rows = lines.iter().filter_map(|line| plain_row(line)).count();
        let is_table = match (has_matrix, all.is_empty()) {
            (true, _) => plain_rows >= 2,
            (false, true) => lines.iter().any(may_be_a_row),
            (false, false) => plain_rows >= 1,
        };
        if is_table && all.len() < MAX_FOUND {
            all.push(read(lines)?);
        } else if !has_matrix && !all.is_empty() && !is_caption(lines[0]) {
            return Err(fault::beside(lines[0]));
        }
    }
    Ok(all)
}

/// The lines that have something on them, cut wherever a blank line or words follow a full square.
fn sections<'a>(lines: impl Iterator<Item = TableLine<'a>>) -> Vec<Vec<TableLine<'a>>> {
    let (mut sections, mut section) = (Vec::new(), Vec::new());
    let mut rows: Vec<Vec<String>> = Vec::new();
    for line in lines {
        // A block of a printout may be square only with the numbers of its rows.
        let is_full = rows.len() >= 2
            && rows.iter().all(|row| row.len() == rows.len())
            && !(rows.len() > 2 && labels::counts(rows.iter().map(|row| &row[0])));
        let starts_with_words = skip(line, "\"").first().is_some_and(Token::is_word);
        if is_full && (line.is_empty() || (starts_with_words && is_title(line))) {
            sections.push(std::mem::take(&mut section));
            rows.clear();
        }
        let is_rule = |cell: &String| cell.chars().all(|c| "-=+:".contains(c));
        section.extend((!cells_of(line).iter().all(is_rule)).then_some(line));
        rows.extend(plain_row(line));
    }
    sections.push(section);
    sections
}

fn cells_of(line: TableLine) -> Vec<String> {
    PastedRow::new(line, SEPARATORS).map_or(Vec::new(), |row| row.cells)
}

/// The entries, if the line has two numbers or more with at most a label before them.
fn plain_row(line: TableLine) -> Option<Vec<String>> {
    let mut cells = cells_of(line);
    let label = cells.iter().take_while(|it| labels::is_label(it)).count();
    let entries = cells.split_off(label);
    (label <= 2 && entries.len() >= 2 && entries.iter().all(|it| is_number(it))).then_some(entries)
}

/// Words, with at most as many numbers among them. `T = 1 1` is a row.
fn is_title(line: TableLine) -> bool {
    let text = text_of(line);
    let cells = cells_of(since(line, "="));
    // A missing value stands for a number, so that its row is refused and not taken for a title.
    let missing = pattern!(r"(?i)^(nan|-?inf|n/?a|#\S+)$");
    let is_entry = |cell: &&String| is_number(cell) || missing.is_match(cell);
    let numbers = cells.iter().filter(is_entry).count();
    let has_words = text.contains(char::is_alphabetic) || text.starts_with("[,");
    let is_labelled = has(line, ":") && line[0].is_word() && line[1].is_number();
    // Markdown and spreadsheets name the corner above their labels, as in `k \ n | 0 | 1 | 2`.
    let is_part_of_table = pattern!(r"[|,;\t] *0 *[|,;\t] *1 *[|,;\t] *2\b").is_match(&text)
        || blocks::first_column(&cells).is_some()
        || (is_labelled && plain_row(line).is_some());
    has_words && !is_part_of_table && (numbers < 2 || 2 * numbers <= cells.len())
}

/// Words under a table, or the size that pandas prints there. Anything else may be a factor.
fn is_caption(line: TableLine) -> bool {
    let caption = pattern!(r#"^[\s"]*(\pL{2,}[.:]?[\s,;]+\S|\[\d+ rows x \d+ columns\])"#);
    let operations = "times divided multiplied scaled transpose transposed";
    let first = skip(line, "\"").first();
    let is_operation = first.is_some_and(|it| it.has_stem(operations));
    caption.is_match(&text_of(line)) && is_title(line) && !is_operation
}

/// At least one of the lines is no title.
fn read(lines: &[TableLine]) -> Result<Sighting> {
    let is_above = |line: &&TableLine| is_title(line) || common_factor(line).is_some();
    let above = lines.iter().take_while(is_above).count();
    let (titles, body) = lines.split_at(above.min(lines.len() - 1));
    let below = body[1..].iter().rev().take_while(|line| is_caption(line));
    let body = &body[..body.len() - below.count()];
    let mut factors = titles.iter().filter(|it| fault::is_factor(it)).peekable();
    let exponent = factors.next_if_map(|title| common_factor(title).ok_or(title));
    if let Some(title) = factors.next() {
        let name = title.len() - since(title, "=").len();
        return Err(fault::beside(&title[name.min(title.len() - 1)..]));
    }
    let heading = titles.last().and_then(|it| PastedRow::new(it, SEPARATORS));
    let rows = separators::rows(body)?;

    let mut remarks = Vec::new();
    let matrix = blocks::join(heading.as_ref(), rows, &mut remarks).and_then(|rows| {
        let mut rows = labels::remove(heading.is_some(), rows, &mut remarks)?;
        if let Some(exponent) = exponent {
            let cells = rows.iter_mut().flat_map(|row| &mut row.cells);
            cells.for_each(|cell| *cell += &format!("e{exponent}"));
            remarks.push(format!("times its common factor of 1e{exponent}"));
        }
        row::matrix(&rows)
    });
    let named = titles.iter().rfind(|it| it.len() == 2 && ends(it, "="));
    Ok(Sighting {
        name: named.map(|title| title[0].text.to_owned()),
        ..Sighting::new(matrix, &body.concat(), remarks)
    })
}

/// The power of ten in the `1.0e+03 *` that MATLAB and Octave print above a matrix.
fn common_factor(line: TableLine) -> Option<i32> {
    let [factor, times] = line else { return None };
    let exponent = factor.text.parse::<f64>().ok()?.log10();
    let is_whole = (exponent - exponent.round()).abs() < 1e-12;
    (times.is("*") && is_whole).then_some(exponent.round() as i32)
}
