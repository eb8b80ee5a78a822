//! Runs each job once its needs are met: by rank, and then those at the head of the longest chains.
//!
//! A panic in a job fails that job. One in the schedule itself ends the run, which would otherwise
//! wait for a job that nothing is left to finish.

mod settle;

use super::cache::Stored;
use super::graph::Job;
use super::memory::Budget;
use super::outcome::Outcome;
use super::progress::Progress;
use super::slurm::{Cluster, Order};
use super::{Context, Executor, Graph, JobId, Resources, Results, State, lock};
use crate::error::{Error, ErrorKind, Result};
use crate::interrupt;
use crate::panics::{self, Panicked};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, OnceLock};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

/// How often the cluster, the announcements and the progress get a turn.
const TICK: Duration = Duration::from_millis(50);
/// How long jobs have to end after an interruption. Outside tools have been killed by then, so one
/// that is left is only computing, and has nothing to tidy.
const GRACE: Duration = Duration::from_millis(500);

/// Something to print as soon as some jobs have ended, while the others go on.
pub struct Announcement {
    pub after: Vec<JobId>,
    pub text: Box<dyn Fn(&Results) -> String>,
}

pub fn run<'a>(graph: Graph, resources: &'a Resources, executor: Executor) -> Result<Results<'a>> {
    run_announcing(graph, resources, executor, Vec::new())
}

pub fn run_announcing<'a>(
    graph: Graph,
    resources: &'a Resources,
    executor: Executor,
    announcements: Vec<Announcement>,
) -> Result<Results<'a>> {
    let cache = &resources.cache;
    let _guard = interrupt::Guard::new();
    let mut cluster = if let Executor::Slurm(options) = executor {
        Some(Cluster::connect(options, cache)?)
    } else {
        None
    };
    let outcomes: Vec<OnceLock<Outcome>> = graph.jobs.iter().map(|_| OnceLock::new()).collect();
    let context = Context {
        cache,
        outcomes: &outcomes,
    };
    let schedule = Schedule::new(&graph.jobs, context, resources, executor);
    rayon::in_place_scope(|scope| {
        let is_free = |&id: &usize| graph.jobs[id].awaited().next().is_none();
        let free = (0..graph.jobs.len()).filter(is_free);
        schedule.release(free.collect(), scope);
        schedule.guard(|| schedule.attend(cluster.as_mut(), announcements, scope));
    });
    if let Some(panicked) = schedule.into_breakdown() {
        return Err(panicked.into());
    }
    interrupt::check()?;
    let outcomes = outcomes
        .into_iter()
        .map(|outcome| outcome.into_inner().expect("every job is reached"))
        .collect();
    Ok(Results {
        cache,
        graph,
        outcomes,
    })
}

struct Schedule<'a> {
    jobs: &'a [Job],
    context: Context<'a>,
    executor: Executor<'a>,
    memory: Budget,
    dependants: Vec<Vec<usize>>,
    /// Estimated seconds from a job's start to the end of the longest chain after it.
    chains: Vec<f64>,
    /// How many jobs each one still waits for.
    unmet: Vec<AtomicUsize>,
    unfinished: AtomicUsize,
    ready: Mutex<BinaryHeap<Urgency>>,
    /// The thread that started the run. It is woken when the last job ends.
    attendant: Thread,
    /// For the cluster.
    orders: Mutex<Vec<Order>>,
    progress: Mutex<Progress>,
    /// The first panic that belonged to no job.
    breakdown: OnceLock<Panicked>,
}

/// Of two jobs that are ready, the greater goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Urgency {
    rank: Reverse<usize>,
    chain_milliseconds: u64,
    id: Reverse<usize>,
}

fn outcome(stored: Result<Stored>, key: String, started: Option<Instant>) -> Outcome {
    let state = match stored {
        Ok(Stored::Done(value)) => State::Done(value),
        Ok(Stored::Refused(reason)) => State::Stopped(Error::new(ErrorKind::Unsuitable, reason)),
        Err(error) => State::Stopped(error),
    };
    Outcome {
        state,
        key: Some(key),
        seconds: started.map(|start| start.elapsed().as_secs_f64()),
    }
}

impl<'a> Schedule<'a> {
    fn new(
        jobs: &'a [Job],
        context: Context<'a>,
        resources: &Resources,
        executor: Executor<'a>,
    ) -> Self {
        let mut dependants = vec![Vec::new(); jobs.len()];
        let mut chains = vec![0.0f64; jobs.len()];
        for (id, job) in jobs.iter().enumerate().rev() {
            chains[id] += job.seconds;
            for need in job.awaited() {
                dependants[need.0].push(id);
                chains[need.0] = chains[need.0].max(chains[id]);
            }
        }
        Self {
            jobs,
            context,
            executor,
            memory: Budget::new(resources.megabytes),
            dependants,
            chains,
            unmet: jobs
                .iter()
                .map(|job| job.awaited().count().into())
                .collect(),
            unfinished: jobs.len().into(),
            ready: Mutex::default(),
            attendant: thread::current(),
            orders: Mutex::default(),
            progress: Mutex::new(Progress::new(jobs, resources.threads)),
            breakdown: OnceLock::new(),
        }
    }

