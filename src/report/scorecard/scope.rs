//! The columns and rows of a table that a check names.

use super::printed::spelling;
use super::published::{Check, Filter};
use crate::error::{Error, Result};
use crate::report::{ColumnKind, Table};
use crate::yaml::Scalar;

/// What a table may say that it was measured on, besides its columns.
const FACTS: [&str; 11] = [
    "data",
    "image",
    "ssim_kind",
    "rho",
    "row_scaling",
    "qps",
    "method",
    "encoder",
    "frames",
    "frame",
    "order",
];

/// A column, and some values as the table would spell them.
pub struct Among {
    pub column: usize,
    pub values: Vec<String>,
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

    /// The values that none of `rows` has.
    pub fn absent(&self, table: &Table, rows: &[usize]) -> Vec<&String> {
        let is_present = |value: &String| {
            let mut texts = rows.iter().filter_map(|&row| table.text(row, self.column));
            texts.any(|text| text == *value)
        };
        let values = self.values.iter();
        values.filter(|value| !is_present(value)).collect()
    }
}

pub struct Scope<'a> {
    pub check: &'a Check,
    pub table: &'a Table,
    pub by: Vec<usize>,
    pub columns: Vec<usize>,
    pub kept: Vec<Among>,
    pub dropped: Vec<Among>,
    /// The row of a claim's `who`.
    pub who: Option<Among>,
    /// Those that `where` keeps and `except` does not drop.
    pub rows: Vec<usize>,
}

impl<'a> Scope<'a> {
    pub fn new(check: &'a Check, table: &'a Table) -> Result<Self> {
        let indices = |names: &[String]| -> Result<Vec<usize>> {
            names.iter().map(|name| table.column(name)).collect()
        };
        let filter = |filter: &Filter| -> Result<Vec<Among>> {
            let among = |(name, values): (&String, &Vec<Scalar>)| {
                Among::new(table, table.column(name)?, values)
            };
            filter.iter().map(among).collect()
        };
        let by = indices(&check.by)?;
        let columns = indices(&check.columns)?;
        let kept = filter(&check.among)?;
        let dropped = filter(&check.except)?;
        check_needs(check, table)?;

        let name_column = by.first().copied().unwrap_or(0);
        let who = check.who.as_ref().map(std::slice::from_ref);
        let who = who.map(|who| Among::new(table, name_column, who));
        let is_picked = |&row: &usize| {
            kept.iter().all(|among| among.has(table, row))
                && !dropped.iter().any(|among| among.has(table, row))
        };
        Ok(Self {
            check,
            table,
            by,
            columns,
            who: who.transpose()?,
            rows: (0..table.height()).filter(is_picked).collect(),
            kept,
            dropped,
        })
    }

    pub fn kind(&self, column: usize) -> ColumnKind {
        self.table.columns[column].kind
    }

    /// Whether a result that is missing leaves it open which rows are picked.
    pub fn is_open(&self) -> bool {
        let table = self.table;
        let is_unknown = |among: &Among, row| table.text(row, among.column).is_none();
        let may_be_picked = |&row: &usize| {
            let mut kept = self.kept.iter();
            kept.all(|among| among.has(table, row) || is_unknown(among, row))
        };
        let has_gap = |row: usize| {
            let mut filters = self.kept.iter().chain(&self.dropped);
            filters.any(|among| is_unknown(among, row))
        };
        !table.faults.is_empty() && (0..table.height()).filter(may_be_picked).any(has_gap)
    }

    /// For each name that the check gives and that no row will have, an error with a hint.
    ///
    /// This is asked before the jobs have run. It passes over a column whose names come from their
    /// results, and over the rows that missing data or a stand-in may explain.
    pub fn unknown_names(&self) -> Result<Vec<Error>> {
        let table = self.table;
        let mut in_grid = Vec::new();
        for (at, &column) in self.by.iter().enumerate() {
            let names = self.check.rows.iter().map(|row| row[at].clone());
            in_grid.push(Among::new(table, column, &names.collect::<Vec<_>>())?);
        }
        let filters = self.kept.iter().chain(&self.dropped);
        let every_row: Vec<usize> = (0..table.height()).collect();

        let mut errors = Vec::new();
        for among in filters.chain(&self.who).chain(&in_grid) {
            let column = table.columns[among.column];
            let is_transform = ["name", "transform"].contains(&column.name);
            if !column.key || !(is_transform || table.basis.notices.is_empty()) {
                continue;
            }
            let names = every_row.iter().map(|&row| table.text(row, among.column));
            let Some(names) = names.collect::<Option<Vec<String>>>() else {
                continue;
            };
            let names = crate::words::distinct(names);
            for value in crate::words::distinct(among.absent(table, &every_row)) {
                errors.push(Error::unknown(column.name, value, &names));
            }
        }
        Ok(errors)
    }
}

/// Each key of `needs` is a column or a fact.
fn check_needs(check: &Check, table: &Table) -> Result<()> {
    let columns = table.columns.iter().map(|column| column.name);
    let facts = table.basis.facts.keys().map(|fact| fact.as_ref());
    let known: Vec<&str> = crate::words::distinct(columns.chain(facts).chain(FACTS));
    let mut names = check.needs.keys();
    match names.find(|name| !known.contains(&name.as_str())) {
        Some(name) => Err(Error::unknown("column or fact", name, known)),
        None => Ok(()),
    }
}
