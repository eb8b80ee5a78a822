//! Reads Vivado's reports of utilisation, timing and power, wherever they were made.

use super::figures::{self, CoreFigures, Power, PowerInputs};
use crate::error::{Error, Result, bad_input};
use crate::files;
use std::path::{Path, PathBuf};

/// A part of the name of a report from each stage of the flow, the latest first.
const STAGES: [&str; 3] = ["routed", "placed", ""];
/// The place of a field in a row of the timing summary's tables of clocks.
const CLOCK_NAME: usize = 0;
const WORST_SLACK: usize = 1;
const PERIOD: usize = 3;

/// The figures in a folder of reports.
pub fn read(folder: &Path) -> Result<CoreFigures> {
    let needed = |word: &str| {
        let missing = || bad_input!("{} has no *{word}*.rpt", folder.display());
        latest_report(folder, word)?.ok_or_else(missing)
    };
    let utilisation = needed("utilization")?;
    let timing = needed("timing_summary")?;
    let power = latest_report(folder, "power")?;

    let utilisation = ReportText::read(&utilisation)?;
    let timing = ReportText::read(&timing)?;
    let power = power.as_deref().map(ReportText::read).transpose()?;
    parse(&utilisation, &timing, power.as_ref())
}

/// Of the reports with `word` in their names, the one from the latest stage of the flow.
fn latest_report(folder: &Path, word: &str) -> Result<Option<PathBuf>> {
    let mut reports = files::list(folder)?;
    reports.retain(|path| {
        let name = files::name(path);
        files::extension(path) == "rpt"
            && name.contains(word)
            && !name.contains("clock_utilization")
    });
    for stage in STAGES {
        let is_of_stage = |path: &&PathBuf| files::name(path).contains(stage);
        let found: Vec<&PathBuf> = reports.iter().filter(is_of_stage).collect();
        match found[..] {
            [] => {}
            [only] => return Ok(Some(only.clone())),
            _ => {
                let folder = folder.display();
                return Err(bad_input!(
                    "{folder} has several *{word}*.rpt; keep those of one run"
                ));
            }
        }
    }
    Ok(None)
}

pub fn parse(
    utilisation: &ReportText,
    timing: &ReportText,
    power: Option<&ReportText>,
) -> Result<CoreFigures> {
    let worst_path = timing.worst_path()?;
    let version = utilisation.header("Tool Version")?.replace("v.", "");
    let device = utilisation.header("Device")?;
    let luts = utilisation.needed_count("LUTs")?;
    let flip_flops = utilisation.needed_count("Registers")?;
    // The row that is called only `Slice` or `CLB`. A design that has not been placed has none.
    let slices = utilisation.count("");
    let power_inputs = power.map(ReportText::power_inputs);
    let power = match power {
        Some(report) => report.power()?,
        None => Power::default(),
    };
    let critical_path_ns = worst_path.and_then(|path| path.delay_ns);
    Ok(CoreFigures {
        device: Some(device),
        tools: Some(version),
        method: None,
        area: slices.map(|slices| slices as f64),
        luts: Some(luts),
        flip_flops,
        clocks_mhz: Vec::from_iter(critical_path_ns.map(figures::clock_mhz)),
        slack_ns: worst_path.map(|path| path.slack_ns),
        power,
        power_inputs,
        note: timing_note(worst_path),
    })
}

#[derive(Clone, Copy)]
struct WorstPath {
    slack_ns: f64,
    /// Its clock's period less the slack. A path between two clocks has none.
    delay_ns: Option<f64>,
}

fn timing_note(worst_path: Option<WorstPath>) -> Option<String> {
    let Some(path) = worst_path else {
        return Some("timing is unconstrained, so there is no Fmax".to_owned());
    };
    if path.slack_ns < 0.0 {
        Some(format!("timing fails, by {:.3} ns", -path.slack_ns))
    } else if path.delay_ns.is_none() {
        Some("the worst path is not within one clock, so there is no Fmax".to_owned())
    } else {
        None
    }
}

/// One report.
pub struct ReportText {
    /// Its file, for messages.
    pub name: String,
    pub text: String,
}

impl ReportText {
    fn read(path: &Path) -> Result<Self> {
        Ok(Self {
            name: path.display().to_string(),
            text: files::read_long_text(path)?,
        })
    }

    fn lacks(&self, what: &str) -> Error {
        bad_input!("{}: not a whole Vivado report: it has no {what}", self.name)
    }

