//! The jobs and their edges. A job can need only earlier ones, so there are no cycles.

use super::{Context, Input, JobId, Task, key};
use crate::error::{Result, bad_input, failed};
use rustc_hash::FxHashMap;
use serde_json::Value;

const MAX_JOBS: usize = 200_000;

type Work = Box<dyn Fn(&Context) -> Result<Value> + Send + Sync>;

pub struct Job {
    pub kind: &'static str,
    pub label: String,
    /// All that asked for it.
    pub steps: Vec<String>,
    pub needs: Vec<JobId>,
    /// See [`Graph::gate`].
    pub(super) gates: Vec<JobId>,
    /// Whether it is among the gates of another job.
    pub(super) is_gate: bool,
    pub seconds: f64,
    pub(super) megabytes: u64,
    pub(super) heavy: bool,
    /// A job that is not wanted is taken from the cache, or not run.
    pub wanted: bool,
    /// Of the jobs that are ready, those of the lowest rank go first.
    pub(super) rank: usize,
    pub(super) identity: &'static str,
    pub(super) parameters: Value,
    pub(super) work: Work,
}

impl Job {
    /// What messages call it.
    pub fn title(&self) -> String {
        format!("{} {}", self.kind, self.label)
    }

    /// The jobs that must end before it starts.
    pub(super) fn awaited(&self) -> impl Iterator<Item = &JobId> {
        self.needs.iter().chain(&self.gates)
    }
}

#[derive(Default)]
pub struct Graph {
    pub(super) jobs: Vec<Job>,
    known: FxHashMap<JobSignature, JobId>,
}

/// What makes two jobs of one graph the same.
#[derive(PartialEq, Eq, Hash)]
struct JobSignature {
    kind: &'static str,
    parameters: String,
    after: Vec<usize>,
}

impl Graph {
    /// The same task twice is one job. Those `after` must succeed first, but stay out of its key.
    pub fn add<T: Task>(
        &mut self,
        step: &str,
        label: String,
        task: T,
        after: &[JobId],
    ) -> Result<Input<T::Output>> {
        self.reserve(1)?;
        let json = |error| failed!("a {} job cannot be stored: {error}", T::KIND);
        let parameters = serde_json::to_value(&task).map_err(json)?;
        let signature = JobSignature {
            kind: T::KIND,
            parameters: parameters.to_string(),
            after: after.iter().map(|id| id.0).collect(),
        };
        let id = *self.known.entry(signature).or_insert_with(|| {
            let mut needs = [key::jobs_in(&parameters), after.to_vec()].concat();
            needs.sort();
            needs.dedup();
            self.jobs.push(Job {
                kind: T::KIND,
                label,
                steps: Vec::new(),
                needs,
                gates: Vec::new(),
                is_gate: false,
                seconds: task.seconds(),
                megabytes: task.megabytes(),
                heavy: T::HEAVY,
                wanted: true,
                rank: usize::MAX,
                identity: T::IDENTITY,
                parameters,
                work: Box::new(move |context| super::storable::to_json(&task.run(context)?)),
            });
            JobId(self.jobs.len() - 1)
        });
        let steps = &mut self.jobs[id.0].steps;
        if !steps.iter().any(|known| known == step) {
            steps.push(step.to_owned());
        }
        Ok(Input::Job(id))
    }

    /// Holds `job` back until all its gates have ended, and leaves it undone if they all stop. A
    /// gate that stops is reported at once. No gate may itself wait for `job`.
    pub fn gate(&mut self, job: JobId, gates: &[JobId]) {
        for &gate in gates {
            self.jobs[gate.0].is_gate = true;
            self.jobs[job.0].gates.push(gate);
        }
    }

    /// Gives a `rank` to the jobs of a step and to all that they wait for, unless they have a lower
    /// one. It returns the step's own jobs.
    pub fn hasten(&mut self, step: &str, rank: usize) -> Vec<JobId> {
        let is_of_step = |id: &JobId| self.jobs[id.0].steps.iter().any(|own| own == step);
        let own: Vec<JobId> = (0..self.jobs.len()).map(JobId).filter(is_of_step).collect();
        let mut left = own.clone();
        while let Some(id) = left.pop() {
            let job = &mut self.jobs[id.0];
            if rank < job.rank {
                job.rank = rank;
                left.extend(job.awaited());
            }
        }
        own
    }

    /// Refuses a plan that would grow too large, before any time goes into adding its jobs.
    pub fn reserve(&self, more: usize) -> Result<()> {
        let jobs = self.jobs.len() + more;
        if jobs > MAX_JOBS {
            return Err(bad_input!(
                "the plan would have {jobs} jobs or more, and the limit is {MAX_JOBS}; split the \
                 experiment"
            ));
        }
        Ok(())
    }

    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// Keeps to the jobs of the steps that `wanted` picks, and to what they need.
    pub fn want_only(&mut self, wanted: impl Fn(&str) -> bool) {
        for job in &mut self.jobs {
            job.wanted = job.steps.iter().any(|step| wanted(step));
        }
        // A job comes after those that it needs, so one pass from the end reaches them all.
        for id in (0..self.jobs.len()).rev() {
            if self.jobs[id].wanted {
                for need in self.jobs[id].needs.clone() {
                    self.jobs[need.0].wanted = true;
                }
            }
        }
    }
}
