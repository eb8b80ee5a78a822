//! Tells a pending job that waits its turn from one that can never start.
//!
//! Slurm gives one reason for a job, which is that of the partition that it tried last. So a job
//! with several partitions is given up only when each of them is known to refuse it.

use super::commands::Commands;
use super::queue::QueuedJob;
use crate::words::{pattern, say};
use rustc_hash::{FxHashMap, FxHashSet};

const TOO_LONG: &str = "PartitionTimeLimit";
/// The job's QOS does not exist, whatever the partition.
const NO_SUCH_QOS: &str = "InvalidQOS";

/// Parts of the reasons that no amount of waiting in that partition cures.
///
/// `PartitionNodeLimit` is left out, since it may mean that nodes are down.
const BARRING: [&str; 10] = [
    TOO_LONG,
    "PartitionConfig",
    "BadConstraints",
    "MaxMemPerLimit",
    "PerJob",
    "PerNode",
    "QOSMin",
    "QOSNotAllowed",
    "AccountNotAllowed",
    // Slurm mostly spells the last two out: "Job's QOS not permitted to use this partition".
    "use this partition",
];

/// Slurm 23.11 gives this to jobs that then run.
const DOUBTFUL: &str = "InvalidAccount";

/// The partitions that are known to refuse one job.
pub type Refusing = FxHashSet<String>;

/// What has been learnt and said of the pending jobs of a run.
#[derive(Default)]
pub struct Watch {
    /// Each partition's time limit in seconds, if it has one, by its cluster and name.
    max_times: FxHashMap<(Option<String>, String), Option<u64>>,
    warnings: FxHashSet<String>,
}

impl Watch {
    /// Warns, once, of a reason that leaves it in doubt.
    pub fn is_hopeless(&mut self, job: &QueuedJob, known: &mut Refusing, slurm: &Commands) -> bool {
        let reason = job.reason.as_str();
        if job.state != "PENDING" {
            return false;
        }
        if reason == NO_SUCH_QOS {
            return true;
        }
        if reason == DOUBTFUL {
            self.warn(job, "That can pass by itself", "check the account");
        }
        if !BARRING.iter().any(|part| reason.contains(part)) {
            return false;
        }
        if job.partitions.len() == 1 {
            return true;
        }
        known.extend(self.refusing(job, slurm));
        let all_refuse = job.partitions.iter().all(|name| known.contains(name));
        if !all_refuse {
            let doubt = format!("That may not hold for all of {}", job.partitions.join(", "));
            self.warn(job, &doubt, "try each partition alone");
        }
        all_refuse
    }

    /// Those of the job's partitions that its present reason is sure to be true of.
    fn refusing(&mut self, job: &QueuedJob, slurm: &Commands) -> Vec<String> {
        // The name is alone in its brackets for a group, and starts a clause for a QOS or an account.
        if let Some(named) = pattern!(r"use this partition \(([^ )]+)").captures(&job.reason) {
            return vec![named[1].to_owned()];
        }
        if job.reason != TOO_LONG {
            return Vec::new();
        }
        let Some(wanted) = seconds(&job.time_limit) else {
            return Vec::new();
        };
        let mut too_short = job.partitions.clone();
        too_short.retain(|name| {
            let ask = || seconds(&slurm.max_time(name, job.cluster.as_deref())?);
            let partition = (job.cluster.clone(), name.clone());
            let limit = self.max_times.entry(partition).or_insert_with(ask);
            limit.is_some_and(|limit| limit < wanted)
        });
        too_short
    }

    fn warn(&mut self, job: &QueuedJob, doubt: &str, remedy: &str) {
        if self.warnings.insert(job.reason.clone()) {
            say!(
                "warning: Slurm holds a job back ({}). {doubt}, so dctlab waits. If it never \
                 starts, press Ctrl-C and {remedy}.",
                job.reason
            );
        }
    }
}

/// Of `5:00`, `2:00:00` or `1-12:00:00`. `None` for `UNLIMITED`.
fn seconds(time: &str) -> Option<u64> {
    let fields = time.rsplit([':', '-']).zip([1, 60, 3600, 86_400]);
    let scaled = |(field, unit): (&str, u64)| Some(u64::from(field.parse::<u32>().ok()?) * unit);
    fields.map(scaled).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_as_slurm_prints_them() {
        let times = ["5:00", "02:00:00", "1-12:00:30", "UNLIMITED"];
        let expected = [Some(300), Some(7200), Some(129_630), None];
        assert_eq!(times.map(seconds), expected);
    }
}
