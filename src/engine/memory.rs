//! Keeps the jobs that run at once within a budget of memory, by their own estimates.

use super::lock;
use rustix::process::{Resource, getrlimit};
use std::sync::{Condvar, Mutex, PoisonError};

/// The share of the machine's memory that is the default budget.
const SHARE: f64 = 0.8;

/// In megabytes: most of what the machine or its control group has, where Linux tells, or of half
/// of what `ulimit -v` allows.
pub fn default_budget() -> u64 {
    // The first starts with `MemTotal: 16384 kB`. The second is a number of bytes, or `max`.
    let of_machine = number_in("/proc/meminfo", 1).map(|kilobytes| kilobytes >> 10);
    let of_group = number_in("/sys/fs/cgroup/memory.max", 0).map(|bytes| bytes >> 20);
    // That limit also counts the program's code, and addresses that are reserved but never used.
    let addresses = getrlimit(Resource::As).current;
    let of_process = addresses.map(|bytes| (bytes >> 20) / 2);
    match [of_machine, of_group, of_process]
        .into_iter()
        .flatten()
        .min()
    {
        Some(megabytes) => (SHARE * megabytes as f64) as u64,
        None => u64::MAX,
    }
}

/// The word of a file at `position`, from 0, if it is a number.
fn number_in(path: &str, position: usize) -> Option<u64> {
    let text = std::fs::read_to_string(path).ok()?;
    text.split_whitespace().nth(position)?.parse().ok()
}

pub struct Budget {
    total: u64,
    /// Held while waiting, so that small jobs do not keep overtaking a large one.
    queue: Mutex<()>,
    used: Mutex<u64>,
    freed: Condvar,
}

impl Budget {
    pub fn new(total: u64) -> Self {
        Self {
            total,
            queue: Mutex::default(),
            used: Mutex::default(),
            freed: Condvar::new(),
        }
    }

    /// A job that needs more than the whole budget runs alone.
    pub fn within<T>(&self, megabytes: u64, work: impl FnOnce() -> T) -> T {
        let _share = self.wait_for(megabytes.min(self.total));
        work()
    }

    fn wait_for(&self, megabytes: u64) -> Share<'_> {
        let _turn = lock(&self.queue);
        let mut used = self
            .freed
            .wait_while(lock(&self.used), |used| megabytes > self.total - *used)
            .unwrap_or_else(PoisonError::into_inner);
        *used += megabytes;
        Share {
            budget: self,
            megabytes,
        }
    }
}

/// Gives its megabytes back however the work ends, so that a panic leaves no other job waiting.
struct Share<'a> {
    budget: &'a Budget,
    megabytes: u64,
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        *lock(&self.budget.used) -= self.megabytes;
        self.budget.freed.notify_all();
    }
}
