//! Progress on standard error: a bar at a terminal, and elsewhere a line now and then.

use super::graph::Job;
use super::outcome::{Outcome, State};
use crate::words::{self, say};
use indexmap::IndexMap;
use indicatif::{ProgressBar, ProgressStyle};
use std::time::{Duration, Instant};

const LINE_EVERY: Duration = Duration::from_secs(15);
/// A job that has run this long is named, with its time so far. Each further line waits twice as
/// long as the last, up to the longest wait.
const FIRST_WAIT: Duration = Duration::from_secs(8);
const LONGEST_WAIT: Duration = Duration::from_secs(300);
/// With more work than this left, a job that stops is reported at once, as well as at the end.
const LONG_RUN_SECONDS: f64 = 600.0;
const BAR_STEPS: f64 = 1000.0;
/// Estimates are corrected by the times seen so far, weighed against this many seconds of trust in
/// them.
const TRUST_SECONDS: f64 = 2.0;

pub struct Progress {
    bar: ProgressBar,
    threads: usize,
    jobs: usize,
    finished: usize,
    /// Estimated seconds: of what is left, and of what has been computed.
    left: f64,
    computed: f64,
    /// Seconds that the computed jobs really took.
    spent: f64,
    last_line: Instant,
    /// The title of each job that is under way and when it started, by its index. The oldest is
    /// first.
    running: IndexMap<usize, (String, Instant)>,
    wait: Duration,
}

impl Progress {
    pub fn new(jobs: &[Job], threads: usize) -> Self {
        let style =
            ProgressStyle::with_template("{bar:24} {wide_msg}").expect("the template is valid");
        Self {
            bar: ProgressBar::new(BAR_STEPS as u64).with_style(style),
            threads,
            jobs: jobs.len(),
            finished: 0,
            left: jobs.iter().map(|job| job.seconds).sum(),
            computed: 0.0,
            spent: 0.0,
            last_line: Instant::now(),
            running: IndexMap::new(),
            wait: FIRST_WAIT,
        }
    }

    pub fn start(&mut self, id: usize, job: &Job) {
        self.running.insert(id, (job.title(), Instant::now()));
        let pace = (self.spent + TRUST_SECONDS) / (self.computed + TRUST_SECONDS);
        let left = words::duration(pace * self.left.max(0.0) / self.threads as f64);
        let line = format!(
            "{} of {} jobs, about {left} left: {}",
            self.finished,
            self.jobs,
            job.title()
        );
        let long = job.seconds > LINE_EVERY.as_secs_f64();
        if self.bar.is_hidden() && (long || self.last_line.elapsed() > LINE_EVERY) {
            say!("{line}");
            self.last_line = Instant::now();
        }
        let position = BAR_STEPS * self.computed / (self.computed + self.left);
        self.bar.set_position(position as u64);
        self.bar.set_message(line);
    }

    /// Names the job that has been under way for longest, if that is long. It is called often.
    pub fn show_life(&mut self) {
        let Some((title, started)) = self.running.values().next() else {
            return;
        };
        if started.elapsed() < FIRST_WAIT {
            return;
        }
        let line = format!(
            "{} of {} jobs, {} so far on: {title}",
            self.finished,
            self.jobs,
            words::duration(started.elapsed().as_secs_f64())
        );
        if !self.bar.is_hidden() {
            self.bar.set_message(line);
        } else if self.last_line.elapsed() >= self.wait {
            say!("{line}");
            self.last_line = Instant::now();
            self.wait = LONGEST_WAIT.min(2 * self.wait);
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }

    /// Prints above the bar.
    pub fn say(&self, text: &str) {
        self.bar.suspend(|| say!("{text}"));
    }

    pub fn finish(&mut self, id: usize, job: &Job, Outcome { state, seconds, .. }: &Outcome) {
        self.running.shift_remove(&id);
        let is_urgent = job.is_gate || self.left > LONG_RUN_SECONDS;
        if is_urgent && let State::Stopped(error) = state {
            let line = format!(
                "{} stopped, and the rest goes on: {}",
                job.title(),
                words::first_line(&error.message)
            );
            self.say(&line);
        }
        self.finished += 1;
        self.left -= job.seconds;
        if let Some(seconds) = seconds {
            self.computed += job.seconds;
            self.spent += seconds;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