    /// Does a piece of the schedule's own work.
    fn guard(&self, work: impl FnOnce()) {
        if let Err(panicked) = panics::catch(work) {
            self.breakdown.get_or_init(|| panicked);
        }
    }

    fn into_breakdown(self) -> Option<Panicked> {
        self.breakdown.into_inner()
    }

    /// Until the last job has ended, this gives the cluster its turns, makes the announcements,
    /// shows that the run is alive, and sees that an interruption ends it.
    fn attend<'s>(
        &'s self,
        mut cluster: Option<&mut Cluster>,
        mut announcements: Vec<Announcement>,
        scope: &rayon::Scope<'s>,
    ) {
        let mut interrupted_at = None;
        while self.breakdown.get().is_none() {
            let is_over = self.unfinished.load(SeqCst) == 0;
            self.announce_what_is_due(&mut announcements);
            if is_over {
                return;
            }
            if interrupted_at.is_some_and(|at: Instant| at.elapsed() > GRACE) {
                self.abandon();
            }
            thread::park_timeout(TICK);

            // The cluster's jobs are cancelled in its turn, and the grace starts after that.
            let is_interrupted = interrupt::requested();
            if let Some(cluster) = &mut cluster {
                self.advance(cluster, scope);
            }
            if is_interrupted {
                interrupted_at.get_or_insert_with(Instant::now);
            } else {
                lock(&self.progress).show_life();
            }
        }
    }

    /// Ends the process without waiting for the jobs that still compute. The cache is written a
    /// whole file at a time, so it stays sound.
    fn abandon(&self) -> ! {
        lock(&self.progress).clear();
        self.context.cache.remove_what_this_run_made();
        interrupt::say_so();
        std::process::exit(interrupt::STATUS.into())
    }

    fn announce_what_is_due(&self, announcements: &mut Vec<Announcement>) {
        // An interruption ends every job, and leaves nothing worth saying.
        if interrupt::check().is_err() {
            return;
        }
        let has_ended = |id: &JobId| self.context.outcomes[id.0].get().is_some();
        for due in announcements.extract_if(.., |one| one.after.iter().all(has_ended)) {
            let text = (due.text)(&Results::so_far(&self.context));
            lock(&self.progress).say(&text);
        }
    }

    fn advance<'s>(&'s self, cluster: &mut Cluster, scope: &rayon::Scope<'s>) {
        let orders = std::mem::take(&mut *lock(&self.orders));
        for (order, stored) in cluster.advance(orders) {
            let outcome = outcome(stored, order.key, Some(order.given));
            self.finish(order.id, outcome, scope);
        }
    }

    /// Each job buys one turn, which goes to the best job that is ready by then.
    fn release<'s>(&'s self, ids: Vec<usize>, scope: &rayon::Scope<'s>) {
        lock(&self.ready).extend(ids.iter().map(|&id| Urgency {
            rank: Reverse(self.jobs[id].rank),
            chain_milliseconds: (1e3 * self.chains[id]) as u64,
            id: Reverse(id),
        }));
        for _ in ids {
            scope.spawn(|scope| self.guard(|| self.take_turn(scope)));
        }
    }

    fn take_turn<'s>(&'s self, scope: &rayon::Scope<'s>) {
        let best = lock(&self.ready).pop();
        let Reverse(id) = best.expect("there is a job for each turn").id;
        let settled = panics::catch(|| self.settle(id))
            .unwrap_or_else(|panicked| Err(settle::blame(&self.jobs[id], panicked)));
        match settled {
            Ok(None) => {}
            Ok(Some(outcome)) => self.finish(id, outcome, scope),
            Err(error) => self.finish(id, State::Stopped(error).into(), scope),
        }
    }

    fn finish<'s>(&'s self, id: usize, outcome: Outcome, scope: &rayon::Scope<'s>) {
        let outcome = self.context.outcomes[id].get_or_init(|| outcome);
        lock(&self.progress).finish(id, &self.jobs[id], outcome);
        let mut freed = Vec::new();
        for &dependant in &self.dependants[id] {
            let was_the_last_need = self.unmet[dependant].fetch_sub(1, SeqCst) == 1;
            if was_the_last_need {
                freed.push(dependant);
            }
        }
        self.release(freed, scope);
        if self.unfinished.fetch_sub(1, SeqCst) == 1 {
            self.attendant.unpark();
        }
    }
}
