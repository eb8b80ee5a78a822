//! A graph of jobs, run in parallel and cached by content. It knows nothing of what the jobs do.
//!
//! A job is a plain struct that implements [`Task`]. Its edges and its key both follow from its
//! fields, so a job cannot use what its key leaves out.

mod cache;
mod graph;
mod key;
mod memory;
mod outcome;
mod progress;
mod schedule;
pub mod slurm;
mod storable;
mod task;

use crate::error::{Result, bad_input, failed};
pub use cache::upkeep::Item;
pub use cache::{Area, Cache, Stamp};
pub use graph::Graph;
pub use outcome::{Results, State};
pub use schedule::{Announcement, run, run_announcing};
use std::sync::{Mutex, MutexGuard, PoisonError};
pub use task::{Content, Context, Input, JobId, Task};

/// A run may hold this much however small its budget is, which then only makes its jobs take turns.
const ALWAYS_HELD_MEGABYTES: u64 = 256;

/// What this machine gives to a run.
pub struct Resources {
    pub cache: Cache,
    pub threads: usize,
    /// For all the jobs that run at once.
    megabytes: u64,
}

impl Resources {
    /// Sizes the process's one pool of threads, which jobs and reports share. It is called once.
    pub fn new(cache: Cache, threads: usize, megabytes: Option<u64>) -> Result<Self> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build_global();
        pool.map_err(|error| failed!("cannot start {threads} threads: {error}"))?;
        Ok(Self {
            cache,
            threads,
            megabytes: megabytes.unwrap_or_else(memory::default_budget),
        })
    }

    /// Refuses, before the work, to hold results or tables that would not fit the budget of memory.
    pub fn check_room(&self, what: &str, bytes: usize, way_out: &str) -> Result<()> {
        let needed = (bytes >> 20) as u64;
        if needed > self.megabytes.max(ALWAYS_HELD_MEGABYTES) {
            return Err(bad_input!(
                "{what} would take about {needed} MB, and {} MB may be used; {way_out}, or raise \
                 --memory if the machine has more",
                self.megabytes
            ));
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub enum Executor<'a> {
    Local,
    /// Heavy jobs go to the cluster, and the rest stay here.
    Slurm(&'a slurm::SlurmOptions),
    /// Computes nothing, and says why each job would run.
    DryRun,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
