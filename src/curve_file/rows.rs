//! Sorts a table's lines into rows of numbers, and the text that stands between them.

use super::lines::{SPACES, SheetLine};
use super::meaning::{Meaning, SheetColumn, columns_of};
use super::numbers::{self, PSNR};
use super::table::PointTable;
use crate::bd::Point;
use crate::error::{Result, bad_input};
use crate::words::{self, pattern};
use itertools::Itertools;

/// What stands between a row and the one before.
#[derive(Clone, Default)]
pub struct Interlude {
    /// Outermost first.
    pub titles: Vec<String>,
    pub comment: String,
    /// The first cell of the headings, if they are given here. A block often has its name there.
    pub corner: String,
    /// Whether there is anything at all, if only an empty line.
    pub is_gap: bool,
}

#[derive(Clone)]
pub struct SheetRow {
    pub line: SheetLine,
    pub above: Interlude,
    pub setting: Option<f64>,
    /// What cannot be read is NaN. Such a row must prove to be a summary.
    pub point: Point,
}

impl SheetRow {
    /// The rate, the PSNR and the QP.
    pub fn values(&self) -> [f64; 3] {
        let Point { rate, psnr } = self.point;
        [rate, psnr, self.setting.unwrap_or(f64::NAN)]
    }
}

/// Each line with numbers in it becomes a row, or gets a notice.
pub fn find(table: &PointTable, lines: &[SheetLine], notices: &mut Vec<String>) -> Vec<SheetRow> {
    let span = &table.span;
    let last_data = lines.iter().rposition(SheetLine::is_data).unwrap_or(0);
    // The first cell of repeated headings may differ, since a block often has its name there.
    let start = usize::from(table.rate.at > 0 && table.psnr.at > 0);
    let mut rows: Vec<SheetRow> = Vec::new();
    let mut above = Interlude::default();
    for (at, line) in lines.iter().enumerate() {
        let cells = line.cells.get(start..).filter(|cells| !cells.is_empty());
        let repeats = |other: &SheetLine| cells.is_some() && other.cells.get(start..) == cells;
        let text = || words::excerpt(&words::join(line.filled_cells(), " "));
        match lines[span.clone()].iter().position(repeats) {
            Some(0) => above.corner = line.cell(0).to_owned(),
            Some(_) => {}
            None if line.cells.is_empty() => {}
            None if line.is_comment => {
                if has_figures(line) {
                    notices.push(line.left_out("which is a comment; if it is a point, unmark it"));
                }
                // A point that is commented out divides nothing.
                if line.count_numbers() >= 2 {
                    continue;
                }
                above.comment = text();
            }
            None if is_struck_out(table, line) => {
                notices.push(line.left_out("which is struck out"));
                continue;
            }
            None if at < span.end || is_title(table, line, rows.is_empty()) => {
                if at < span.end && has_figures(line) {
                    notices.push(line.left_out("which is above the headings"));
                } else if at > last_data || has_figures(line) {
                    notices.push(line.left_out("which holds no point"));
                }
                above.titles.push(text());
            }
            None => {
                let number = |column| table.number(line, column).unwrap_or(f64::NAN);
                let (rate, psnr) = (number(&table.rate), number(&table.psnr));
                rows.push(SheetRow {
                    line: line.clone(),
                    above: std::mem::take(&mut above),
                    setting: table.setting_of(line),
                    point: Point { rate, psnr },
                });
                continue;
            }
        }
        above.is_gap = true;
    }
    rows
}

/// A later block may have headings of its own, but not for other columns, orders or units.
pub fn refuse_other_headings(table: &PointTable, lines: &[SheetLine]) -> Result<()> {
    let (headings, body) = (&lines[table.span.clone()], &lines[table.span.end..]);
    for [last, next] in body.iter().positions(SheetLine::is_data).array_windows() {
        for line in body[last..next].iter().filter(|it| it.count_numbers() == 0) {
            let is_new = !headings.is_empty() && headings.iter().all(|it| it.cells != line.cells);
            let is_like = |it: &SheetLine| it.cells.iter().sorted().eq(line.cells.iter().sorted());
            let differs = headings.iter().any(is_like) || has_other_measures(table, line);
            // A comment is no heading if the number that it calls the PSNR is none.
            let at = line.cells.iter().position(|it| *it == table.psnr.heading);
            let psnr = at.and_then(|at| table.notation.value(body[next].cell(at)));
            let is_remark = line.is_comment && psnr.is_some_and(|psnr| !PSNR.contains(&psnr));
            if is_new && differs && !is_remark {
                let way_out = "give each block the same columns, in the same order and units";
                let fault = format!("`{}` differs from the headings above", line.excerpt());
                return Err(bad_input!("{}: {fault}; {way_out}", line.place()));
            }
        }
    }
    Ok(())
}

fn has_other_measures(table: &PointTable, line: &SheetLine) -> bool {
    // A title such as `PSNR vs rate` may be as wide as the table.
    let is_phrase = pattern!(r"(?i)\b(vs|versus|against|and)\b").is_match(&line.text);
    let own = columns_of(&line.cells);
    let has_rate = own.iter().any(|column| column.meaning() == Meaning::Rate);
    let has_both = has_rate && line.text.to_lowercase().contains("psnr");
    let are_headings = has_both || line.cell(table.rate.at) == table.rate.heading;
    let fits = |first: &SheetColumn| {
        let own = &own[first.at];
        let is_alike = own.meaning() == first.meaning() && own.meaning() != Meaning::Unknown;
        (is_alike || own.words == first.words) && (own.unit.is_none() || own.unit == first.unit)
    };
    let is_as_wide = own.len() == table.columns.len();
    are_headings && !is_phrase && is_as_wide && !(fits(&table.rate) && fits(&table.psnr))
}

/// Whether the whole line is, or else its rate or its PSNR, with no other number in its place.
fn is_struck_out(table: &PointTable, line: &SheetLine) -> bool {
    let is_struck = |at: usize| pattern!(r"^~~\D*[\d.,]+\D*$").is_match(line.cell(at));
    let is_whole = pattern!(r"^~~[^~]*~~$").is_match(line.text.trim());
    is_whole || is_struck(table.rate.at) || is_struck(table.psnr.at)
}

/// Whether it has numbers enough for a point, whatever separates or surrounds them.
fn has_figures(line: &SheetLine) -> bool {
    let is_between = |mark: char| !mark.is_alphanumeric() && !".-:".contains(mark);
    line.is_data() || numbers::count(&Vec::from_iter(line.text.split(is_between))) >= 2
}

/// A line that may be a damaged point is no title, so that it gets an error.
fn is_title(table: &PointTable, line: &SheetLine, is_above_data: bool) -> bool {
    let count = line.count_numbers();
    if line.cells.iter().any(|cell| numbers::is_placeholder(cell)) {
        return false;
    }
    if line.separator != SPACES {
        return count == 0 && [line.cell(table.rate.at), line.cell(table.psnr.at)].contains(&"");
    }
    let is_preamble = is_above_data && table.span.is_empty();
    let is_misfit = line.cells.len() != table.columns.len();
    let starts_with_digit = line.cell(0).starts_with(char::is_numeric);
    !starts_with_digit && (count == 0 || is_misfit && (count == 1 || is_preamble))
}

/// Such as `2–5, 7`.
pub fn line_numbers<'a>(rows: impl IntoIterator<Item = &'a SheetRow>) -> String {
    words::ranges(&Vec::from_iter(rows.into_iter().map(|row| row.line.number)))
}
