//! The columns and rows of a table that a check names.

use super::filter::{Among, IndexedTable};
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

pub struct Scope<'a> {
    pub check: &'a Check,
    pub table: &'a IndexedTable,
    pub by: Vec<usize>,
    pub columns: Vec<usize>,
    pub kept: Vec<Among>,
    pub dropped: Vec<Among>,
    /// The row of a claim's `who`.
    pub who: Option<Among>,
    /// Those that `where` keeps and `except` does not drop.
    pub rows: Vec<usize>,
    /// Whether a result that is missing leaves it open which rows are picked.
    pub is_open: bool,
}

impl<'a> Scope<'a> {
    pub fn new(check: &'a Check, table: &'a IndexedTable) -> Result<Self> {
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
        let mut rows = table.rows_passing(&kept);
        rows.retain(|&row| !dropped.iter().any(|among| among.has(table, row)));
        Ok(Self {
            check,
            table,
            by,
            columns,
            who: who.transpose()?,
            rows,
            is_open: is_open(table, &kept, &dropped),
            kept,
            dropped,
        })
    }

    pub fn kind(&self, column: usize) -> ColumnKind {
        self.table.columns[column].kind
    }

    /// For each name that the check gives and that no row will have, an error with a hint.
    pub fn unknown_names(&self) -> Result<Vec<Error>> {
        let table = self.table;
        let mut in_grid = Vec::new();
        for (at, &column) in self.by.iter().enumerate() {
            let names = self.check.rows.iter().map(|row| row[at].clone());
            in_grid.push(Among::new(table, column, &names.collect::<Vec<_>>())?);
        }
        let filters = self.kept.iter().chain(&self.dropped);
        let all = filters.chain(&self.who).chain(&in_grid);
        Ok(all.flat_map(|among| among.unknown_values(table)).collect())
    }
}

/// Whether some row has a gap in a filter's column, and no other filter settles the matter.
fn is_open(table: &IndexedTable, kept: &[Among], dropped: &[Among]) -> bool {
    let may_be_picked = |row: usize| {
        let may_have =
            |among: &Among| among.has(table, row) || table.text(row, among.column).is_none();
        kept.iter().all(may_have) && !dropped.iter().any(|among| among.has(table, row))
    };
    let mut filters = kept.iter().chain(dropped);
    filters.any(|among| table.rows_unknown_in(among.column).any(may_be_picked))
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
