//! A table for programs, as CSV or JSON.

use super::{ColumnKind, Table, matrix_entries};
use crate::error::{AtPath, Result, bad_input, failed};
use crate::transform::parse_entry;
use crate::words;
use indexmap::IndexMap;
use num_traits::ToPrimitive;
use polars_core::prelude::{AnyValue, DataFrame, IntoColumn, NamedFrom, PolarsError, Series};
use polars_io::prelude::{CsvReadOptions, CsvWriter, SerReader, SerWriter};
use serde_json::{Value, json};
use std::io::Cursor;
use std::path::Path;

impl Table {
    pub fn csv(&self) -> Result<String> {
        let fault = |error: PolarsError| failed!("cannot write CSV: {error}");
        let mut columns = self.frame.columns().to_vec();
        for (at, column) in self.columns.iter().enumerate() {
            if matches!(column.kind, ColumnKind::Text | ColumnKind::Note) {
                let texts = columns[at].str().map_err(fault)?;
                if texts.iter().flatten().any(is_like_formula) {
                    let texts: Vec<_> = texts.iter().map(|text| text.map(inert)).collect();
                    columns[at] = Series::new(column.name.into(), texts).into_column();
                }
            }
        }
        let mut frame = DataFrame::new_infer_height(columns).map_err(fault)?;
        let mut bytes = Vec::new();
        // Polars would start threads of its own, beyond those of `--jobs`.
        let mut writer = CsvWriter::new(&mut bytes).n_threads(1);
        writer.finish(&mut frame).map_err(fault)?;
        String::from_utf8(bytes).map_err(|error| failed!("cannot write CSV: {error}"))
    }

    /// A record on each line. An infinite number is `null`.
    pub fn json(&self) -> String {
        let lines = (0..self.height()).map(|row| format!("\n  {}", self.json_record(row)));
        format!("[{}\n]\n", words::join(lines, ","))
    }

    fn json_record(&self, row: usize) -> String {
        let mut fields = IndexMap::new();
        for (at, column) in self.columns.iter().enumerate() {
            fields.insert(column.name, self.json_value(row, at));
        }
        serde_json::to_string(&fields).expect("the keys are text")
    }

    fn json_value(&self, row: usize, column: usize) -> Value {
        let is_matrix = self.columns[column].kind == ColumnKind::Matrix;
        match (self.value(row, column), self.text(row, column)) {
            (AnyValue::Boolean(flag), _) => json!(flag),
            (AnyValue::Int64(whole), _) => json!(whole),
            (AnyValue::Float64(number), _) => json!(number),
            (_, Some(text)) if is_matrix => json_matrix(&text),
            (_, text) => json!(text),
        }
    }
}

/// An array of rows.
fn json_matrix(text: &str) -> Value {
    let json_row = |row: Vec<&str>| row.into_iter().map(json_entry).collect::<Value>();
    matrix_entries(text).into_iter().map(json_row).collect()
}

/// An entry that is no plain number, such as `1/√8`, stays text.
fn json_entry(text: &str) -> Value {
    if let Ok(whole) = text.parse::<i64>() {
        json!(whole)
    } else if let Ok(fraction) = parse_entry(text) {
        json!(fraction.to_f64())
    } else {
        json!(text)
    }
}

fn is_like_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err()
}

/// A spreadsheet takes text that starts like a formula for one, unless an apostrophe comes first.
fn inert(text: &str) -> String {
    let apostrophe = if is_like_formula(text) { "'" } else { "" };
    format!("{apostrophe}{text}")
}

/// A stored table, with each cell as it was written.
pub struct CsvFile {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl CsvFile {
    pub fn read(path: &Path) -> Result<Self> {
        let fault = |error: PolarsError| {
            let message = error.to_string();
            bad_input!("{}: {}", path.display(), words::first_line(&message))
        };
        let bytes = std::fs::read(path).reading(path)?;
        // With no rows to infer types from, every column is text.
        let options = CsvReadOptions::default().with_infer_schema_length(Some(0));
        let reader = options.into_reader_with_file_handle(Cursor::new(bytes));
        let frame = reader.finish().map_err(fault)?;

        let text = |value: AnyValue| value.get_str().unwrap_or_default().to_owned();
        let cells_of = |row: usize| {
            let values = frame.get(row).unwrap_or_default();
            values.into_iter().map(text).collect()
        };
        let names = frame.columns().iter().map(|column| column.name());
        Ok(Self {
            columns: names.map(ToString::to_string).collect(),
            rows: (0..frame.height()).map(cells_of).collect(),
        })
    }
}
