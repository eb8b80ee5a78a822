//! Reads the columns, sub-titles and comments that may name each row's sequence or configuration.

use super::meaning::{self, Meaning, SheetColumn};
use super::numbers;
use super::shapes::{FEWEST_POINTS, PointRows, RowGroup};
use crate::words::{self, pattern};
use itertools::Itertools;

/// A sheet has no use for more levels of sub-titles: configuration, class, sequence and QP.
const MAX_LEVELS: usize = 4;

/// How sure we are that a label names curves, surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LabelRole {
    Sequence,
    /// A sub-title, or a column with a heading such as `Config`.
    Known,
    /// Other text.
    Text,
    /// Numbers and remarks. They count only where the rows make no curves without them.
    Doubtful,
    /// No label at all, but the order in which the curves come.
    Position,
}

pub struct Label {
    /// Where it comes from, for the user.
    pub source: String,
    pub role: LabelRole,
    /// One for each row. In a finished sheet, there is one for each curve.
    pub values: Vec<String>,
    /// What stands under the names, and is no name itself.
    pub notes: Vec<String>,
}

impl Label {
    /// Of a cell for each row. An empty one takes the name above it, as under a merged cell.
    pub fn new(
        rows: &PointRows,
        source: impl ToString,
        role: LabelRole,
        mut values: Vec<String>,
    ) -> Self {
        let notes = take_notes(rows, role, &mut values);
        for row in 1..values.len() {
            if values[row].is_empty() {
                values[row] = values[row - 1].clone();
            }
        }
        Self {
            source: source.to_string(),
            role,
            values,
            notes,
        }
    }

    /// A value in the form in which labels are compared.
    pub fn key(&self, at: usize) -> String {
        let value = meaning::folded(&self.values[at]).replace('_', " ");
        let name = value.trim_end_matches(".yuv").trim_end_matches(".y4m");
        name.split_whitespace().join(" ")
    }

    pub fn keys(&self) -> impl Iterator<Item = String> {
        (0..self.values.len()).map(|at| self.key(at))
    }

    pub fn varies(&self) -> bool {
        !self.keys().all_equal()
    }

    /// How many stretches of equal values there are.
    pub fn count_runs(&self) -> usize {
        self.values.iter().dedup().count()
    }
}

/// Where each name is written once, text that comes under one while its curve goes on is a note.
fn take_notes(rows: &PointRows, role: LabelRole, cells: &mut [String]) -> Vec<String> {
    let runs = rows.runs(&(0..cells.len()).collect_vec());
    let is_repeated = |run: &RowGroup| {
        let name = &cells[run[0]];
        !name.is_empty() && run[1..].iter().any(|&row| cells[row] == *name)
    };
    // A column with no empty cell may as well name each point.
    let are_names = runs.len() > 1 && runs.iter().map(|run| &cells[run[0]]).all_unique();
    let is_merged = cells.contains(&String::new()) || role == LabelRole::Sequence && are_names;
    // Among rows in no order, runs come about by chance. True ones start at names, or are alike.
    let are_alike = runs.iter().map(Vec::len).all_equal() && rows.are_curves(&runs);
    let are_true = are_alike || runs.iter().all(|run| !cells[run[0]].is_empty());
    let mut notes = Vec::new();
    if !is_merged || !are_true || runs.iter().any(is_repeated) {
        return notes;
    }
    for run in runs.iter().filter(|run| rows.is_curve(run)) {
        let (mut name, end) = (run[0], run[0] + run.len());
        for row in run[0] + 1..end {
            // Without QPs, a sequence may go on where the one above ends, by chance.
            let has_room =
                rows.table.setting.is_none() && (row - name).min(end - row) >= FEWEST_POINTS;
            if role == LabelRole::Sequence && cells[name].is_empty() {
                // A merged cell may show its name beside any of its rows.
                cells.swap(name, row);
            } else if has_room && cells[row].starts_with(char::is_alphabetic) {
                name = row;
            } else if !cells[row].is_empty() {
                notes.push(format!(
                    "`{}`",
                    words::excerpt(&std::mem::take(&mut cells[row]))
                ));
            }
        }
    }
    words::distinct(notes)
}

/// The sub-titles by their levels, and then the columns.
pub fn candidates(rows: &PointRows) -> Vec<Label> {
    let above = || rows.all.iter().map(|row| &row.above);
    // Above the first row stands the title of the whole sheet too, so it does not count.
    let deepest = above().skip(1).map(|above| above.titles.len()).max();
    let mut titles = Vec::new();
    // Two titles in a row replace the two innermost levels, and so on.
    for level in (0..deepest.unwrap_or(0).clamp(1, MAX_LEVELS)).rev() {
        let at_level = above().map(|above| above.titles.iter().nth_back(level).cloned());
        titles.push(at_level.map(Option::unwrap_or_default).collect_vec());
    }
    let corners = above().map(|above| above.corner.clone()).collect_vec();
    if !corners.iter().filter(|name| !name.is_empty()).all_equal() {
        titles.push(corners);
    }
    let titles = titles.iter().map(|names| without_qps(names));
    let titles = titles.filter(|names| names.iter().any(|name| !name.is_empty()));
    let titles = titles.map(|names| Label::new(rows, "the sub-titles", LabelRole::Known, names));
    let columns = rows.table.other_columns();
    let columns = columns.map(|column| of_column(rows, column));
    // A column that leaves the first curve unnamed holds remarks.
    let columns = columns.filter(|label| !label.values[0].is_empty());
    titles.chain(columns).collect()
}

/// A column that the user names.
pub fn named(rows: &PointRows, column: &SheetColumn) -> Label {
    let role = of_column(rows, column).role.min(LabelRole::Known);
    Label::new(rows, column, role, rows.cells(column.at))
}

fn of_column(rows: &PointRows, column: &SheetColumn) -> Label {
    let cells = rows.cells(column.at);
    let is_numeric = !cells.iter().any(|cell| numbers::is_text(cell));
    let role = match column.meaning() {
        Meaning::Sequence => LabelRole::Sequence,
        Meaning::Group => LabelRole::Known,
        meaning if meaning == Meaning::Remark || is_numeric => LabelRole::Doubtful,
        _ => LabelRole::Text,
    };
    let names = (!is_numeric).then(|| without_qps(&cells));
    Label::new(rows, column, role, names.unwrap_or(cells))
}

/// The name of a run, such as `Foreman_qp22.log`, is that of its curve but for the QP. Where every
/// row has a name of its own, so is `Foreman_22.log`.
fn without_qps(values: &[String]) -> Vec<String> {
    let marked_qp = pattern!(r"(?i)(^|[\s_,/-]+)((qp|crf)[\s_=:]*\d\d?|q\d\d)(\D|$)");
    let last_number = pattern!(r"(^|[\s_,/-]+)\d\d?(\.\pL\w*)?\W*$");
    let are_all_different = values.iter().all_unique() && !values.contains(&String::new());
    let without_qp = |value: &String| {
        let name = match marked_qp.is_match(value) {
            true => marked_qp.replace(value, "$4"),
            false if are_all_different => last_number.replace(value, ""),
            false => return value.clone(),
        };
        let endings = [".log", ".txt", ".bin", ".hevc", ".265", ".mp4"];
        let stem = endings.iter().find_map(|ending| name.strip_suffix(ending));
        let stem = stem.unwrap_or(&name);
        stem.trim_matches([' ', '_', '/', '-', ':', ',']).to_owned()
    };
    values.iter().map(without_qp).collect()
}
