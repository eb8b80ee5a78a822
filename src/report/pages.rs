//! A whole report as files: the page, its Markdown and LaTeX twins, and each table and figure by
//! itself.

use super::basis::{self, Basis, StandIn};
use super::entry::{Files, LaidOut, ReportEntry};
use super::escape::{self, Markup};
use super::scorecard::Scorecard;
use super::{Exhibit, PROVENANCE, shown_of};
use crate::embedded;
use crate::error::Result;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;

const SCORECARD: &str = "scorecard.csv";

/// A page that holds the whole report.
struct MainPage {
    file: &'static str,
    template: &'static str,
    markup: Markup,
}

const MAIN_PAGES: [MainPage; 3] = [
    MainPage {
        file: "index.html",
        template: "index.html",
        markup: Markup::Html,
    },
    MainPage {
        file: "README.md",
        template: "report.md",
        markup: Markup::Markdown,
    },
    MainPage {
        file: "report.tex",
        template: "report.tex",
        markup: Markup::Latex,
    },
];

#[derive(Serialize)]
pub struct JobLine {
    pub kind: &'static str,
    pub label: String,
    /// Why it has no result.
    pub gap: Option<String>,
}

/// The jobs of a step, with those that they need.
#[derive(Serialize)]
pub struct StepJobs {
    step: String,
    count: usize,
    lines: Vec<JobLine>,
}

impl StepJobs {
    /// The head of a long list is given to the jobs that have no result.
    pub fn new(step: String, mut lines: Vec<JobLine>) -> Self {
        let count = lines.len();
        if shown_of(count) < count {
            lines.sort_by_key(|line| line.gap.is_none());
            lines.truncate(shown_of(count));
        }
        Self { step, count, lines }
    }
}

pub struct Report {
    pub title: String,
    /// All that the terminal was told. Those that belong to no entry go at the top of each page.
    pub notices: Vec<String>,
    pub entries: Vec<ReportEntry>,
    pub scorecard: Option<Scorecard>,
    pub jobs: Vec<StepJobs>,
}

#[derive(Serialize)]
struct JobsPage<'a> {
    title: &'a str,
    jobs: &'a [StepJobs],
}

impl Report {
    /// Those that every report has.
    pub const PAGES: [&str; 5] = [
        "index.html",
        "jobs.html",
        "README.md",
        "report.tex",
        PROVENANCE,
    ];

    /// All but the figures' PNG and PDF, and the provenance.
    pub fn files(&self) -> Result<Files> {
        let scorecard = self.scorecard.as_ref();
        let entries = self
            .entries
            .par_iter()
            .map(|entry| entry.lay_out(scorecard));
        let entries: Vec<LaidOut> = entries.collect::<Result<_>>()?;

        let pages = MAIN_PAGES.par_iter().map(|page| {
            let text = self.main_page(page, &entries)?;
            Ok((page.file.to_owned(), text.into_bytes()))
        });
        let mut files: Files = pages.collect::<Result<_>>()?;
        files.insert("jobs.html".to_owned(), self.jobs_page()?.into());
        if let Some(scorecard) = scorecard {
            files.insert(SCORECARD.to_owned(), scorecard.table()?.csv()?.into());
        }
        files.extend(entries.into_iter().flat_map(|entry| entry.files));
        Ok(files)
    }

    /// What the fonts of the figures and of LaTeX lack. `files` are the report's own.
    pub fn notices_of_fonts(&self, files: &Files) -> Vec<String> {
        let mut notices = Vec::new();
        for entry in &self.entries {
            if let Exhibit::Figure(Ok(figure)) = &entry.exhibit
                && let Some(notice) = figure.notice_of_boxes()
            {
                notices.push(format!("{}: {notice}", entry.id));
            }
        }
        let latex = files.iter().filter(|(name, _)| name.ends_with(".tex"));
        let texts = latex.filter_map(|(_, bytes)| str::from_utf8(bytes).ok());
        notices.extend(escape::notice_of_code_points(texts));
        notices
    }

    fn main_page(&self, page: &MainPage, laid_out: &[LaidOut]) -> Result<String> {
        let markup = page.markup;
        let outline = |entry: &ReportEntry| json!({ "id": entry.id, "section": entry.section });
        let entries: Vec<Value> = self.entries.iter().map(outline).collect();
        let lists_every_verdict = markup == Markup::Html;
        let summary = self
            .scorecard
            .as_ref()
            .map(|scorecard| scorecard.summary(lists_every_verdict));
        let mut values = markup.escape(json!({
            "title": self.title,
            "notices": self.loose_notices(),
            "stand_ins": self.stand_ins(),
            "entries": entries,
            "summary": summary,
        }));

        // The entries' texts are markup already, so they go in after the rest has been escaped.
        let texts = laid_out.par_iter().map(|entry| entry.text(markup));
        let texts: Vec<String> = texts.collect::<Result<_>>()?;
        for (at, text) in texts.into_iter().enumerate() {
            values["entries"][at]["text"] = text.into();
        }
        embedded::render(page.template, values)
    }

    fn bases(&self) -> impl Iterator<Item = &Basis> {
        self.entries.iter().filter_map(|entry| entry.basis().ok())
    }

    /// Those that no table or figure carries.
    fn loose_notices(&self) -> Vec<&String> {
        let is_carried = |notice| self.bases().any(|basis| basis.says(notice));
        let notices = self.notices.iter();
        notices.filter(|notice| !is_carried(notice)).collect()
    }

    /// Each mark that a caption has, with all that it stands for.
    fn stand_ins(&self) -> Vec<StandIn> {
        basis::one_to_a_mark(self.bases().flat_map(Basis::stand_ins))
    }

    fn jobs_page(&self) -> Result<String> {
        let page = JobsPage {
            title: &self.title,
            jobs: &self.jobs,
        };
        embedded::render("jobs.html", page)
    }

    /// The key columns of each CSV file.
    pub fn keys(&self) -> BTreeMap<String, Vec<String>> {
        let mut keys = BTreeMap::new();
        for entry in &self.entries {
            if let Exhibit::Table(Ok(table)) = &entry.exhibit {
                let columns = table.columns.iter().filter(|column| column.key);
                let names = columns.map(|column| column.name.to_owned());
                keys.insert(format!("tables/{}.csv", entry.id), names.collect());
            }
        }
        if self.scorecard.is_some() {
            keys.insert(SCORECARD.to_owned(), vec!["item".to_owned()]);
        }
        keys
    }
}
