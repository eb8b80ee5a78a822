//! Divides a table's rows into curves: by their labels, or else by where they start again.

use super::choice::{self, ColumnChoice};
use super::labels::{self, Label, LabelRole};
use super::lines::SheetLine;
use super::numbers::mean;
use super::rows;
use super::shapes::{FEWEST_POINTS, PointRows, RowGroup};
use super::summaries::{self, is_summary_label};
use super::table::PointTable;
use crate::bd::Point;
use crate::error::{Result, bad_input};
use crate::words;
use indexmap::IndexMap;
use itertools::Itertools;

/// How nearly, as a share, a curve must be the mean of the others to be taken for it.
const MEAN_TOLERANCE: f64 = 2e-3;

/// One file's curves.
pub struct Sheet {
    pub rows: PointRows,
    pub curves: Vec<RowGroup>,
    /// Each has a value for each curve.
    pub labels: Vec<Label>,
}

impl Sheet {
    pub fn read(
        lines: &mut [SheetLine],
        choice: &ColumnChoice,
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let table = PointTable::of(lines, choice, notices)?;
        rows::refuse_other_headings(&table, lines)?;
        let all = summaries::leave_out(&table, &rows::find(&table, lines, notices), notices)?;
        if all.is_empty() {
            return Err(bad_input!("there are no points below the headings"));
        }
        let rows = PointRows { table, all };
        let named_label = |name: &String| {
            let column = choice::find("--label-column", name, &rows.table.columns);
            column.map(|column| labels::named(&rows, column))
        };
        let mut labels = match &choice.labels {
            Some(names) => names.iter().map(named_label).try_collect()?,
            None => find_labels(&rows, notices)?,
        };
        let mut curves = groups(&rows, &labels, None);
        let (means, reason) = take_out_means(&rows, &mut curves, &labels);
        for lines in means.iter().map(|curve| rows.lines_of(curve)) {
            notices.push(format!("left out lines {lines}, since {reason}"));
        }
        for label in &mut labels {
            let value = |curve: &RowGroup| label.values[curve[0]].clone();
            label.values = curves.iter().map(value).collect();
            if !label.notes.is_empty() {
                let notes = words::some_of(label.notes.iter().unique());
                notices.push(format!("in {}, taken for notes: {notes}", label.source));
            }
        }
        if let count @ 2.. = curves.len() {
            let telling = labels.iter().filter(|label| label.varies());
            let sources = telling.map(|label| &label.source).unique().join(" and ");
            notices.push(format!("there are {count} curves, told apart by {sources}"));
        }
        Ok(Self {
            rows,
            curves,
            labels,
        })
    }
}

/// The rows that share all their labels and one `more`, in the order in which they first appear.
fn groups(rows: &PointRows, labels: &[Label], more: Option<&Label>) -> Vec<RowGroup> {
    let mut groups: IndexMap<Vec<String>, RowGroup> = IndexMap::new();
    for row in 0..rows.all.len() {
        let keys = labels.iter().chain(more).map(|label| label.key(row));
        groups.entry(keys.collect()).or_default().push(row);
    }
    groups.into_values().collect()
}

fn find_labels(rows: &PointRows, notices: &mut Vec<String>) -> Result<Vec<Label>> {
    let mut candidates = labels::candidates(rows);
    let count_runs = |label: &Label| label.values.iter().dedup().count();
    candidates.sort_by_cached_key(|label| (label.role, count_runs(label)));
    let (mut labels, mut doubtful) = (Vec::new(), Vec::new());
    let mut curves = groups(rows, &labels, None);
    for label in candidates {
        let divided = groups(rows, &labels, Some(&label));
        if names_curves(label.role, &curves, &divided) {
            labels.push(label);
            curves = divided;
            continue;
        }
        let without_digits = |key: String| key.replace(char::is_numeric, "");
        if label.role == LabelRole::Sequence && !label.keys().map(without_digits).all_equal() {
            let doubt = "seems to name several sequences on one curve";
            notices.push(format!("warning: {} {doubt}", label.source));
        }
        doubtful.push(label);
    }
    if let Some(note) = labels.iter().find_map(|label| label.doubts.first()) {
        let way_out = "remove any notes, or give --label-column the column of names, or `none`";
        return Err(bad_input!("{note} may be a name or a note; {way_out}"));
    }
    if !curves.iter().all(|curve| rows.is_curve(curve)) {
        let needed = doubtful.into_iter().find(|label| {
            let divided = groups(rows, &labels, Some(label));
            // A setting that we do not know would cut across the curves, in many short runs.
            count_runs(label) <= divided.len() && rows.are_curves(&divided)
        });
        labels.extend(needed);
    }
    labels.extend(label_of_the_rest(rows, &labels)?);
    Ok(labels)
}

