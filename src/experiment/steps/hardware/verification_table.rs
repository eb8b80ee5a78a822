//! The table of checks: a row for each core's simulation, and one for its proof.

use super::Planned;
use crate::engine::Results;
use crate::error::Result;
use crate::experiment::Subject;
use crate::hardware::{MAX_PROVEN_SIZE, Simulated, provable_matrix};
use crate::report::{Basis, Cell, Column, Table, TableBuilder, reason};

const CHECK: Column = Column::text("check", "Check").key();
const LATENCY: Column = Column::integer("latency", "Latency");
const PASSED: Column = Column::flag("passed", "Passed");
const RANDOM: Column = Column::integer("random_vectors", "Random vectors");
const EXTREME: Column = Column::integer("extreme_vectors", "Extreme vectors");

struct CheckRow<'a> {
    subject: &'a Subject,
    check: &'static str,
    latency: Option<usize>,
    origin: Option<&'static str>,
}

/// A check that fails is an error, and so is none of these.
enum CheckResult {
    Simulated(Simulated),
    Proven,
    /// The core is beyond the reach of the proof, for this reason.
    NotProvable(String),
}

impl CheckResult {
    fn vectors(&self) -> Option<&Simulated> {
        match self {
            Self::Simulated(vectors) => Some(vectors),
            _ => None,
        }
    }

    fn why_not_run(&self) -> Option<&String> {
        match self {
            Self::NotProvable(why) => Some(why),
            _ => None,
        }
    }
}

impl Planned {
    pub(super) fn verification_table(&self, results: &Results) -> Result<Table> {
        let mut rows = Vec::new();
        for design in &self.designs {
            let row = |check| CheckRow {
                subject: &design.subject,
                check,
                latency: results.get(&design.core).ok().map(|core| core.latency),
                origin: design.origin(results),
            };
            let simulated = design.simulation.clone().and_then(|job| results.get(&job));
            rows.push((row("simulation"), simulated.map(CheckResult::Simulated)));
            if let Some(proof) = &design.proof {
                let proven = proof.clone().and_then(|job| results.get(&job));
                let result =
                    proven.and_then(|_| match provable_matrix(&results.get(&design.core)?) {
                        Ok(_) => Ok(CheckResult::Proven),
                        Err(limit) => Ok(CheckResult::NotProvable(reason(&limit))),
                    });
                rows.push((row("proof"), result));
            }
        }
        let mut basis = Basis::about(&self.about).note(format!(
            "Both checks are against the plain matrix product. The proof covers every input, for \
             1-D cores of up to {MAX_PROVEN_SIZE} points."
        ));
        let mut cores = self
            .designs
            .iter()
            .filter_map(|design| results.get(&design.core).ok());
        if cores.any(|core| core.computes.form().rounded) {
            basis =
                basis.note("A core that rounds is checked against its steps, taken one by one.");
        }
        basis.notices = self.origin_notices(results);
        TableBuilder::new(&rows)
            .given(Subject::NAME, |row| row.subject.cell())
            .given(CHECK, |row| row.check)
            .given(LATENCY, |row| row.latency)
            .result(PASSED, |result| {
                result
                    .why_not_run()
                    .map_or(true.into(), |_| Cell::Gap("not run"))
            })
            .result(RANDOM, |passed| Some(passed.vectors()?.random))
            .result(EXTREME, |passed| Some(passed.vectors()?.extreme))
            .given(self.origin_column(), |row| row.origin)
            .notes(CheckResult::why_not_run)
            .finish(basis)
    }
}
