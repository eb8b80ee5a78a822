//! Picks a table's rows by the values in their columns, in a time that goes with the rows found.

use super::printed::spelling;
use crate::error::{Error, Result, bad_input};
use crate::report::{ColumnKind, Table};
use crate::words;
use crate::yaml::Scalar;
use indexmap::{IndexMap, IndexSet};
use std::cell::OnceCell;
use std::ops::Deref;

/// So many unknown values of one filter get a hint each, which takes a look at every known one.
const MAX_HINTS: usize = 20;

/// A table that knows which rows have each value.
pub struct IndexedTable {
    table: Table,
    /// Each is made when its column is first searched.
    indexes: Vec<OnceCell<ColumnIndex>>,
}

#[derive(Default)]
struct ColumnIndex {
    rows_by_value: IndexMap<String, Vec<usize>>,
    empty_rows: Vec<usize>,
}

impl IndexedTable {
    pub fn new(table: Table) -> Self {
        let indexes = table.columns.iter().map(|_| OnceCell::new()).collect();
        Self { table, indexes }
    }

    fn index(&self, column: usize) -> &ColumnIndex {
        self.indexes[column].get_or_init(|| {
            let mut index = ColumnIndex::default();
            for row in 0..self.height() {
                match self.text(row, column) {
                    Some(value) => index.rows_by_value.entry(value).or_default().push(row),
                    None => index.empty_rows.push(row),
                }
            }
            index
        })
    }

    pub fn rows_with(&self, column: usize, value: &str) -> &[usize] {
        let rows = self.index(column).rows_by_value.get(value);
        rows.map_or(&[], Vec::as_slice)
    }

    /// The rows that pass every one of the filters, in the table's order.
    pub fn rows_passing<'a>(&self, filters: impl IntoIterator<Item = &'a Among>) -> Vec<usize> {
        let filters: Vec<&Among> = filters.into_iter().collect();
        let Some(narrowest) = filters.iter().min_by_key(|among| among.count(self)) else {
            return (0..self.height()).collect();
        };
        let mut rows: Vec<usize> = narrowest.runs_of_rows(self).flatten().copied().collect();
        rows.retain(|&row| filters.iter().all(|among| among.has(self, row)));
        rows.sort_unstable();
        rows
    }

    /// Whether a cell lacks a value that it should have, and is not merely blank.
    pub fn is_gap(&self, row: usize, column: usize) -> bool {
        self.text(row, column).is_none() && !self.shown(row, column).is_empty()
    }

    /// The rows of which it is not known what they have in this column.
    pub fn rows_unknown_in(&self, column: usize) -> impl Iterator<Item = usize> {
        let empty = self.index(column).empty_rows.iter().copied();
        empty.filter(move |&row| !self.faults.is_empty() || self.is_gap(row, column))
    }

    /// How a reader would see this value in a column: a name as its label, and `true` as `yes`.
    pub fn as_for_readers(&self, column: usize, text: &str) -> String {
        match (self.columns[column].kind, text) {
            (ColumnKind::Flag, "true") => "yes".to_owned(),
            (ColumnKind::Flag, "false") => "no".to_owned(),
            (ColumnKind::Integer | ColumnKind::Decimal(_), _) => text.replace('-', "−"),
            _ => match self.rows_with(column, text).first() {
                Some(&row) => self.shown(row, column),
                None => text.to_owned(),
            },
        }
    }
}

impl Deref for IndexedTable {
    type Target = Table;

    fn deref(&self) -> &Table {
        &self.table
    }
}

/// A column, and some values as the table would spell them. So `0.90` picks the rows with 0.9.
pub struct Among {
    pub column: usize,
    pub values: IndexSet<String>,
}

impl Among {
    pub fn new(table: &Table, column: usize, values: &[Scalar]) -> Result<Self> {
        let kind = table.columns[column].kind;
        let values = values.iter().map(|value| spelling(&value.0, kind));
        Ok(Self {
            column,
            values: values.collect::<Result<_>>()?,
        })
    }

    pub fn has(&self, table: &Table, row: usize) -> bool {
        let text = table.text(row, self.column);
        text.is_some_and(|text| self.values.contains(&text))
    }

    /// The rows of each of its values.
    fn runs_of_rows<'a>(&self, table: &'a IndexedTable) -> impl Iterator<Item = &'a [usize]> {
        let values = self.values.iter();
        values.map(|value| table.rows_with(self.column, value))
    }

    fn count(&self, table: &IndexedTable) -> usize {
        self.runs_of_rows(table).map(<[usize]>::len).sum()
    }

    /// The values that none of `rows` has, as in `no name lo`.
    pub fn lacking_in(&self, table: &Table, rows: &[usize]) -> Vec<String> {
        let texts = rows.iter().filter_map(|&row| table.text(row, self.column));
        let present: IndexSet<String> = texts.collect();
        let name = table.columns[self.column].name;
        let absent = self.values.difference(&present);
        absent.map(|value| format!("no {name} {value}")).collect()
    }

    /// For each value that no row will have, an error with a hint.
    ///
    /// This can be asked before the jobs have run. It passes over a column whose values come from
    /// their results, and over the rows that missing data or a stand-in may explain.
    pub fn unknown_values(&self, table: &IndexedTable) -> Vec<Error> {
        let column = table.columns[self.column];
        let is_transform = ["name", "transform"].contains(&column.name);
        if !column.key || !(is_transform || table.basis.notices.is_empty()) {
            return Vec::new();
        }
        let index = table.index(self.column);
        if !index.empty_rows.is_empty() {
            return Vec::new();
        }

        let known = &index.rows_by_value;
        let is_unknown = |value: &&String| !known.contains_key(*value);
        let mut unknown = self.values.iter().filter(is_unknown);
        let with_hint = |value: &String| Error::unknown(column.name, value, known.keys());
        let mut errors: Vec<Error> = unknown.by_ref().take(MAX_HINTS).map(with_hint).collect();
        let others = words::some_of(unknown);
        if !others.is_empty() {
            errors.push(bad_input!("no row has the {} {others}", column.name));
        }
        errors
    }
}
