//! A table for the terminal. It has the names that programs see, and the rounding that readers see.

use super::{ColumnKind, Table, matrix_entries};
use crate::words;

/// The lines of one cell. Only a matrix has more than one.
type CellLines = Vec<String>;

impl Table {
    pub fn terminal(&self) -> String {
        let columns = self.visible_columns();
        let heading = |&at: &usize| vec![self.columns[at].name.to_owned()];
        let headings: Vec<CellLines> = columns.iter().map(heading).collect();
        let cells_of = |row| columns.iter().map(|&at| self.cell_lines(row, at)).collect();
        // A long table would take much room as text, so each pass makes its rows anew.
        let grid = || std::iter::once(headings.clone()).chain((0..self.height()).map(cells_of));
        let mut widths = vec![0; columns.len()];
        for row in grid() {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = widest(cell.iter()).max(*width);
            }
        }

        let mut lines = Vec::new();
        for row in grid() {
            let height = row.iter().map(Vec::len).max().unwrap_or(0);
            for line in 0..height {
                let mut texts = Vec::new();
                for (cell, &at, &width) in itertools::izip!(&row, &columns, &widths) {
                    let text = cell.get(line).map_or("", String::as_str);
                    texts.push(self.aligned(text, at, width));
                }
                lines.push(texts.join("  ").trim_end().to_owned());
            }
            // A blank line keeps one matrix from running into the next.
            if height > 1 {
                lines.push(String::new());
            }
        }
        lines.extend(self.row_notes(self.height()));
        lines.join("\n") + "\n"
    }

    fn cell_lines(&self, row: usize, column: usize) -> CellLines {
        match (self.columns[column].kind, self.text(row, column)) {
            (ColumnKind::Matrix, Some(matrix)) => matrix_lines(&matrix),
            (ColumnKind::Text, Some(name)) => vec![name],
            _ => vec![self.shown(row, column)],
        }
    }

    fn aligned(&self, text: &str, column: usize, width: usize) -> String {
        if self.columns[column].is_numeric() {
            format!("{text:>width$}")
        } else {
            format!("{text:width$}")
        }
    }
}

fn matrix_lines(matrix: &str) -> CellLines {
    let rows = matrix_entries(matrix);
    let width = widest(rows.iter().flatten());
    let padded = |entry: &&str| format!("{entry:>width$}");
    let line = |row: &Vec<&str>| words::join(row.iter().map(padded), " ");
    rows.iter().map(line).collect()
}

fn widest(texts: impl Iterator<Item = impl AsRef<str>>) -> usize {
    let widths = texts.map(|text| text.as_ref().chars().count());
    widths.max().unwrap_or(0)
}
