//! Builds a table from records, a column at a time.
//!
//! Each column is declared together with the function that reads it from a record, so a value
//! cannot land under another's heading. A row is what was *given*, such as a transform and an
//! image, and the *result* for it. If there is no result, every result column shows a gap, and the
//! note says why.

use super::column::ColumnKind;
use super::coverage::{CoveredItems, Extent};
use super::stored::StoredColumn;
use super::{Cell, Column, Table, reason};
use crate::error::{Error, Result};
use crate::report::Basis;
use itertools::Itertools;
use std::collections::BTreeMap;

/// A column with the function that reads it from a record, for columns that several tables share.
pub struct Field<Record> {
    pub column: Column,
    pub read: fn(&Record) -> Cell,
}

impl<Record> Field<Record> {
    pub const fn new(column: Column, read: fn(&Record) -> Cell) -> Self {
        Self { column, read }
    }

    /// The same field, under a changed column.
    pub fn with_column(self, change: impl Fn(Column) -> Column) -> Self {
        Self::new(change(self.column), self.read)
    }
}

pub struct TableBuilder<'a, Given, Found> {
    rows: Vec<(&'a Given, Result<&'a Found, &'a Error>)>,
    columns: Vec<Result<StoredColumn>>,
    /// Each is the rows among which the best values are marked.
    rivalries: Vec<Vec<usize>>,
    coverages: Vec<CoveredItems>,
}

impl<'a, Given> TableBuilder<'a, Given, ()> {
    /// For rows that come from no job, and so have no gaps.
    pub fn of_facts(rows: &'a [Given]) -> Self {
        Self::over(rows.iter().map(|given| (given, Ok(&()))).collect())
    }
}

impl<'a, Given, Found> TableBuilder<'a, Given, Found> {
    pub fn new(rows: &'a [(Given, Result<Found>)]) -> Self {
        Self::over(
            rows.iter()
                .map(|(given, found)| (given, found.as_ref()))
                .collect(),
        )
    }

    fn over(rows: Vec<(&'a Given, Result<&'a Found, &'a Error>)>) -> Self {
        Self {
            rows,
            columns: Vec::new(),
            rivalries: Vec::new(),
            coverages: Vec::new(),
        }
    }

    /// The results that there are.
    pub fn found(&self) -> impl Iterator<Item = &'a Found> {
        self.rows.iter().filter_map(|(_, found)| found.ok())
    }

    /// A column that is known with or without a result.
    pub fn given<C: Into<Cell>>(self, column: Column, read: impl Fn(&'a Given) -> C) -> Self {
        self.add(column, &|given, _| read(given).into())
    }

    /// A column of the results.
    pub fn result<C: Into<Cell>>(self, column: Column, read: impl Fn(&'a Found) -> C) -> Self {
        self.add(column, &|_, found| match found {
            Ok(found) => read(found).into(),
            Err(error) if column.kind == ColumnKind::Note => reason(error).into(),
            Err(error) => Cell::gap(error),
        })
    }

    fn add(
        mut self,
        column: Column,
        cell: &dyn Fn(&'a Given, Result<&'a Found, &'a Error>) -> Cell,
    ) -> Self {
        if column.is_present {
            let cells = self.rows.iter().map(|&(given, found)| cell(given, found));
            let stored = StoredColumn::new(column, &cells.collect::<Vec<_>>());
            self.columns.push(stored);
        }
        self
    }

    /// Several columns of one `part` of the results.
    pub fn results<Part: 'a>(
        mut self,
        fields: impl IntoIterator<Item = Field<Part>>,
        part: impl Fn(&'a Found) -> &'a Part,
    ) -> Self {
        for field in fields {
            self = self.result(field.column, |found| (field.read)(part(found)));
        }
        self
    }

    /// Says which items each mean in `column` covers, so that only like is set beside like. `count`
    /// is the column that says how many.
    pub fn covering(
        mut self,
        column: Column,
        count: Column,
        extent: impl Fn(&'a Found) -> Extent,
    ) -> Self {
        let of_row = |(_, found): &(_, Result<&'a Found, _>)| match found {
            Ok(found) => extent(found),
            Err(_) => Extent::default(),
        };
        self.coverages.push(CoveredItems {
            column: column.name,
            count: count.name,
            of_rows: self.rows.iter().map(of_row).collect(),
        });
        self
    }

    /// The column of notes: a remark on each result, or the reason why there is none.
    pub fn notes<C: Into<Cell>>(self, remark: impl Fn(&'a Found) -> C) -> Self {
        self.result(Column::NOTE, remark)
    }

    /// The column of notes, for results that need no remark.
    pub fn reasons(self) -> Self {
        self.notes(|_| Cell::Blank)
    }

    /// Marks each column's best values among the rows of one group. A row with no group takes no
    /// part.
    pub fn best_within<Group: Ord>(mut self, group: impl Fn(&'a Given) -> Option<Group>) -> Self {
        let mut groups: BTreeMap<Group, Vec<usize>> = BTreeMap::new();
        for (row, (given, _)) in self.rows.iter().enumerate() {
            if let Some(group) = group(given) {
                groups.entry(group).or_default().push(row);
            }
        }
        self.rivalries = groups.into_values().collect();
        self
    }

    pub fn finish(self, basis: Basis) -> Result<Table> {
        let columns = self.columns.into_iter().collect::<Result<_>>()?;
        let faults = self.rows.iter().filter_map(|(_, found)| found.err());
        let faults = faults.unique_by(|&fault| (fault.kind, &fault.message));
        let mut table = Table::from_columns(columns, faults.cloned().collect(), basis)?;
        table.coverages = self.coverages;
        for rows in &self.rivalries {
            table.mark_best(rows);
        }
        Ok(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::unsuitable;

    const NAME: Column = Column::text("name", "Name").key();
    const GAIN: Column = Column::decimal("gain", "Gain", 1).unit("dB").higher();

    #[test]
    fn a_row_without_a_result_has_gaps_and_says_why() {
        let rows = [
            ("a", Ok(1.5)),
            ("b", Err(unsuitable!("it is too large"))),
            ("c", Ok(2.5)),
        ];
        let table = TableBuilder::new(&rows)
            .result(GAIN, |gain| *gain)
            .given(NAME, |name| *name)
            .reasons()
            .best_within(|_| Some(()))
            .finish(Basis::default())
            .unwrap();
        assert_eq!(
            table.csv().unwrap(),
            "gain,name,note\n1.5,a,\n,b,not run: it is too large\n2.5,c,\n"
        );
        assert_eq!(table.best.iter().collect::<Vec<_>>(), [&(2, 0)]);
        assert_eq!(table.columns[0].title(), "Gain (dB)");
    }

    #[test]
    fn a_value_that_does_not_fit_its_column_is_an_error_and_never_a_blank() {
        let refusal = |column: Column, cell: Cell| {
            let built = TableBuilder::of_facts(&[()])
                .given(column, |()| cell.clone())
                .finish(Basis::default());
            built.err().unwrap().message
        };
        assert!(refusal(GAIN, "high".into()).contains("`gain`"));
        assert!(refusal(NAME, 1.0.into()).contains("`name`"));
        assert!(refusal(Column::integer("count", "Count"), 1.5.into()).contains("`count`"));
    }

    #[test]
    fn two_columns_cannot_share_a_name() {
        let twice = TableBuilder::of_facts(&["a"])
            .given(NAME, |name| *name)
            .given(NAME, |name| *name);
        assert!(twice.finish(Basis::default()).is_err());
    }
}
