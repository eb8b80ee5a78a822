//! Tables, figures, pages and the scorecard. All are drawn from finished results.

mod basis;
pub mod diff;
mod entry;
mod escape;
pub mod figure;
mod folder;
mod pages;
pub mod scorecard;
mod table;

use crate::error::Result;
pub use basis::{Basis, Margin};
pub use entry::ReportEntry;
pub use escape::notice_of_code_points;
pub use figure::Figure;
pub use folder::{PROVENANCE, check_destination, sealed, write};
pub use pages::{JobLine, Report, StepJobs};
pub use table::{Cell, Column, ColumnKind, Extent, Field, Heading, Table, TableBuilder, reason};

/// A report's pages show the whole of a list of this many rows.
const MAX_SHOWN_ROWS: usize = 500;
/// They show this many rows of a longer one, and say where the rest is.
const HEAD_ROWS: usize = 100;

/// How many of so many rows a report's pages show.
fn shown_of(rows: usize) -> usize {
    if rows <= MAX_SHOWN_ROWS {
        rows
    } else {
        HEAD_ROWS
    }
}

pub enum Exhibit {
    Table(Result<Table>),
    Figure(Result<Figure>),
}
