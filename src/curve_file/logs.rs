//! Turns encoders' summaries into the lines of a table, with a row for each run.
//!
//! They may be whole logs, the ends of logs, or only the lines of figures. Each line states some
//! facts. The one with the rate is a run, and takes the facts that stand before and after it.

use super::lines::SheetLine;
use super::log_lines::{self, LUMA_PSNR, PREFIX, QP, RATE, RunFacts, SEQUENCE, USUAL_FIGURES};
use super::log_lines::{hm_facts, hm_headings, named_facts};
use super::numbers;
use crate::error::{Result, bad_input};
use crate::words::{self, pattern};
use itertools::Itertools;

/// Advice for a text that may be a log that we cannot read.
pub const OTHER_LOGS: &str =
    "If this is a log, paste only each run's rate and luma PSNR, under the headings `kbps,PSNR`";

/// `None` if the text is no log.
pub fn lines(text: &str, notices: &mut Vec<String>) -> Result<Option<Vec<SheetLine>>> {
    // HM's four decimal places tell its `a` from a label of the user's. A sheet with headings of
    // its own is read by those, even if its rows were pasted from HM.
    let has_figures = pattern!(r"\d\s+a\s+\d+\.\d{4}\s").is_match(text);
    let has_headings = hm_headings(text).is_some_and(|headings| !headings.is_empty());
    let is_hm = has_headings || has_figures && !text.to_lowercase().contains("psnr");
    let has_rate = |line| named_facts(line).contains_key(RATE);
    if !is_hm && !text.lines().any(has_rate) {
        return Ok(None);
    }
    let layers = text.split("LayerId ").skip(1);
    let mut layers = layers.map(|rest| rest.split_whitespace().next());
    if !layers.all_equal() || text.contains("SUMMARY INTERLACED") && text.contains("SUMMARY --") {
        return Err(bad_input!(
            "a run has several summaries, for its layers or for its fields and frames; keep one"
        ));
    }
    let mut reader = LogReader::default();
    let lines = (1..).zip(text.lines());
    for (number, line) in lines.filter(|(_, line)| !line.trim().is_empty()) {
        let outcome = reader.add(number, line, notices);
        outcome.map_err(|error| error.within(format!("line {number}")))?;
        reader.above = line;
    }
    let encoder = if is_hm { "HM" } else { "an encoder" };
    reader.finish(encoder, notices).map(Some)
}

#[derive(Default)]
struct LogReader<'a> {
    /// Each with the number and the text of its line.
    runs: Vec<(usize, &'a str, RunFacts<'a>)>,
    /// The lines that the user may have put over runs.
    titles: Vec<SheetLine>,
    /// How many lines of figures were not a run's point.
    others: usize,
    /// How many runs have named their clip, as they do in a whole log.
    starts: usize,
    preamble: RunFacts<'a>,
    /// The last of HM's headings.
    headings: Option<Vec<&'a str>>,
    above: &'a str,
}

