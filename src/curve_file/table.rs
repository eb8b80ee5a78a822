//! How a file's table is laid out, and the point that each of its lines holds.

use super::choice::ColumnChoice;
use super::lines::{SPACES, SheetLine};
use super::meaning::{Meaning, SheetColumn, columns_of};
use super::numbers::{self, Notation, PSNR};
use super::units::Unit;
use super::{columns, headings};
use crate::error::{Result, bad_input};
use crate::words::{self, pattern};
use itertools::Itertools;
use std::ops::Range;

pub struct PointTable {
    pub columns: Vec<SheetColumn>,
    /// Where the headings are among the file's lines.
    pub span: Range<usize>,
    /// If its heading has no unit, it has that of its first cell with one.
    pub rate: SheetColumn,
    pub psnr: SheetColumn,
    /// The column of the QP, or of whatever else moves a point along its curve.
    pub setting: Option<usize>,
    pub notation: Notation,
    /// Whether the user says which columns name the curves.
    pub are_labels_given: bool,
}

impl PointTable {
    pub fn of(
        lines: &mut [SheetLine],
        choice: &ColumnChoice,
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let (names, span) = headings::find(lines, choice)?;
        let columns = columns_of(&names);
        align(&mut lines[span.end..], columns.len());
        let data = lines[span.end..].iter().filter(|line| line.is_data());
        let data = data.collect_vec();
        let first_line = lines[span.clone()].first().unwrap_or_else(|| data[0]);
        let chosen = columns::choose(&columns, &data, choice, notices);
        let [mut rate, psnr] = chosen.map_err(|error| error.within(first_line.place()))?;
        let first_unit = || data.iter().find_map(|line| unit_in(line, rate.at));
        rate.unit = rate.unit.or_else(first_unit);

        let cells = |at: usize| data.iter().map(|line| line.cell(at)).collect_vec();
        // A column that is the same throughout, as the QP is under rate control, moves nothing.
        let setting = columns.iter().position(|column| {
            let mut cells = cells(column.at);
            cells.retain(|cell| numbers::has_digit(cell));
            let varies = 2 * cells.len() > data.len() && !cells.iter().all_equal();
            column.meaning() == Meaning::Setting
                && varies
                && ![rate.at, psnr.at].contains(&column.at)
        });
        Ok(Self {
            notation: Notation::of(&cells(rate.at), &cells(psnr.at)),
            are_labels_given: choice.labels.is_some(),
            columns,
            span,
            rate,
            psnr,
            setting,
        })
    }

    /// The columns that hold neither the rate, the PSNR nor the QP.
    pub fn other_columns(&self) -> impl Iterator<Item = &SheetColumn> {
        let taken = [Some(self.rate.at), Some(self.psnr.at), self.setting];
        let is_free = move |column: &&SheetColumn| !taken.contains(&Some(column.at));
        self.columns.iter().filter(is_free)
    }

    /// The number in a line's QP cell, which may be written as `22` or as `QP22`.
    pub fn setting_of(&self, line: &SheetLine) -> Option<f64> {
        let number = pattern!(r"(?i)^(qp?|crf)?[ =_]*(-?\d[\d.,e+-]*)\**$");
        let digits = number.captures(line.cell(self.setting?))?;
        digits[2].replace(',', ".").parse().ok()
    }

    /// A line's PSNR, or its rate in the table's unit.
    pub fn number(&self, line: &SheetLine, column: &SheetColumn) -> Result<f64> {
        let cell = line.cell(column.at);
        let (is_rate, (_, unit)) = (column.at == self.rate.at, numbers::split_unit(cell));
        let factor = match unit_in(line, column.at).zip(column.unit.as_ref()) {
            Some((own, common)) if is_rate => own.over(common),
            _ => (unit.is_empty() || Unit::named(unit).is_some() == is_rate).then_some(1.0),
        };
        let way_out = match (self.notation.value(cell), factor, self.notation.0) {
            (Some(value), Some(factor), _) => return Ok(value * factor),
            (Some(_), ..) => "write it in the column's unit",
            _ if !numbers::is_number(cell) => "write a plain number there, or remove the row",
            (.., Some(',')) => "write it with a decimal comma, as the other numbers are",
            (.., Some(_)) => "write it with a decimal point, as the other numbers are",
            (.., None) => "its comma may or may not be decimal, so write no thousands separators",
        };
        let what = if is_rate { "rate" } else { "PSNR" };
        let found = match cell {
            "" => "an empty cell".to_owned(),
            _ => format!("`{}`", words::excerpt(cell)),
        };
        Err(bad_input!(
            "expected the {what} in {column}, found {found}; {way_out}"
        ))
    }

    /// Says why a line holds no point, if it holds none.
    pub fn check(&self, line: &SheetLine) -> Result<()> {
        let width = self.columns.len();
        // Between spaces, a heading of two words would shift every column after it.
        if line.cells.len() > width || line.separator == SPACES && line.cells.len() < width {
            let way_out = match line.separator {
                ',' => "a number with a comma in it needs quotes, or semicolons between cells",
                _ => "give each column one heading, and put tabs or commas between cells",
            };
            let found = line.excerpt();
            return Err(bad_input!(
                "expected {width} cells with a rate and a PSNR, found `{found}`; {way_out}"
            ));
        }
        let is_struck = |column: usize| line.cell(column).starts_with("~~");
        if is_struck(0) || self.setting.is_some_and(is_struck) {
            return Err(bad_input!("a part is struck out; remove that or the row"));
        }
        let rate = self.number(line, &self.rate)?;
        let psnr = self.number(line, &self.psnr)?;
        if psnr.is_finite() && !PSNR.contains(&psnr) {
            let way_out = "name the right column with --psnr-column";
            return Err(bad_input!("{psnr} is no PSNR in dB; {way_out}"));
        }
        if !(rate.is_finite() && rate > 0.0) {
            return Err(bad_input!("a rate is above 0, not {rate}"));
        }
        Ok(())
    }
}

/// The unit that follows a rate, in its cell or in the next.
fn unit_in(line: &SheetLine, column: usize) -> Option<Unit> {
    let (_, unit) = numbers::split_unit(line.cell(column));
    Unit::named(unit).or_else(|| Unit::named(line.cell(column + 1)))
}

/// Between spaces, a row is too long by the units after its numbers, and too short by the labels
/// that it leaves to the row above.
fn align(lines: &mut [SheetLine], width: usize) {
    let mut first_labels = None;
    let is_spaced = |line: &&mut SheetLine| line.separator == SPACES && line.is_data();
    for SheetLine { cells, .. } in lines.iter_mut().filter(is_spaced) {
        let is_too_long = cells.len() > width;
        cells.dedup_by(|unit, number| {
            let is_pair = is_too_long && numbers::is_number(number) && numbers::is_unit(unit);
            number.push_str(if is_pair { unit } else { "" });
            is_pair
        });
        let labels = cells.iter().take_while(|cell| !numbers::is_number(cell));
        let (labels, missing) = (labels.count(), width.saturating_sub(cells.len()));
        if labels + missing == *first_labels.get_or_insert(labels) {
            cells.splice(..0, vec![String::new(); missing]);
        }
    }
}
