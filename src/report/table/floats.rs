//! A table as LaTeX: a float for each page of it.
//!
//! The paper that will hold it is unknown. So the pages are cut for a tight but usual one, an
//! article in 12 points, and LaTeX itself shrinks a float that still would not fit.

use super::typeset::{TablePart, Typeset};
use crate::error::Result;
use crate::report::escape::{self, Markup};
use serde::Serialize;
use std::ops::Range;

/// The lines of a page, apart from the table's heading.
const PAGE_LINES: f64 = 34.0;
/// The most lines of notes that one float takes.
const NOTE_LINES: f64 = 14.0;
/// The characters in a line of a page, and in one of a narrow column.
const LINE: f64 = 70.0;
const NARROW_LINE: f64 = 30.0;
/// A float of this many lines fits the page of any journal.
const SAFE_LINES: f64 = 30.0;
/// LaTeX holds back only so many floats. They are sent out after this many.
const WAITING_FLOATS: usize = 10;
/// A table of no more floats than this leaves them to drift through the text.
const FEW_FLOATS: usize = 3;
/// LaTeX first sets a caption in one line, and cannot measure one of many pages' width.
const CAPTION_BYTES: usize = 1000;

/// What `table.tex` is given.
#[derive(Serialize)]
struct Float<'a> {
    table: TablePart<'a>,
    may_be_too_tall: bool,
    clears_page: bool,
}

/// A caption that LaTeX can set, and the rest of it, which goes among the notes.
pub fn split_caption(caption: &str) -> (&str, &str) {
    if caption.len() <= CAPTION_BYTES {
        return (caption, "");
    }
    let start = &caption[..caption.floor_char_boundary(CAPTION_BYTES)];
    let end_of_sentence = start.rfind(". ").map(|at| at + 1);
    let cut = end_of_sentence.or(start.rfind(' ')).unwrap_or(start.len());
    (&caption[..cut], caption[cut..].trim_start())
}

impl Typeset<'_> {
    pub fn latex(&self) -> Result<String> {
        let (caption, overflow) = split_caption(&self.caption);
        let overflow = overflow.split_inclusive(". ").map(str::trim_end);
        let notes: Vec<&str> = overflow
            .chain(self.notes.iter().map(String::as_str))
            .collect();
        let pages = self.pages(caption, &notes);

        let mut text = String::new();
        for (number, (rows, own_notes)) in (1..).zip(&pages) {
            let own_notes = &notes[own_notes.clone()];
            let prose = length(own_notes) + length(&[caption]) + self.length_of_stand_ins();
            let lines: f64 = rows.clone().map(|row| self.lines_in(row)).sum();
            let is_last = number == pages.len();
            let float = Float {
                table: TablePart {
                    caption,
                    notes: own_notes.to_vec(),
                    is_first: number == 1,
                    is_last,
                    ..self.part(rows.clone())
                },
                may_be_too_tall: lines + prose / NARROW_LINE > SAFE_LINES,
                clears_page: number % WAITING_FLOATS == 0 || (is_last && number > FEW_FLOATS),
            };
            text += &escape::render(Markup::Latex, "table", float)?;
        }
        Ok(text)
    }

    /// The rows and the notes of each float. The first notes stay with the last rows.
    fn pages(&self, caption: &str, notes: &[&str]) -> Vec<(Range<usize>, Range<usize>)> {
        let note_lines: Vec<f64> = notes.iter().map(|note| length(&[note]) / LINE).collect();
        let runs_of_notes = runs(&note_lines, NOTE_LINES);
        let first_notes = &notes[runs_of_notes[0].clone()];

        let mut row_lines: Vec<f64> = (0..self.height).map(|row| self.lines_in(row)).collect();
        if let Some(first) = row_lines.first_mut() {
            *first += length(&[caption]) / LINE;
        }
        if let Some(last) = row_lines.last_mut() {
            *last += (length(first_notes) + self.length_of_stand_ins()) / LINE;
        }

        let runs_of_rows = even_runs(&row_lines, PAGE_LINES).into_iter();
        let mut pages: Vec<_> = runs_of_rows.map(|rows| (rows, 0..0)).collect();
        let (last_rows, _) = pages.pop().expect("there is always a run");
        let rows = std::iter::once(last_rows).chain(std::iter::repeat(0..0));
        pages.extend(rows.zip(runs_of_notes));
        pages
    }

    fn length_of_stand_ins(&self) -> f64 {
        let stand_ins = self.stand_ins.iter();
        stand_ins.map(|one| length(&[&one.explanation])).sum()
    }
}

fn length(texts: &[&str]) -> f64 {
    texts.iter().map(|text| text.chars().count() as f64).sum()
}

/// As few runs as fit `room`, but of like heights, so that the last is not left with a row or two.
fn even_runs(heights: &[f64], room: f64) -> Vec<Range<usize>> {
    let fullest = runs(heights, room);
    let mut with_less_room = (1..room as u8).map(|less| runs(heights, less.into()));
    let evenest = with_less_room.find(|cut| cut.len() == fullest.len());
    evenest.unwrap_or(fullest)
}

/// Cuts things of these heights into runs that fit `room`. One that is too tall has a run to itself,
/// and no things make one empty run.
fn runs(heights: &[f64], room: f64) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut start = 0;
    let mut used = 0.0;
    for (at, height) in heights.iter().enumerate() {
        if at > start && used + height > room {
            runs.push(start..at);
            start = at;
            used = 0.0;
        }
        used += height;
    }
    runs.push(start..heights.len());
    runs
}