/// Whether a label that turns the groups `before` into those `after` names curves, not points.
fn names_curves(role: LabelRole, before: &[RowGroup], after: &[RowGroup]) -> bool {
    let is_long = |rows: &&RowGroup| rows.len() >= FEWEST_POINTS;
    let count = |groups: &[RowGroup]| groups.iter().filter(is_long).count();
    let rows: usize = after.iter().map(Vec::len).sum();
    let lone_rows = after.iter().filter(|rows| rows.len() == 1).count();
    match role {
        LabelRole::Doubtful | LabelRole::Position => false,
        // It divides nothing here, but may be what the other file knows its curves by.
        _ if after.len() == before.len() => true,
        LabelRole::Sequence | LabelRole::Known => 2 * lone_rows < rows,
        LabelRole::Text => lone_rows == 0 && count(after) > count(before),
    }
}

/// A label for the curves that the others leave together: their comments, or else their order.
fn label_of_the_rest(rows: &PointRows, labels: &[Label]) -> Result<Option<Label>> {
    let mut positions = vec![String::new(); rows.all.len()];
    for group in groups(rows, labels, None) {
        for (number, part) in (1..).zip(rows.parts(&group)?) {
            for row in part {
                positions[row] = format!("curve {number}");
            }
        }
    }
    let order = Label::new(rows, "their order", LabelRole::Position, positions);
    let comments = rows.all.iter().map(|row| row.above.comment.clone());
    let comments = Label::new(rows, "the comments", LabelRole::Known, comments.collect());
    let are_named = groups(rows, labels, Some(&comments)) == groups(rows, labels, Some(&order));
    let is_needed = order.varies();
    Ok(is_needed.then_some(if are_named { comments } else { order }))
}

/// A sheet may end with the average of its sequences at each QP, which is no further sequence.
/// Gives the curves that it takes out, and why.
fn take_out_means(
    rows: &PointRows,
    curves: &mut Vec<RowGroup>,
    labels: &[Label],
) -> (Vec<RowGroup>, &'static str) {
    let telling = labels.iter().filter(|label| label.varies()).collect_vec();
    let names = |row: usize| telling.iter().map(move |label| label.values[row].as_str());
    let is_labelled = |curve: &RowGroup| names(curve[0]).any(is_summary_label);
    if !curves.iter().map(is_labelled).all_equal() {
        let labelled = curves.extract_if(.., |curve| is_labelled(curve));
        return (labelled.collect(), "their label marks a summary");
    }
    let is_mean = |at: usize, value: fn(Point) -> f64| {
        let values = curves.iter().map(|curve| value(rows.all[curve[at]].point));
        let mut others = values.collect_vec();
        let own = others.pop().unwrap_or_default();
        let is_near = |other: f64| (other - own).abs() <= MEAN_TOLERANCE * own;
        // Copies of one curve are each the mean of the rest, but none is a summary.
        is_near(mean(&others)) && !others.into_iter().all(is_near)
    };
    let is_mean = |at| is_mean(at, |point| point.rate) && is_mean(at, |point| point.psnr);
    let length = curves.iter().map(Vec::len).all_equal_value();
    let is_last_a_mean = length.is_ok_and(|length| (0..length).all(is_mean));
    let last = Vec::from_iter(curves.pop_if(|_| is_last_a_mean));
    (last, "they are the mean of the curves above")
}
