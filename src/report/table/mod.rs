//! The one table type. It feeds the terminal, CSV, JSON, Markdown, LaTeX and HTML.

mod builder;
mod cell;
mod column;
mod coverage;
mod floats;
mod machine;
mod stored;
mod terminal;
mod typeset;

use super::Basis;
use crate::error::{Error, Result, failed};
use crate::noise::nearly_equal;
use crate::words;
pub use builder::{Field, TableBuilder};
pub use cell::{Cell, reason};
pub use column::{Column, ColumnKind};
use coverage::CoveredItems;
pub use coverage::Extent;
pub use floats::split_caption;
pub use machine::CsvFile;
use polars_core::prelude::{AnyValue, DataFrame, IntoColumn};
use std::collections::BTreeSet;
use stored::{Labels, StoredColumn};
pub use typeset::{Heading, TablePart, Typeset};

/// A place in a table is a row and a column, both counted from 0.
#[derive(Clone)]
pub struct Table {
    pub columns: Vec<Column>,
    /// The values, as programs see them.
    frame: DataFrame,
    /// Those of each column.
    labels: Vec<Labels>,
    /// The places of the values that are the best among comparable rows.
    pub best: BTreeSet<(usize, usize)>,
    coverages: Vec<CoveredItems>,
    /// Why rows have gaps, each reason once.
    pub faults: Vec<Error>,
    pub basis: Basis,
}

impl Table {
    fn from_columns(stored: Vec<StoredColumn>, faults: Vec<Error>, basis: Basis) -> Result<Self> {
        let parts = |one: StoredColumn| (one.column, one.values.into_column(), one.labels);
        let (columns, values, labels) = stored.into_iter().map(parts).collect();
        let frame = DataFrame::new_infer_height(values);
        Ok(Self {
            columns,
            frame: frame.map_err(|error| failed!("cannot build a table: {error}"))?,
            labels,
            best: BTreeSet::new(),
            coverages: Vec::new(),
            faults,
            basis,
        })
    }

    /// Marks the best of `rows` in each ranked column, unless they are all equally good, or the
    /// best is too close to another to be ranked.
    fn mark_best(&mut self, rows: &[usize]) {
        for (at, column) in self.columns.iter().enumerate() {
            let Some(better) = column.better else {
                continue;
            };
            let rows = &self.rankable(rows, at);
            let score = |row: usize| self.number(row, at).map(|value| better.score(value));
            let scores: Vec<f64> = rows.iter().filter_map(|&row| score(row)).collect();
            let top = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            let is_best = |&row: &usize| score(row).is_some_and(|score| nearly_equal(score, top));
            let best: Vec<usize> = rows.iter().copied().filter(is_best).collect();
            let has_close_rival = |&row: &usize| {
                self.basis.margin.is_some()
                    && rows.iter().any(|&rival| self.are_too_close(row, rival))
            };
            if best.len() < scores.len() && !best.iter().any(has_close_rival) {
                self.best.extend(best.into_iter().map(|row| (row, at)));
            }
        }
    }

    /// Whether two rows are of rivals that lie within the table's margin of each other.
    pub fn are_too_close(&self, a: usize, b: usize) -> bool {
        let Some(margin) = self.basis.margin else {
            return false;
        };
        let name = |row| self.text(row, self.find_column(margin.between)?);
        let value = |row| self.number(row, self.find_column(margin.column)?);
        match (value(a), value(b)) {
            (Some(x), Some(y)) => name(a) != name(b) && (x - y).abs() < margin.least_gap,
            _ => false,
        }
    }

    pub fn height(&self) -> usize {
        self.frame.height()
    }

    pub fn find_column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }

    /// As [`Self::find_column`], with an error that suggests a name.
    pub fn column(&self, name: &str) -> Result<usize> {
        let names = self.columns.iter().map(|column| column.name);
        self.find_column(name)
            .ok_or_else(|| Error::unknown("column", name, names))
    }

    fn value(&self, row: usize, column: usize) -> AnyValue<'_> {
        self.frame.columns()[column]
            .get(row)
            .unwrap_or(AnyValue::Null)
    }

    pub fn number(&self, row: usize, column: usize) -> Option<f64> {
        match self.value(row, column) {
            AnyValue::Int64(number) => Some(number as f64),
            AnyValue::Float64(number) => Some(number),
            _ => None,
        }
    }

    /// As a program would see it, at full precision.
    pub fn text(&self, row: usize, column: usize) -> Option<String> {
        if let Some(number) = self.number(row, column) {
            return Some(number.to_string());
        }
        match self.value(row, column) {
            AnyValue::Boolean(flag) => Some(flag.to_string()),
            value => value.get_str().map(str::to_owned),
        }
    }

    /// As a reader sees it: rounded, and with labels for names.
    pub fn shown(&self, row: usize, column: usize) -> String {
        if let Some(text) = self.labels[column].of_row(row) {
            return text.to_owned();
        }
        match (self.value(row, column), self.columns[column].kind) {
            (AnyValue::Boolean(true), _) => "yes".to_owned(),
            (AnyValue::Boolean(false), _) => "no".to_owned(),
            (AnyValue::Float64(number), ColumnKind::Decimal(places)) => rounded(number, places),
            _ => self.text(row, column).unwrap_or_default(),
        }
    }

    /// A row by its key cells, as a reader sees them.
    pub fn title(&self, row: usize) -> String {
        let keys = (0..self.columns.len()).filter(|&at| self.columns[at].key);
        let texts = keys.map(|at| self.shown(row, at));
        words::join(texts.filter(|text| !text.is_empty()), ", ")
    }

    pub fn note(&self, row: usize) -> Option<String> {
        self.text(row, self.column_of_notes()?)
    }

    fn column_of_notes(&self) -> Option<usize> {
        let is_note = |column: &Column| column.kind == ColumnKind::Note;
        self.columns.iter().position(is_note)
    }
}

/// The rows of a matrix that is written as `[1 1; 1 -1]`.
fn matrix_entries(matrix: &str) -> Vec<Vec<&str>> {
    let rows = matrix.trim_matches(['[', ']']).split(';');
    rows.map(|row| row.split_whitespace().collect()).collect()
}

/// A value that would round to zero keeps three figures, unless it is only noise.
pub fn rounded(number: f64, places: usize) -> String {
    match number.abs() {
        size if size < 1e-12 => format!("{:.places$}", 0.0),
        size if size < 0.5 * 0.1f64.powi(places as i32) => format!("{number:.2e}"),
        _ => format!("{number:.places$}"),
    }
}
