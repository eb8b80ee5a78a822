//! A table for readers: what the Markdown, LaTeX and HTML templates are given.

use super::{ColumnKind, Table, matrix_entries};
use crate::error::Result;
use crate::report::basis::{self, StandIn};
use crate::report::escape::{self, Markup};
use crate::report::shown_of;
use indexmap::IndexMap;
use serde::Serialize;
use std::collections::BTreeMap;
use std::ops::Range;

/// A template's values take thousands of bytes for each row, so it is given this many at a time.
const ROWS_AT_A_TIME: usize = 500;
/// In LaTeX, a text of more characters than this is broken into lines of about that length.
const LONG_TEXT: usize = 70;
/// The height of a matrix's row, in lines.
const MATRIX_LINE: f64 = 0.6;
/// A note names all its rows if it has no more than this.
const FEW_ROWS: usize = 4;

/// What a report says of a table.
#[derive(Default)]
pub struct Heading<'a> {
    pub id: &'a str,
    pub caption: &'a str,
    /// The published value of each cell that differs from it.
    pub differs: BTreeMap<(usize, usize), String>,
}

/// A table, or its head, with all that is said around it.
pub struct Typeset<'a> {
    table: &'a Table,
    heading: Heading<'a>,
    /// Those that readers see.
    columns: Vec<usize>,
    /// How many of the table's rows it shows.
    pub(super) height: usize,
    pub caption: String,
    /// A table that stands alone explains its own marks.
    pub(super) stand_ins: Vec<StandIn>,
    pub notes: Vec<String>,
}

/// Some rows of a table, for a template. The caption goes before the first part, and the stand-ins
/// after the last.
#[derive(Serialize)]
pub struct TablePart<'a> {
    pub(super) id: &'a str,
    pub(super) caption: &'a str,
    pub(super) marks: String,
    pub(super) stand_ins: &'a [StandIn],
    pub(super) headings: Vec<Piece>,
    pub(super) rows: Vec<Vec<Piece>>,
    pub(super) notes: Vec<&'a str>,
    pub(super) is_first: bool,
    pub(super) is_last: bool,
    /// The rows of the whole table, whether they are shown or not.
    pub(super) height: usize,
}

/// A cell or a heading.
#[derive(Clone, Default, Serialize)]
pub(super) struct Piece {
    text: String,
    is_long: bool,
    numeric: bool,
    /// What it sorts by.
    number: Option<String>,
    matrix: Option<Vec<Vec<String>>>,
    best: bool,
    published: Option<String>,
}

impl Table {
    /// The columns that readers see. One that is empty in every row is left out.
    pub(super) fn visible_columns(&self) -> Vec<usize> {
        let is_visible = |&at: &usize| {
            let column = &self.columns[at];
            let is_filled = self.labels[at].is_filled;
            column.is_shown && column.kind != ColumnKind::Note && (is_filled || self.height() == 0)
        };
        (0..self.columns.len()).filter(is_visible).collect()
    }

    /// Each distinct note of the first rows once, with those of them that have it.
    pub(super) fn row_notes(&self, height: usize) -> Vec<String> {
        let mut notes: IndexMap<String, Vec<String>> = IndexMap::new();
        for row in 0..height {
            if let Some(note) = self.note(row) {
                notes.entry(note).or_default().push(self.title(row));
            }
        }
        let line = |(note, rows): (String, Vec<String>)| match rows.len() {
            ..=FEW_ROWS => format!("{}: {note}.", rows.join("; ")),
            count => format!("{} and {} more rows: {note}.", rows[0], count - 1),
        };
        notes.into_iter().map(line).collect()
    }

    /// All of it.
    pub fn typeset<'a>(&'a self, heading: Heading<'a>) -> Typeset<'a> {
        self.typeset_first(self.height(), heading)
    }

    /// As much as a report's pages show, with a word on the rest, which the file `csv` has.
    pub fn typeset_head<'a>(&'a self, heading: Heading<'a>, csv: &str) -> Typeset<'a> {
        let shown = shown_of(self.height());
        let mut typeset = self.typeset_first(shown, heading);
        if shown < self.height() {
            let all = self.height();
            typeset.caption +=
                &format!(" Only the first {shown} of {all} rows are shown; {csv} has them all.");
            let noted = self.notes_from(shown);
            if noted > 0 {
                let note = format!("The CSV has a note on {noted} of the other rows.");
                typeset.notes.push(note);
            }
        }
        typeset
    }