    /// The value in a line such as `| Device : 7a100t`, without any remark in brackets.
    fn header(&self, name: &str) -> Result<String> {
        let value = self.text.lines().find_map(|line| {
            let after_name = line.strip_prefix("| ")?.strip_prefix(name)?;
            after_name.trim().strip_prefix(':')
        });
        let value = value.ok_or_else(|| self.lacks(name))?;
        let before_remark = value.split(" (").next().unwrap_or(value);
        Ok(before_remark.trim().to_owned())
    }

    /// The second cell of the table row that has this name.
    fn cell(&self, name: &str) -> Option<&str> {
        for row in self.text.lines().filter_map(|line| line.strip_prefix('|')) {
            let cells: Vec<&str> = row.split('|').map(str::trim).collect();
            // A star marks a count that may yet fall.
            if let [first, second, ..] = cells[..]
                && first.trim_end_matches('*') == name
            {
                return Some(second);
            }
        }
        None
    }

    /// The 7 series has slices, and later families have CLBs.
    fn count(&self, what: &str) -> Option<u64> {
        let count_in = |family| self.cell(format!("{family} {what}").trim())?.parse().ok();
        count_in("Slice").or_else(|| count_in("CLB"))
    }

    fn needed_count(&self, what: &str) -> Result<u64> {
        let missing = || self.lacks(&format!("count of {what}"));
        self.count(what).ok_or_else(missing)
    }

    fn power(&self) -> Result<Power> {
        Ok(Power {
            total_w: Some(self.watts("Total On-Chip Power (W)")?),
            dynamic_w: Some(self.watts("Dynamic (W)")?),
            static_w: Some(self.watts("Device Static (W)")?),
            dynamic_mw_per_ghz: None,
        })
    }

    fn power_inputs(&self) -> PowerInputs {
        match self.cell("Simulation Activity File") {
            None | Some("" | "---") => PowerInputs::Assumed,
            Some(name) => PowerInputs::ActivityFile(name.to_owned()),
        }
    }

    /// A warning may follow the number in its cell.
    fn watts(&self, name: &str) -> Result<f64> {
        let first_word = self.cell(name).and_then(|cell| cell.split(' ').next());
        first_word.and_then(number).ok_or_else(|| self.lacks(name))
    }

    /// The words of each line in a section of the timing summary.
    fn section(&self, title: &str) -> Result<Vec<Vec<&str>>> {
        let is_title = |line: &str| line.strip_prefix("| ").map(str::trim) == Some(title);
        let mut lines = self.text.lines().skip_while(|line| !is_title(line));
        if lines.next().is_none() {
            return Err(self.lacks(title));
        }
        let after_rules = lines.skip(2);
        let body = after_rules.take_while(|line| !line.starts_with('|'));
        Ok(body.map(|line| line.split_whitespace().collect()).collect())
    }

    /// The worst setup slack, as it is printed: two lines under its heading.
    fn printed_slack(&self) -> Result<&str> {
        let summary = self.section("Design Timing Summary")?;
        let mut from_heading = summary
            .iter()
            .skip_while(|row| row.first() != Some(&"WNS(ns)"));
        let slack = from_heading.nth(2).and_then(|row| row.first());
        slack.copied().ok_or_else(|| self.lacks("WNS"))
    }

    /// There is none if no path is constrained.
    fn worst_path(&self) -> Result<Option<WorstPath>> {
        let printed = self.printed_slack()?;
        if ["inf", "NA"].contains(&printed) {
            return Ok(None);
        }
        let slack_ns = number(printed).ok_or_else(|| self.lacks("WNS"))?;
        let period_ns = self.period_of_clock_with(printed)?;
        Ok(Some(WorstPath {
            slack_ns,
            delay_ns: period_ns.map(|period| period - slack_ns),
        }))
    }

    /// Where the worst path crosses between clocks, no one clock has its slack.
    fn period_of_clock_with(&self, slack: &str) -> Result<Option<f64>> {
        let clocks = self.section("Clock Summary")?;
        let slacks = self.section("Intra Clock Table")?;
        let Some(worst) = slacks
            .iter()
            .find(|row| row.get(WORST_SLACK) == Some(&slack))
        else {
            return Ok(None);
        };
        let clock = clocks
            .iter()
            .find(|row| row.get(CLOCK_NAME) == worst.get(CLOCK_NAME));
        Ok(clock.and_then(|row| number(row.get(PERIOD)?)))
    }
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}
