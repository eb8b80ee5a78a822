//! What becomes of one job when its turn comes: it is left out, found in the cache, sent to the
//! cluster or computed here.

use super::{Schedule, outcome};
use crate::engine::cache::Stored;
use crate::engine::graph::Job;
use crate::engine::key::{self, Key};
use crate::engine::outcome::Outcome;
use crate::engine::slurm::Order;
use crate::engine::{Cache, Executor, State, lock};
use crate::error::{Error, ErrorKind, Result};
use crate::panics::Panicked;
use crate::{files, interrupt, words};
use std::time::Instant;

/// The error of a job that has panicked, with the files that it was given.
pub(super) fn blame(job: &Job, panicked: Panicked) -> Error {
    let paths = key::files_in(&job.parameters);
    let mut error = Error::from(panicked);
    if !paths.is_empty() {
        let names = words::some_of(paths.into_iter().map(files::name));
        error.message += &format!("\n  its files: {names}");
    }
    error
}

impl Schedule<'_> {
    /// `None` if the job has gone to the cluster.
    pub(super) fn settle(&self, id: usize) -> Result<Option<Outcome>> {
        let job = &self.jobs[id];
        let cache = self.context.cache;
        interrupt::check()?;
        if let Some(state) = self.held_up(job) {
            return Ok(Some(state.into()));
        }
        if let Some(error) = self.shut_out(job) {
            return Ok(Some(State::Blocked(error).into()));
        }
        let key = Key::of(job, &self.context)?;
        let hash = key.hash();
        if let Some(stored) = cache.load(&hash) {
            return Ok(Some(outcome(Ok(stored), hash, None)));
        }
        match self.executor {
            Executor::DryRun => return Ok(Some(State::Skipped(key.explain(job, cache)).into())),
            _ if !job.wanted => return Ok(Some(State::Skipped(String::new()).into())),
            Executor::Slurm(_) if job.heavy => {
                lock(&self.progress).start(id, job);
                let order = Order::new(id, hash, job, key::portable(job, &self.context)?);
                lock(&self.orders).push(order);
                return Ok(None);
            }
            Executor::Local | Executor::Slurm(_) => {}
        }
        // Another job, or another run, may be computing the same key.
        let _turn = cache.turn(&hash);
        if let Some(stored) = cache.load(&hash) {
            return Ok(Some(outcome(Ok(stored), hash, None)));
        }
        let computed = self.memory.within(job.megabytes, || {
            let start = Instant::now();
            let stored = self.compute_and_store(id, &key);
            outcome(stored, hash, Some(start))
        });
        Ok(Some(computed))
    }

    /// What becomes of a job if one that it needs has no result.
    fn held_up(&self, job: &Job) -> Option<State> {
        for need in &job.needs {
            let outcome = self.context.outcomes[need.0].get();
            match outcome.map(|outcome| &outcome.state) {
                Some(State::Stopped(error) | State::Blocked(error)) => {
                    return Some(State::Blocked(error.clone()));
                }
                Some(State::Skipped(_)) => {
                    let why = format!("it needs {}", self.jobs[need.0].title());
                    return Some(State::Skipped(why));
                }
                Some(State::Done(_)) | None => {}
            }
        }
        None
    }

    /// Why the first of a job's gates stopped, if they all did.
    fn shut_out(&self, job: &Job) -> Option<Error> {
        let mut first = None;
        for gate in &job.gates {
            match &self.context.outcomes[gate.0].get()?.state {
                State::Stopped(error) | State::Blocked(error) => first = first.or(Some(error)),
                State::Done(_) | State::Skipped(_) => return None,
            }
        }
        first.map(|error| error.clone().within("nothing would use it"))
    }

    fn compute_and_store(&self, id: usize, key: &Key) -> Result<Stored> {
        let cache = self.context.cache;
        let stored = self.compute(id, cache)?;
        cache.store(&key.hash(), &stored)?;
        key.note(&self.jobs[id], cache)?;
        Ok(stored)
    }

    fn compute(&self, id: usize, cache: &Cache) -> Result<Stored> {
        let job = &self.jobs[id];
        interrupt::check()?;
        lock(&self.progress).start(id, job);
        let inputs = key::files_in(&job.parameters);
        let outcome = cache.holding_still(&inputs, || (job.work)(&self.context))?;
        match outcome {
            Ok(value) => Ok(Stored::Done(value)),
            Err(error) if error.kind == ErrorKind::Unsuitable => Ok(Stored::Refused(error.message)),
            Err(error) if cache.is_full() => Err(error.within("the cache's disk is full")),
            Err(error) => Err(error),
        }
    }
}