    /// How many rows have a note, from this one on.
    fn notes_from(&self, row: usize) -> usize {
        self.column_of_notes().map_or(0, |at| {
            let notes = self.frame.columns()[at].slice(row as i64, self.height() - row);
            notes.len() - notes.null_count()
        })
    }

    fn typeset_first<'a>(&'a self, height: usize, heading: Heading<'a>) -> Typeset<'a> {
        let columns = self.visible_columns();
        let is_shown = |&(row, at): &(usize, usize)| row < height && columns.contains(&at);
        let mut notes = [self.basis.notes.clone(), self.row_notes(height)].concat();
        if let Some(margin) = self.basis.margin {
            notes.push(margin.reason.to_owned());
        }
        if self.best.iter().any(is_shown) {
            notes.push("Bold is the best among comparable rows.".to_owned());
        }
        if heading.differs.keys().any(is_shown) {
            notes.push("† differs from the published value.".to_owned());
        }
        Typeset {
            table: self,
            caption: self.basis.caption(heading.caption),
            heading,
            columns,
            height,
            stand_ins: basis::one_to_a_mark(self.basis.stand_ins()),
            notes,
        }
    }

    fn piece(&self, row: usize, at: usize, heading: &Heading) -> Piece {
        let column = &self.columns[at];
        let mut text = self.shown(row, at);
        if column.is_numeric() {
            text = with_minus_signs(&text).replace("inf", "∞");
        }
        let matrix = match column.kind {
            ColumnKind::Matrix => self.text(row, at).as_deref().map(typeset_matrix),
            _ => None,
        };
        let sortable = |number: f64| format!("{:.9e}", number.clamp(f64::MIN, f64::MAX));
        Piece {
            is_long: text.chars().count() > LONG_TEXT,
            text,
            numeric: column.is_numeric(),
            number: self.number(row, at).map(sortable),
            matrix,
            best: self.best.contains(&(row, at)),
            published: heading.differs.get(&(row, at)).cloned(),
        }
    }
}

fn with_minus_signs(text: &str) -> String {
    text.replace('-', "−")
}

fn typeset_matrix(matrix: &str) -> Vec<Vec<String>> {
    let typeset_row = |row: Vec<&str>| row.into_iter().map(with_minus_signs).collect();
    matrix_entries(matrix)
        .into_iter()
        .map(typeset_row)
        .collect()
}

impl Typeset<'_> {
    pub fn markdown(&self) -> Result<String> {
        let mut text = String::new();
        // A table with no rows still has its heading.
        for start in (0..self.height.max(1)).step_by(ROWS_AT_A_TIME) {
            let part = self.part(start..self.height.min(start + ROWS_AT_A_TIME));
            text += &escape::render(Markup::Markdown, "table", BTreeMap::from([("table", part)]))?;
        }
        Ok(text)
    }

    pub fn in_one_part(&self) -> TablePart<'_> {
        self.part(0..self.height)
    }

    /// The last part has the notes.
    pub(super) fn part(&self, rows: Range<usize>) -> TablePart<'_> {
        let Self { table, columns, .. } = self;
        let head = |&at: &usize| Piece {
            text: table.columns[at].title(),
            numeric: table.columns[at].is_numeric(),
            ..Piece::default()
        };
        let pieces = |row: usize| {
            let piece = |&at: &usize| table.piece(row, at, &self.heading);
            columns.iter().map(piece).collect()
        };
        let is_last = rows.end == self.height;
        let notes = if is_last { &self.notes[..] } else { &[] };
        TablePart {
            id: self.heading.id,
            caption: &self.caption,
            marks: table.basis.listed_marks(),
            stand_ins: &self.stand_ins,
            headings: columns.iter().map(head).collect(),
            notes: notes.iter().map(String::as_str).collect(),
            is_first: rows.start == 0,
            is_last,
            rows: rows.map(pieces).collect(),
            height: table.height(),
        }
    }

    /// The height of a row in LaTeX, in lines of text.
    pub(super) fn lines_in(&self, row: usize) -> f64 {
        let lines_of = |&at: &usize| {
            let text = || self.table.shown(row, at);
            match self.table.columns[at].kind {
                ColumnKind::Matrix => 1.0 + MATRIX_LINE * matrix_entries(&text()).len() as f64,
                ColumnKind::Text => text().chars().count().div_ceil(LONG_TEXT) as f64,
                _ => 1.0,
            }
        };
        self.columns.iter().map(lines_of).fold(1.0, f64::max)
    }
}
