//! A printed row that is a cost, such as 24 additions and 2 shifts.
//!
//! A paper that prints a cost claims that it can be reached, and not that it is the least. So the
//! claim holds if any one of our rows is at or under every printed value.

use super::line::ScoreLine;
use super::printed::{Decimal, Finding};
use crate::error::{Result, bad_input};
use crate::report::{ColumnKind, Table};
use crate::words;
use crate::yaml::Scalar;

const NOT_IN_THE_TABLE: &str = "This is not the table's algorithm, but one of its front.";

pub struct PrintedCost<'a> {
    table: &'a Table,
    /// Each column, with the most that it may hold.
    limits: Vec<(usize, f64)>,
}

impl<'a> PrintedCost<'a> {
    pub fn new(table: &'a Table, columns: &[usize], printed: &[Scalar]) -> Result<Self> {
        let mut limits = Vec::new();
        for (&column, Scalar(text)) in columns.iter().zip(printed) {
            let name = table.columns[column].name;
            if table.columns[column].kind != ColumnKind::Integer {
                return Err(
                    bad_input!("`at_most` is for counts, and `{name}` is not one").about(name),
                );
            }
            limits.push((column, Decimal::parse(text)?.value));
        }
        Ok(Self { table, limits })
    }

    /// The first of `rows` that is within the budget, or else the one that exceeds it least.
    ///
    /// A row that lacks a value comes before those that exceed it, since it may be within it.
    pub fn nearest(&self, rows: &[usize]) -> Option<usize> {
        let excess = |row: usize| self.excess(row).unwrap_or(f64::MIN_POSITIVE);
        rows.iter()
            .copied()
            .min_by(|&a, &b| excess(a).total_cmp(&excess(b)))
    }

    /// Summed over the columns. `None` if the row lacks a value.
    fn excess(&self, row: usize) -> Option<f64> {
        let over = |&(column, limit): &(usize, f64)| {
            Some((self.table.number(row, column)? - limit).max(0.0))
        };
        self.limits.iter().map(over).sum()
    }

    /// The printed values stand or fall together, since they are of one algorithm.
    pub fn finding(&self, row: usize, column: usize) -> Option<Finding> {
        let holds = self.excess(row)? == 0.0;
        let remark = if !holds {
            Some(
                "None of ours is at or under all of this row's counts; this is the nearest."
                    .to_owned(),
            )
        } else {
            self.savings(row)
        };
        Some(Finding {
            remark,
            ..Finding::new(self.table.text(row, column)?, holds)
        })
    }

    fn savings(&self, row: usize) -> Option<String> {
        let mut savings = Vec::new();
        for &(column, limit) in &self.limits {
            let own = self.table.number(row, column)?;
            if own < limit {
                savings.push(format!(
                    "{} ({own} against {limit})",
                    self.table.columns[column].name
                ));
            }
        }
        (!savings.is_empty())
            .then(|| format!("Ours is cheaper, in {}.", words::join(savings, " and ")))
    }
}

/// Where the algorithm that a table shows exceeds the printed cost, the verdict is that of the
/// transform's other algorithms. Both lists have the same items, in the same order.
pub fn take_alternatives(lines: &mut [ScoreLine], alternatives: Vec<ScoreLine>) {
    for (line, mut other) in lines.iter_mut().zip(alternatives) {
        if !line.differs() || other.differs() {
            continue;
        }
        if !other.judged.computed.is_empty() {
            let why = format!("{} {NOT_IN_THE_TABLE}", other.judged.why);
            other.judged.why = why.trim_start().to_owned();
        }
        *line = other;
    }
}
