//! Chooses one fast algorithm for a transform, to count, draw or build.

use super::{Algorithm, AlgorithmOrigin, Algorithms, CodeForm, Cost, ShiftCount};
use crate::words;
use serde::{Deserialize, Serialize};
use std::fmt;

/// Which fast algorithm to draw or build.
#[derive(
    Clone, Copy, Default, PartialEq, Serialize, Deserialize, schemars::JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Preference {
    /// The one that `cost` counts: fewest additions, then shifts, then depth
    #[default]
    Cheapest,
    /// The hand factorisation, where there is one
    Hand,
    /// Of the front and what an author wrote, the core with the fewest adder and register bits
    Smallest,
}

/// What an algorithm may not exceed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct CostLimits {
    pub shifts: Option<usize>,
    pub depth: Option<usize>,
}

impl CostLimits {
    pub fn are_set(self) -> bool {
        self != Self::default()
    }

    pub fn allow(self, cost: Cost) -> bool {
        self.shifts.is_none_or(|most| cost.shifts <= most)
            && self.depth.is_none_or(|most| cost.depth <= most)
    }

    /// The members of a front that are within them, if there are any.
    pub fn members_of(self, front: &[Algorithm]) -> Result<Vec<&Algorithm>, BeyondLimits> {
        let within: Vec<&Algorithm> = front
            .iter()
            .filter(|member| self.allow(member.cost))
            .collect();
        if !within.is_empty() {
            return Ok(within);
        }
        let costs = || front.iter().map(|member| member.cost);
        let nearest = [
            self.shifts
                .and_then(|_| costs().min_by_key(|cost| (cost.shifts, cost.depth))),
            self.depth
                .and_then(|_| costs().min_by_key(|cost| (cost.depth, cost.shifts))),
        ];
        let mut nearest: Vec<Cost> = nearest.into_iter().flatten().collect();
        nearest.dedup();
        Err(BeyondLimits::NoneFound {
            limits: self,
            nearest,
        })
    }
}

/// As in `at most 2 shifts and a depth of at most 4`.
impl fmt::Display for CostLimits {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let shifts = self
            .shifts
            .map(|most| format!("at most {}", words::count(most, "shift")));
        let depth = self.depth.map(|most| format!("a depth of at most {most}"));
        formatter.write_str(&words::join(shifts.into_iter().chain(depth), " and "))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum BeyondLimits {
    #[error(
        "no algorithm was found with {limits}; the nearest has {}; `dctlab cost --front` lists all",
        words::join(.nearest.iter().map(in_words), ", or ")
    )]
    NoneFound {
        limits: CostLimits,
        nearest: Vec<Cost>,
    },
    #[error("{what} has {}, where the limit is {limits}{way_out}", in_words(.cost))]
    AsWritten {
        what: &'static str,
        limits: CostLimits,
        cost: Cost,
        way_out: String,
    },
}

fn in_words(cost: &Cost) -> String {
    format!(
        "{} at depth {}",
        words::count(cost.shifts, "shift"),
        cost.depth
    )
}

#[derive(Clone, Copy, Serialize)]
pub struct AlgorithmChoice {
    pub preference: Preference,
    pub limits: CostLimits,
    pub form: CodeForm,
    /// Of the inputs, in bits, on which the size of a core depends.
    pub width: u32,
}

impl AlgorithmChoice {
    /// If not, the search for alternatives can be spared. Steps define their transform, so they
    /// give way to another algorithm only if the smallest is asked for.
    pub fn needs_alternatives(self, has_steps: bool) -> bool {
        self.preference == Preference::Smallest || (self.limits.are_set() && !has_steps)
    }

    /// `alternatives` are those of `algorithms`, and may be empty if they are not needed. The limit
    /// on shifts holds as `count` counts them.
    pub fn make(
        self,
        algorithms: &Algorithms,
        alternatives: &[Algorithm],
        count: ShiftCount,
    ) -> Result<Algorithm, BeyondLimits> {
        if let Some(written) = algorithms.as_authored()
            && self.insists_on(&written)
        {
            return self.if_within_limits(written, count);
        }
        // A limit that the usual algorithm meets changes nothing.
        let usual = algorithms.cheapest().counted(count);
        if self.preference != Preference::Smallest && self.limits.allow(usual.cost) {
            return Ok(usual);
        }

        let front = algorithms.front(alternatives, count);
        let mut members = self.limits.members_of(&front)?;
        // What an author wrote may be beaten in its counts, and still have the smallest core.
        let written = algorithms.as_authored().map(|one| one.counted(count));
        if self.preference == Preference::Smallest {
            members.extend(written.iter().filter(|one| self.limits.allow(one.cost)));
            members.sort_by_cached_key(|member| member.datapath.bits(self.width));
        }
        Ok(self.at_its_own_scale(members[0]))
    }

    fn insists_on(self, written: &Algorithm) -> bool {
        match self.preference {
            Preference::Hand => true,
            Preference::Cheapest => written.origin == AlgorithmOrigin::Steps,
            Preference::Smallest => false,
        }
    }

    fn if_within_limits(
        self,
        written: Algorithm,
        count: ShiftCount,
    ) -> Result<Algorithm, BeyondLimits> {
        let as_written = written.cost;
        let algorithm = written.counted(count);
        if self.limits.allow(algorithm.cost) {
            return Ok(algorithm);
        }

        let are_steps = algorithm.origin == AlgorithmOrigin::Steps;
        let mut way_out = String::new();
        if self.limits.allow(as_written) {
            way_out = format!(
                "; `dctlab cost` counts {} as they are written, but exact code takes more to keep \
                 to integers",
                words::count(as_written.shifts, "shift")
            );
            if are_steps {
                way_out += "; `--rounded` shifts as the steps do";
            }
        } else if are_steps && !self.form.rounded {
            way_out += "; `--algorithm smallest` also tries circuits derived from its matrix";
        }
        Err(BeyondLimits::AsWritten {
            what: if are_steps {
                "the circuit of its steps"
            } else {
                "the hand factorisation"
            },
            limits: self.limits,
            cost: algorithm.cost,
            way_out,
        })
    }

    /// The front leaves out the shifts that only scale a whole row. They are put back, so that the
    /// code computes the matrix as it was given, unless that would break the limit on shifts.
    fn at_its_own_scale(self, member: &Algorithm) -> Algorithm {
        match member.datapath.with_rows_restored() {
            Some(restored) if self.limits.allow(restored.cost()) => Algorithm::derived(restored),
            _ => member.clone(),
        }
    }
}
