//! The scorecard in brief: how many of each verdict there are, and what differs, by its cause.

use super::Scorecard;
use super::line::{ScoreLine, Wording};
use super::verdict::{DIFFERS, VERDICTS};
use crate::report::shown_of;
use crate::words;
use indexmap::IndexMap;
use serde::Serialize;
use serde_json::{Value, json};

const UNEXPLAINED: &str = "Unexplained";
/// The heading of the differences that have a note, in a file that lists no causes.
const NOTED: &str = "Explained by a note";

/// Lines under one heading: a cause, or a verdict.
#[derive(Serialize)]
struct SummarySection<'a> {
    heading: &'a str,
    is_unexplained: bool,
    count: usize,
    /// How many of its lines the groups hold.
    shown: usize,
    groups: Vec<NotedLines<'a>>,
}

/// Lines of which the same is said, so that it is said once.
#[derive(Serialize)]
struct NotedLines<'a> {
    lines: Vec<&'a Wording>,
    note: String,
}

impl<'a> SummarySection<'a> {
    fn new(heading: &'a str, lines: Vec<&'a ScoreLine>) -> Self {
        let shown = shown_of(lines.len());
        let mut by_note: IndexMap<Vec<&str>, Vec<&ScoreLine>> = IndexMap::new();
        for &line in &lines[..shown] {
            // Differences with one explanation belong together, whatever else is said of them.
            let key = match &line.explanation.note {
                Some(note) => vec![note.as_str()],
                None => line.remarks(),
            };
            by_note.entry(key).or_default().push(line);
        }
        Self {
            heading,
            is_unexplained: false,
            count: lines.len(),
            shown,
            groups: by_note.into_values().map(NotedLines::new).collect(),
        }
    }
}

impl<'a> NotedLines<'a> {
    fn new(lines: Vec<&'a ScoreLine>) -> Self {
        let remarks = words::distinct(lines.iter().flat_map(|line| line.remarks()));
        Self {
            note: remarks.join(" "),
            lines: lines.iter().map(|line| &line.wording).collect(),
        }
    }
}

/// How many lines have each of [`VERDICTS`].
fn tally<'a>(lines: impl Iterator<Item = &'a ScoreLine> + Clone) -> [usize; VERDICTS.len()] {
    VERDICTS.map(|verdict| {
        lines
            .clone()
            .filter(|line| line.judged.verdict == verdict)
            .count()
    })
}

impl Scorecard {
    /// `Of 410 published numbers and claims: 200 match, …`.
    pub fn headline(&self) -> String {
        let [matching, differing, not_comparable, cited, not_run] = tally(self.lines.iter());
        let mut headline = format!(
            "Of {} published numbers and claims: {matching} match, {differing} differ, \
             {not_comparable} not comparable, {cited} cited, {not_run} not run.",
            self.lines.len()
        );
        let near = self
            .lines
            .iter()
            .filter(|line| line.judged.is_near())
            .count();
        if near > 0 {
            headline += &format!(
                " Within one unit of the last printed place, but neither our rounding nor our \
                 truncation: {near} of those that differ."
            );
        }
        headline
    }

    /// For the templates.
    pub(in crate::report) fn summary(&self, with_lines: bool) -> Value {
        let mut parts = Vec::new();
        for lines in self.lines.chunk_by(|a, b| a.part == b.part) {
            parts.push(json!({ "name": lines[0].part, "counts": tally(lines.iter()) }));
        }
        json!({
            "headline": self.headline(),
            "verdicts": VERDICTS,
            "counts": tally(self.lines.iter()),
            "parts": parts,
            "causes": self.differences(),
            "others": with_lines.then(|| self.other_verdicts()),
        })
    }

    fn lines_that(&self, test: impl Fn(&ScoreLine) -> bool) -> Vec<&ScoreLine> {
        self.lines.iter().filter(|line| test(line)).collect()
    }

    /// A section for each cause, in the published file's order, and then one for what has none.
    fn differences(&self) -> Vec<SummarySection<'_>> {
        let mut sections = Vec::new();
        for (cause, heading) in &self.causes {
            let lines = self.lines_that(|line| line.explanation.cause.as_ref() == Some(cause));
            sections.push(SummarySection::new(heading, lines));
        }
        let causeless = self.lines_that(|line| line.differs() && line.explanation.cause.is_none());
        let is_noted =
            |line: &&ScoreLine| self.causes.is_empty() && line.explanation.note.is_some();
        let (noted, unexplained) = causeless.into_iter().partition(is_noted);
        sections.push(SummarySection::new(NOTED, noted));
        sections.push(SummarySection {
            is_unexplained: true,
            ..SummarySection::new(UNEXPLAINED, unexplained)
        });
        sections.retain(|section| section.count > 0);
        sections
    }

    /// A section for each verdict but `differs`.
    fn other_verdicts(&self) -> Vec<SummarySection<'_>> {
        let mut sections = Vec::new();
        for verdict in VERDICTS {
            let lines = self.lines_that(|line| line.judged.verdict == verdict);
            if verdict != DIFFERS && !lines.is_empty() {
                sections.push(SummarySection::new(verdict, lines));
            }
        }
        sections
    }
}
