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
    /// What stands under the names, and is taken for no name itself.
    pub notes: Vec<String>,
    /// Those of the notes that may be names after all.
    pub doubts: Vec<String>,
}

impl Label {
    /// Of a cell for each row. An empty one takes the name above it, as under a merged cell.
    pub fn new(rows: &PointRows, source: &str, role: LabelRole, cells: Vec<String>) -> Self {
        let mut label = Self {
            source: source.to_owned(),
            role,
            values: cells,
            notes: Vec::new(),
            doubts: Vec::new(),
        };
        take_notes(rows, &mut label);
        for row in 1..label.values.len() {
            if label.values[row].is_empty() {
                label.values[row] = label.values[row - 1].clone();
            }
        }
        label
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
}

/// Where each name is written once, text that comes while a curve goes on is a note, unless its
/// rows make a whole curve. In a column that the user gives, whatever may be a name is one.
fn take_notes(rows: &PointRows, label: &mut Label) {
    let (cells, is_sequence) = (&mut label.values, label.role == LabelRole::Sequence);
    let runs = rows.runs(&(0..cells.len()).collect_vec());
    let is_repeated = |run: &RowGroup| {
        let name = &cells[run[0]];
        !name.is_empty() && run[1..].iter().any(|&row| cells[row] == *name)
    };
    // A column with no empty cell may as well name each point.
    let are_names = runs.len() > 1 && runs.iter().map(|run| &cells[run[0]]).all_unique();
    let is_merged = cells.contains(&String::new()) || is_sequence && are_names;
    // Among rows in no order, runs come about by chance. True ones start at names, or are alike.
    let are_alike = runs.iter().map(Vec::len).all_equal() && rows.are_curves(&runs);
    let are_true = are_alike || runs.iter().all(|run| !cells[run[0]].is_empty());
    if !is_merged || !are_true || runs.iter().any(is_repeated) {
        return;
    }
    // Runs of one length, each under a name of its own, look like the sheet's curves.
    let (is_regular, has_qps) = (are_alike && are_names, rows.table.setting.is_some());
    let has_word = Vec::from_iter(cells.iter().map(|it| it.contains(char::is_alphanumeric)));
    let below = |row: usize| &has_word[row + 1..row + FEWEST_POINTS];
    for run in runs.iter().filter(|run| rows.is_curve(run)) {
        let (mut name, end) = (run[0], run[0] + run.len());
        let is_one_curve = has_qps && run.len() < 2 * FEWEST_POINTS;
        for row in run[0] + 1..end {
            // As a name, it would divide the rows into two curves. This is the shorter.
            let points = (row - name).min(end - row);
            let is_whole = points >= FEWEST_POINTS;
            let has_room = is_whole || points > 1 && !is_regular;
            let is_aside = !has_word[row] || cells[row].starts_with(['(', '[']);
            let may_be_name = has_room && !is_aside && has_word[row..end].contains(&false);
            let is_like_name = is_whole && below(row) == below(name) && !(is_regular && has_qps);
            if is_sequence && cells[name].is_empty() {
                // A merged cell may show its name beside any of its rows.
                cells.swap(name, row);
            } else if may_be_name && (is_like_name || rows.table.are_labels_given) {
                name = row;
            } else if !cells[row].is_empty() {
                let note = format!("`{}`", words::excerpt(&std::mem::take(&mut cells[row])));
                let is_in_doubt = may_be_name && !is_one_curve && !cells[name].is_empty();
                label.doubts.extend(is_in_doubt.then(|| note.clone()));
                label.notes.push(note);
            }
        }
    }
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
    Label::new(rows, &column.to_string(), role, rows.cells(column.at))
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
    Label::new(rows, &column.to_string(), role, names.unwrap_or(cells))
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
