//! Sorts a table's lines into rows of numbers, and the text that stands between them.

use super::lines::{SPACES, SheetLine};
use super::numbers;
use super::table::PointTable;
use crate::bd::Point;
use crate::words;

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
