//! What a report was made from and with. It is the one file of a report that differs from run to
//! run.

use crate::engine::Results;
use crate::error::Result;
use crate::experiment::Planner;
use crate::{files, report};
use serde::Serialize;
use std::collections::BTreeSet;

#[derive(Serialize)]
struct Provenance<'a> {
    version: u32,
    dctlab: &'static str,
    code: &'static str,
    tools: &'a BTreeSet<String>,
    data: Vec<Checksum>,
    jobs: Vec<JobProvenance<'a>>,
}

#[derive(Serialize)]
struct Checksum {
    file: String,
    blake3: String,
}

#[derive(Serialize)]
struct JobProvenance<'a> {
    kind: &'static str,
    label: &'a str,
    steps: &'a [String],
    key: Option<&'a str>,
    /// `None` unless this run computed it.
    seconds: Option<f64>,
}

/// The bytes of `provenance.json`.
pub fn of(planner: &Planner, runs: [&Results; 2]) -> Result<Vec<u8>> {
    let mut data = Vec::new();
    for path in &planner.data {
        data.push(Checksum {
            file: files::name(path),
            blake3: planner.settings.resources.cache.digest(path)?,
        });
    }
    let mut jobs = Vec::new();
    for (job, outcome) in runs.iter().flat_map(|run| run.jobs()) {
        jobs.push(JobProvenance {
            kind: job.kind,
            label: &job.label,
            steps: &job.steps,
            key: outcome.key.as_deref(),
            seconds: outcome.seconds,
        });
    }
    let provenance = Provenance {
        version: 1,
        dctlab: env!("CARGO_PKG_VERSION"),
        code: env!("DCTLAB_CODE"),
        tools: &planner.tools,
        data,
        jobs,
    };
    Ok(report::sealed(&provenance).into_bytes())
}
