//! Results go to standard output, and all else to standard error.

use crate::engine::Cache;
use crate::error::{Error, ErrorKind, Result, failed};
use crate::report::{self, Heading, Table};
use crate::words::{self, say};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The exit status of a command that did all that it was asked, and found nothing amiss.
pub const SUCCESS: u8 = 0;

/// The exit status of a command that looks for damage or differences.
pub fn failure_if(found_any: bool) -> u8 {
    if found_any { 1 } else { SUCCESS }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum TableFormat {
    Table,
    Csv,
    Json,
    Markdown,
    Latex,
}

/// A reader that has stopped reading is no error.
pub fn write(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(failed!("cannot write the results: {error}"))
        }
        _ => Ok(()),
    }
}

static HAS_PRINTED_A_TABLE: AtomicBool = AtomicBool::new(false);

/// Every command takes `--format`, though some print code, or write a report.
pub fn warn_if_unused(format: TableFormat) {
    if format != TableFormat::Table && !HAS_PRINTED_A_TABLE.load(Relaxed) {
        say!("Warning: --format has no effect here, since no table is printed.");
    }
}

pub fn print(table: &Table, format: TableFormat) -> Result<()> {
    HAS_PRINTED_A_TABLE.store(true, Relaxed);
    let text = match format {
        TableFormat::Table => table.terminal(),
        TableFormat::Csv => table.csv()?,
        TableFormat::Json => table.json(),
        TableFormat::Markdown => table.typeset(Heading::default()).markdown()?,
        TableFormat::Latex => table.typeset(Heading::default()).latex()?,
    };
    write(&text)?;
    for line in std::iter::once(&table.basis.about).chain(&table.basis.notices) {
        if !line.is_empty() {
            say!("{line}");
        }
    }
    if let Some(margin) = table.basis.margin {
        say!("{}", margin.reason);
    }
    if format == TableFormat::Latex
        && let Some(notice) = report::notice_of_code_points([text.as_str()])
    {
        say!("{notice}");
    }
    Ok(())
}

pub fn report_damage(cache: &Cache) {
    if let [first, others @ ..] = &cache.damaged()[..] {
        let others = if others.is_empty() {
            String::new()
        } else {
            format!(" and {}", words::count(others.len(), "other file"))
        };
        say!(
            "warning: the cache's {}{others} had been damaged or removed, and went unused",
            first.display()
        );
    }
}

/// Prints each once, and gives the exit status: 1 if any is a failure, or else 2, or 0 for none.
pub fn report_errors(errors: &[Error]) -> u8 {
    let complaints = errors.iter().map(|error| (error.kind, &error.message));
    for (kind, message) in words::distinct(complaints) {
        match kind {
            ErrorKind::Unsuitable => say!("not run: {message}"),
            ErrorKind::Input | ErrorKind::Failed => say!("error: {message}"),
        }
    }
    errors
        .iter()
        .map(Error::exit_status)
        .min()
        .unwrap_or(SUCCESS)
}
