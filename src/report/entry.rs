//! One table or figure of a report: its own files, and its part of each page.

use super::escape::{self, Markup};
use super::scorecard::Scorecard;
use super::table::{TablePart, Typeset, split_caption};
use super::{Basis, Exhibit, Figure, Heading, Table, reason};
use crate::error::{Error, Result};
use serde::Serialize;
use std::collections::BTreeMap;

/// The contents of files, by their paths within the report's folder.
pub type Files = BTreeMap<String, Vec<u8>>;

pub struct ReportEntry {
    /// Its files' name: `table-05`.
    pub id: String,
    /// `5` as in the paper, or `S1` for an extra.
    pub number: String,
    /// The section that it opens.
    pub section: Option<String>,
    pub caption: String,
    /// Whether it is closed on the page, and only linked from the Markdown and the LaTeX.
    pub fold: bool,
    pub step: String,
    pub view: String,
    pub exhibit: Exhibit,
}

/// An entry that is ready to go in each page.
pub(super) struct LaidOut<'a> {
    /// Those of this entry alone.
    pub files: Files,
    entry: Described<'a>,
    table: Option<Typeset<'a>>,
    /// A drawing, which the HTML page holds inline.
    svg: Option<&'a str>,
    pictures: Vec<PictureFile<'a>>,
}

/// What the templates `entry.html`, `entry.md` and `entry.tex` are given.
#[derive(Serialize)]
struct EntryValues<'a> {
    entry: Described<'a>,
    table: Option<TablePart<'a>>,
    svg: Option<&'a str>,
    pictures: &'a [PictureFile<'a>],
}

#[derive(Clone, Serialize)]
struct Described<'a> {
    id: &'a str,
    kind: &'static str,
    number: &'a str,
    section: Option<&'a str>,
    fold: bool,
    step: &'a str,
    caption: String,
    /// Those of its stand-ins, which the top of the page explains.
    marks: String,
    notes: Vec<String>,
    /// Why there is nothing to show.
    gap: Option<String>,
}

#[derive(Serialize)]
struct PictureFile<'a> {
    file: String,
    caption: &'a [String],
    width: usize,
    height: usize,
}

impl ReportEntry {
    pub(super) fn lay_out(&self, scorecard: Option<&Scorecard>) -> Result<LaidOut<'_>> {
        let mut laid_out = LaidOut {
            files: Files::new(),
            entry: self.described(),
            table: None,
            svg: None,
            pictures: Vec::new(),
        };
        match &self.exhibit {
            Exhibit::Table(Ok(table)) => laid_out.add_table(table, self.heading(scorecard))?,
            Exhibit::Figure(Ok(figure)) => laid_out.add_figure(figure),
            Exhibit::Table(Err(_)) | Exhibit::Figure(Err(_)) => {}
        }
        Ok(laid_out)
    }

    pub(super) fn basis(&self) -> Result<&Basis, &Error> {
        match &self.exhibit {
            Exhibit::Table(found) => found.as_ref().map(|table| &table.basis),
            Exhibit::Figure(found) => found.as_ref().map(|figure| &figure.basis),
        }
    }

    fn described(&self) -> Described<'_> {
        let basis = self.basis();
        Described {
            id: &self.id,
            kind: match self.exhibit {
                Exhibit::Table(_) => "Table",
                Exhibit::Figure(_) => "Figure",
            },
            number: &self.number,
            section: self.section.as_deref(),
            fold: self.fold,
            step: &self.step,
            caption: basis.map_or(self.caption.clone(), |basis| basis.caption(&self.caption)),
            marks: basis.map(Basis::listed_marks).unwrap_or_default(),
            notes: basis.map(|basis| basis.notes.clone()).unwrap_or_default(),
            gap: basis.err().map(reason),
        }
    }

    fn heading(&self, scorecard: Option<&Scorecard>) -> Heading<'_> {
        let differs = scorecard.map(|scorecard| scorecard.differing_cells(&self.view));
        Heading {
            id: &self.id,
            caption: &self.caption,
            differs: differs.unwrap_or_default(),
        }
    }
}

impl<'a> LaidOut<'a> {
    fn add_table(&mut self, table: &'a Table, heading: Heading<'a>) -> Result<()> {
        let typeset = table.typeset_head(heading, &format!("tables/{}.csv", self.entry.id));
        let texts = [
            ("csv", table.csv()?),
            ("md", typeset.markdown()?),
            ("tex", typeset.latex()?),
        ];
        for (extension, text) in texts {
            let file = format!("tables/{}.{extension}", self.entry.id);
            self.files.insert(file, text.into());
        }
        self.entry.caption = typeset.caption.clone();
        self.entry.notes = typeset.notes.clone();
        self.table = Some(typeset);
        Ok(())
    }

    fn add_figure(&mut self, figure: &'a Figure) {
        let id = self.entry.id;
        let svg = figure.svg.clone().into();
        self.files.insert(format!("figures/{id}.svg"), svg);
        self.entry.notes.extend(figure.notice_of_boxes());
        if figure.pictures.is_empty() {
            self.svg = Some(&figure.svg);
        }
        for (picture, number) in figure.pictures.iter().zip(1..) {
            let file = format!("figures/{id}/{number}.png");
            self.files.insert(file.clone(), picture.png.clone());
            self.pictures.push(PictureFile {
                file,
                caption: &picture.caption,
                width: picture.width,
                height: picture.height,
            });
        }
    }

    /// Its part of the page in this markup. What a page does not hold, it takes from the entry's
    /// own files.
    pub fn text(&self, markup: Markup) -> Result<String> {
        let holds_table = match markup {
            Markup::Html => true,
            Markup::Markdown => !self.entry.fold,
            Markup::Latex => false,
        };
        let mut entry = self.entry.clone();
        if markup == Markup::Latex {
            let (caption, overflow) = split_caption(&self.entry.caption);
            entry.caption = caption.to_owned();
            entry.notes.insert(0, overflow.to_owned());
        }
        let table = self.table.as_ref().filter(|_| holds_table);
        let values = EntryValues {
            entry,
            table: table.map(Typeset::in_one_part),
            svg: self.svg.filter(|_| markup == Markup::Html),
            pictures: &self.pictures,
        };
        escape::render(markup, "entry", values)
    }
}
