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

use crate::error::{Result, failed};
pub use cache::upkeep::Item;
pub use cache::{Area, Cache, Stamp};
pub use graph::Graph;
pub use outcome::{Results, State};
pub use schedule::{Announcement, run, run_announcing};
use std::sync::{Mutex, MutexGuard, PoisonError};
pub use task::{Content, Context, Input, JobId, Task};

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