impl<'a> LogReader<'a> {
    fn add(&mut self, number: usize, line: &'a str, notices: &mut Vec<String>) -> Result<()> {
        let damaged = || {
            let found = words::excerpt(line.trim());
            let expected = "HM's figures: the frames, `a`, and a number for each heading";
            Err(bad_input!("expected {expected}; found `{found}`"))
        };
        let headings = self.headings.as_deref().unwrap_or(&USUAL_FIGURES);
        let mut facts = hm_facts(line, headings).unwrap_or_else(|| named_facts(line));
        let has_point = facts.contains_key(RATE) || log_lines::may_be_point(line);
        let left_out = |reason| row(number, line, []).left_out(reason);
        if has_point && log_lines::is_withdrawn(line) {
            notices.push(left_out("which is a comment or struck out"));
            return Ok(());
        }
        if let Some(&slices) = facts.get("") {
            // The point is the line for all frames, with the mean of their PSNRs.
            let has_psnr = headings.contains(&LUMA_PSNR) || headings.contains(&"PSNR");
            if slices != "a" || facts[PREFIX].ends_with("From MSE") || !has_psnr {
                self.others += 1;
                return Ok(());
            }
            // A figure that is missing would shift those after it.
            if self.headings.is_some() && !headings.iter().all(|name| facts.contains_key(name)) {
                return damaged();
            }
        }
        if facts.contains_key(RATE) {
            facts.extend(&self.preamble);
            self.preamble.shift_remove(QP);
            self.runs.push((number, line, facts));
        } else if facts.contains_key(SEQUENCE) || facts.contains_key(QP) {
            self.starts += usize::from(facts.contains_key(SEQUENCE));
            self.preamble.extend(facts);
        } else if let Some((.., run)) = self.runs.last_mut()
            && let Some((name, _)) = facts.first()
            && !run.contains_key(name)
        {
            run.extend(facts);
        } else if hm_headings(self.above).is_some() {
            return damaged();
        } else if pattern!(r"^\s*([^\s,;]+[,;])*\d[\d.]*[\s,;]+([aipb]\b|\d)").is_match(line) {
            // Other numbers must be the encoder's: under headings of their own, or in a whole log.
            let measures = ["PSNR", "SSIM", "MSE"];
            if self.starts == 0 && !measures.iter().any(|name| self.above.contains(name)) {
                return damaged();
            }
            self.others += 1;
        } else if let Some(headings) = hm_headings(line) {
            self.headings = Some(headings);
        } else if self.starts > 0 || log_lines::is_statement(line) {
            let is_stray = has_point && !log_lines::is_printed(line);
            notices.extend(is_stray.then(|| left_out("which is no run's summary")));
        } else if !log_lines::is_printed(line) {
            let title = line.trim_matches(|mark: char| "#=<> \t".contains(mark));
            // A bare number over a run is its QP.
            let mark = if numbers::is_number(title) { "QP " } else { "" };
            let title = format!("{mark}{title}");
            self.titles.push(row(number, line, [title.as_str()]));
        }
        Ok(())
    }

    fn finish(self, encoder: &str, notices: &mut Vec<String>) -> Result<Vec<SheetLine>> {
        let Some(((first, ..), (last, ..))) = self.runs.first().zip(self.runs.last()) else {
            return Err(bad_input!(
                "HM's summary of all frames is missing; paste the line with `a` after the frames"
            ));
        };
        let runs = words::count(self.runs.len(), "run");
        let mut notice = format!("read as {encoder}'s summary of {runs}");
        if self.others > 0 {
            let others = words::count(self.others, "line");
            notice += &format!(", without its {others} by slice type or of other measures");
        }
        notices.push(notice);
        if self.starts > self.runs.len() {
            notices.push("warning: not every run that starts has a summary".to_owned());
        }

        let headings = words::distinct(self.runs.iter().flat_map(|(.., run)| run.keys().copied()));
        if !headings.iter().any(|heading| heading.contains("PSNR")) {
            return Err(bad_input!(
                "the runs have no PSNR; give x264 or x265 --psnr, FFmpeg `-flags +psnr`, or \
                 SVT-AV1 `--enable-stat-report 1`"
            ));
        }
        let mut lines = vec![row(*first, "", headings.iter().copied())];
        for (number, text, run) in &self.runs {
            let cells = headings.iter().map(|name| *run.get(name).unwrap_or(&""));
            lines.push(row(*number, text, cells));
        }
        // What follows every run, the last one too, is the encoder's and no title.
        let wording = |line: &SheetLine| line.text.replace(|mark: char| !mark.is_alphabetic(), "");
        let titles = self.titles.into_iter().filter(|_| self.starts == 0);
        for alike in titles.into_group_map_by(wording).into_values() {
            if alike.len() != self.runs.len() || alike.iter().all(|line| line.number < *last) {
                lines.extend(alike);
            }
        }
        lines[1..].sort_by_key(|line| line.number);
        Ok(lines)
    }
}

fn row<'a>(number: usize, text: &str, cells: impl IntoIterator<Item = &'a str>) -> SheetLine {
    SheetLine {
        number,
        text: text.to_owned(),
        cells: cells.into_iter().map(str::to_owned).collect(),
        ..SheetLine::default()
    }
}
