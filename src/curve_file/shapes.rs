//! What the points show of where one curve ends and the next begins, whatever their labels say.

use super::rows::{SheetRow, line_numbers};
use super::table::PointTable;
use crate::bd::Point;
use crate::error::{Result, bad_input};
use crate::words;
use itertools::Itertools;

/// Rows make a curve by their shape alone only if they are at least this many.
pub const FEWEST_POINTS: usize = 3;
/// Rows that make one rising curve are taken for several only if each has the usual four points.
const USUAL_POINTS: usize = 4;

/// The rows of one curve, by their places in the table.
pub type RowGroup = Vec<usize>;

/// The rows of a table that are points.
pub struct PointRows {
    pub table: PointTable,
    pub all: Vec<SheetRow>,
}

impl PointRows {
    pub fn cells(&self, column: usize) -> Vec<String> {
        let cell = |row: &SheetRow| row.line.cell(column).to_owned();
        self.all.iter().map(cell).collect()
    }

    pub fn points_of(&self, group: &[usize]) -> Vec<Point> {
        group.iter().map(|&row| self.all[row].point).collect()
    }

    pub fn lines_of(&self, group: &[usize]) -> String {
        line_numbers(group.iter().map(|&row| &self.all[row]))
    }

    fn setting(&self, row: usize) -> Option<u64> {
        self.all[row].setting.map(f64::to_bits)
    }

    fn repeated_setting(&self, group: &[usize]) -> Option<u64> {
        words::repeated(group.iter().filter_map(|&row| self.setting(row)))
    }

    /// Whether no QP comes twice, and the PSNR rises with the rate.
    pub fn is_curve(&self, group: &[usize]) -> bool {
        let mut points = self.points_of(group);
        points.retain(|point| point.psnr.is_finite());
        points.sort_by(|a, b| a.rate.total_cmp(&b.rate));
        let rises = points.is_sorted_by(|a, b| a.rate < b.rate && a.psnr < b.psnr);
        rises && self.repeated_setting(group).is_none()
    }

    pub fn are_curves(&self, groups: &[RowGroup]) -> bool {
        let is_whole = |group: &RowGroup| group.len() >= FEWEST_POINTS && self.is_curve(group);
        groups.iter().all(is_whole)
    }

    /// The curves among rows that no label tells apart.
    pub fn parts(&self, group: &[usize]) -> Result<Vec<RowGroup>> {
        let blocks = group.chunk_by(|_, &row| !self.all[row].above.is_gap);
        let blocks = blocks.map(<[usize]>::to_vec).collect_vec();
        let runs = self.runs(group);
        if self.is_curve(group) {
            // Two sequences can make one curve by chance. Without QPs, only the layout shows it.
            let are_alike = |parts: &[RowGroup]| {
                let length = parts.iter().map(Vec::len).all_equal_value();
                parts.len() > 1 && length.is_ok_and(|length| length >= USUAL_POINTS)
            };
            return match self.table.setting {
                None if are_alike(&blocks) => Ok(blocks),
                None if are_alike(&runs) => Err(bad_input!(
                    "the rates start again after lines {}, so there may be several curves; put a \
                     label or an empty line between curves, or give --label-column none for one",
                    self.lines_of(&runs[0])
                )),
                _ => Ok(vec![group.to_vec()]),
            };
        }
        let mut divisions = [blocks, runs].into_iter().chain(self.turns(group));
        if let Some(parts) = divisions.find(|parts| self.are_curves(parts)) {
            return Ok(parts);
        }
        let mut rows = group.to_vec();
        let Some((repeated, column)) = self.repeated_setting(group).zip(self.table.setting) else {
            // The fit will say where the points fail to rise.
            return Ok(vec![rows]);
        };
        rows.retain(|&row| self.setting(row) == Some(repeated));
        let (lines, setting) = (self.lines_of(&rows), f64::from_bits(repeated));
        Err(bad_input!(
            "lines {lines} all have {setting} in {}, and nothing shows which curve each is on; \
             keep one, or label the curves in a column and name it with --label-column",
            self.table.columns[column]
        ))
    }

    /// Stretches that each go once through all the QPs. Failing that, they are stretches in which
    /// the QP, or else the rate, keeps going the way that it starts.
    pub fn runs(&self, group: &[usize]) -> Vec<RowGroup> {
        let settings = words::distinct(group.iter().map(|&row| self.setting(row)));
        let (count, has_settings) = (settings.len(), !settings.contains(&None));
        let is_round =
            |rows: &[usize]| rows.len() == count && self.repeated_setting(rows).is_none();
        if has_settings && group.chunks(count).all(is_round) {
            return group.chunks(count).map(<[usize]>::to_vec).collect();
        }
        let value = |row: usize| match self.all[row].setting {
            Some(setting) if has_settings => setting,
            _ => self.all[row].point.rate,
        };
        let step = |from: usize, to: usize| value(from).total_cmp(&value(to));
        let mut runs = vec![Vec::new()];
        for &row in group {
            let last_run = runs.len() - 1;
            match runs[last_run][..] {
                [.., before, last] if step(before, last) != step(last, row) => runs.push(vec![row]),
                _ => runs[last_run].push(row),
            }
        }
        runs
    }

    /// The first row of each QP, then the second of each, as in a sheet that is sorted by QP.
    fn turns(&self, group: &[usize]) -> Option<Vec<RowGroup>> {
        let rounds = group.chunk_by(|&a, &b| self.setting(a) == self.setting(b));
        let curves = rounds.clone().map(<[usize]>::len).all_equal_value().ok()?;
        let turn = |turn: usize| rounds.clone().map(|rows| rows[turn]).collect();
        Some((0..curves).map(turn).collect())
    }
}
