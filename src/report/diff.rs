//! The cells that differ between two reports.
//!
//! The rows of two tables are matched by their key columns. A cell that only one report has counts
//! as empty in the other.

use super::folder::ReportManifest;
use super::table::CsvFile;
use super::{Basis, Column, Table, TableBuilder};
use crate::error::{Result, bad_input};
use crate::noise::nearly_equal;
use crate::{files, words};
use indexmap::IndexMap;
use std::collections::HashMap;
use std::path::Path;

/// A table with more changes than this comes after those with fewer.
const FEW: usize = 30;

/// This column alone is computed in single precision, whose last bits are worth about 1e-7.
const SINGLE_PRECISION_COLUMN: &str = "ssim";
const SINGLE_PRECISION_NOISE: f64 = 1e-6;

const TABLE: Column = Column::text("table", "Table").key();
const ROW: Column = Column::text("row", "Row").key();
const COLUMN: Column = Column::text("column", "Column").key();
const OLD: Column = Column::text("old", "Old");
const NEW: Column = Column::text("new", "New");

#[derive(Clone, PartialEq, Eq, Hash)]
struct CellName {
    row: String,
    column: String,
}

type NamedCells = IndexMap<CellName, String>;

struct ChangedCell {
    table: String,
    name: CellName,
    old: String,
    new: String,
}

pub fn between(old: &Path, new: &Path) -> Result<Table> {
    let old = StoredReport::open(old)?;
    let new = StoredReport::open(new)?;
    let mut names = words::distinct(old.csv_files().chain(new.csv_files()));
    names.sort_by_key(|name| (!name.starts_with("tables/"), *name));

    let mut tables = Vec::new();
    for name in names {
        tables.push(changes(name, &old.cells(name)?, &new.cells(name)?));
    }
    // The points of a curve must not bury a short table.
    tables.sort_by_key(|changed| changed.len() > FEW);
    let changed: Vec<ChangedCell> = tables.into_iter().flatten().collect();

    let about = format!("Changed: {}.", words::count(changed.len(), "cell"));
    TableBuilder::of_facts(&changed)
        .given(TABLE, |cell| &cell.table)
        .given(ROW, |cell| &cell.name.row)
        .given(COLUMN, |cell| &cell.name.column)
        .given(OLD, |cell| &cell.old)
        .given(NEW, |cell| &cell.new)
        .finish(Basis::about(about))
}

fn changes(file: &str, before: &NamedCells, after: &NamedCells) -> Vec<ChangedCell> {
    let mut changed = Vec::new();
    for name in words::distinct(before.keys().chain(after.keys())) {
        let old = before.get(name).cloned().unwrap_or_default();
        let new = after.get(name).cloned().unwrap_or_default();
        if !is_same(&name.column, &old, &new) {
            changed.push(ChangedCell {
                table: files::stem(Path::new(file)),
                name: name.clone(),
                old,
                new,
            });
        }
    }
    changed
}

/// The same text, or numbers that differ only by the noise of their last bits.
fn is_same(column: &str, old: &str, new: &str) -> bool {
    let is_noise = |a: f64, b: f64| match column {
        SINGLE_PRECISION_COLUMN => (a - b).abs() <= SINGLE_PRECISION_NOISE,
        _ => nearly_equal(a, b),
    };
    old == new || matches!((old.parse(), new.parse()), (Ok(a), Ok(b)) if is_noise(a, b))
}

struct StoredReport<'a> {
    folder: &'a Path,
    manifest: ReportManifest,
}

impl<'a> StoredReport<'a> {
    fn open(folder: &'a Path) -> Result<Self> {
        let manifest = ReportManifest::read(folder)?;
        if !manifest.complete {
            return Err(bad_input!(
                "{} was cut off as it was being written; run it again",
                folder.display()
            ));
        }
        Ok(Self { folder, manifest })
    }

    fn csv_files(&self) -> impl Iterator<Item = &String> {
        self.manifest.keys.keys()
    }

    /// Every cell of a file but the keys. There are none if the report lacks the file.
    fn cells(&self, file: &str) -> Result<NamedCells> {
        let mut cells = NamedCells::new();
        let Some(keys) = self.manifest.keys.get(file) else {
            return Ok(cells);
        };
        let csv = CsvFile::read(&self.folder.join(file))?;
        let mut times_seen: HashMap<String, usize> = HashMap::new();
        for row in csv.rows {
            let named = csv.columns.iter().zip(row);
            let (own_keys, values): (Vec<_>, Vec<_>) =
                named.partition(|(column, _)| keys.contains(column));
            let own_keys = own_keys.iter().map(|(_, cell)| cell);
            let mut title = words::join(own_keys.filter(|cell| !cell.is_empty()), ", ");

            // Rows that share their keys are told apart by their order.
            let times = times_seen.entry(title.clone()).or_default();
            *times += 1;
            if *times > 1 {
                title = format!("{title} ({times})");
            }
            for (column, value) in values {
                let name = CellName {
                    row: title.clone(),
                    column: column.clone(),
                };
                cells.insert(name, value);
            }
        }
        Ok(cells)
    }
}
