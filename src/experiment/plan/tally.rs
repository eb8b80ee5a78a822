//! Says what became of a run's jobs: in a sentence for the terminal, and one by one for the report.

use crate::engine::{Results, State};
use crate::error::ErrorKind;
use crate::report::{self, JobLine, StepJobs};
use crate::words;
use std::collections::BTreeSet;

/// As in `12 jobs: 3 computed, 8 cached, 1 failed.`
pub fn sentence(runs: [&Results; 2]) -> String {
    let mut computed = 0;
    let mut cached = 0;
    let mut not_run = 0;
    let mut failed = 0;
    for (_, outcome) in runs.iter().flat_map(|run| run.jobs()) {
        match &outcome.state {
            State::Done(_) if outcome.seconds.is_some() => computed += 1,
            State::Done(_) => cached += 1,
            State::Stopped(error) if error.kind != ErrorKind::Unsuitable => failed += 1,
            _ => not_run += 1,
        }
    }

    let jobs = words::count(computed + cached + not_run + failed, "job");
    let mut sentence = format!("{jobs}: {computed} computed, {cached} cached");
    if not_run > 0 {
        sentence += &format!(", {not_run} not run");
    }
    if failed > 0 {
        sentence += &format!(", {failed} failed");
    }
    sentence + "."
}

/// A step's jobs, and all that they need.
pub fn job_lines(step: &String, results: &Results) -> StepJobs {
    let jobs: Vec<_> = results.jobs().collect();
    // A job comes after those that it needs, so one pass from the end finds them all.
    let mut involved = BTreeSet::new();
    for (id, (job, _)) in jobs.iter().enumerate().rev() {
        if job.steps.contains(step) || involved.contains(&id) {
            involved.insert(id);
            involved.extend(job.needs.iter().map(|need| need.0));
        }
    }

    let mut lines = Vec::new();
    for id in involved {
        let (job, outcome) = jobs[id];
        let gap = match &outcome.state {
            State::Done(_) => None,
            State::Stopped(error) | State::Blocked(error) => Some(report::reason(error)),
            State::Skipped(_) => Some("not run".to_owned()),
        };
        lines.push(JobLine {
            kind: job.kind,
            label: job.label.clone(),
            gap,
        });
    }
    StepJobs::new(step.clone(), lines)
}
