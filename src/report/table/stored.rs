//! A column as a table holds it. A cell takes many times the room of its value, so a long table
//! never has more than one column of cells at a time.

use super::{Cell, Column, ColumnKind};
use crate::error::{Result, failed};
use indexmap::IndexSet;
use polars_core::prelude::{NamedFrom, Series};

pub(super) struct StoredColumn {
    pub column: Column,
    /// As programs see them.
    pub values: Series,
    pub labels: Labels,
}

/// What a reader sees in a column, in place of a name or an empty cell.
#[derive(Clone, Default)]
pub(super) struct Labels {
    texts: IndexSet<String>,
    /// Places in `texts`. It ends at the last row that has one.
    of_rows: Vec<Option<u32>>,
    /// Whether a reader sees anything in any row.
    pub is_filled: bool,
}

impl StoredColumn {
    pub fn new(column: Column, cells: &[Cell]) -> Result<Self> {
        if let Some(cell) = cells.iter().find(|cell| !column.kind.holds(cell)) {
            return Err(failed!(
                "cannot build a table: `{}` cannot hold {cell:?}",
                column.name
            ));
        }
        Ok(Self {
            column,
            values: series(&column, cells),
            labels: Labels::of(cells),
        })
    }
}

impl Labels {
    fn of(cells: &[Cell]) -> Self {
        let mut labels = Self {
            is_filled: cells.iter().any(Cell::shows_something),
            ..Self::default()
        };
        for (row, cell) in cells.iter().enumerate() {
            if let Some(text) = cell.shown() {
                let known = labels.texts.get_index_of(text);
                let place = known.unwrap_or_else(|| labels.texts.insert_full(text.to_owned()).0);
                labels.of_rows.resize(row, None);
                labels.of_rows.push(Some(place as u32));
            }
        }
        labels
    }

    pub fn of_row(&self, row: usize) -> Option<&str> {
        let place = (*self.of_rows.get(row)?)?;
        Some(&self.texts[place as usize])
    }
}

fn series(column: &Column, cells: &[Cell]) -> Series {
    let name = column.name.into();
    let cells = cells.iter();
    match column.kind {
        ColumnKind::Integer => {
            let whole = |cell: &Cell| cell.number().map(|number| number as i64);
            Series::new(name, cells.map(whole).collect::<Vec<_>>())
        }
        ColumnKind::Decimal(_) => Series::new(name, cells.map(Cell::number).collect::<Vec<_>>()),
        ColumnKind::Flag => Series::new(name, cells.map(Cell::flag).collect::<Vec<_>>()),
        ColumnKind::Text | ColumnKind::Matrix | ColumnKind::Note => {
            Series::new(name, cells.map(Cell::text).collect::<Vec<_>>())
        }
    }
}
