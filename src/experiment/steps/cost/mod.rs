//! Fast algorithms and what they cost.

mod cited;
mod jobs;
mod views;

use crate::circuit::{AlgorithmChoice, CodeForm, CostLimits, Preference, USUAL_WIDTH};
use crate::error::{Result, bad_input};
use crate::experiment::{Planner, Spec, Step};
use cited::Citation;
pub use jobs::{Chosen, SizeCheck, algorithms, check_rounding};
use schemars::JsonSchema;
use serde::Deserialize;
use views::{Counted, Planned};

/// The additions and shifts of each transform's fast algorithm.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CostSpec {
    #[serde(default)]
    pub transforms: Vec<String>,
    /// Rows taken from the literature, to be listed first and marked as cited.
    pub cited: Option<Citation>,
    /// Adds the table `front`, of every algorithm that no other beats in additions, shifts and
    /// depth.
    #[serde(default)]
    pub front: bool,
    #[serde(default)]
    pub algorithm: Preference,
    /// Takes only an algorithm with at most this many shifts.
    pub max_shifts: Option<usize>,
    /// Takes only an algorithm with at most this many additions on its longest path.
    pub max_depth: Option<usize>,
    /// Takes the inverse transform: an integer U such that T·U is diagonal.
    #[serde(default)]
    pub inverse: bool,
    /// Takes the integer-to-integer form of each transform that is given as steps.
    #[serde(default)]
    pub rounded: bool,
}

impl Spec for CostSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let cited = match &self.cited {
            Some(citation) => citation.read(planner)?,
            None => Vec::new(),
        };
        let subjects = planner.subjects(&self.transforms)?;
        if subjects.is_empty() && cited.is_empty() {
            return Err(bad_input!("give `transforms` or `cited`"));
        }
        let choice = AlgorithmChoice {
            preference: self.algorithm,
            limits: CostLimits {
                shifts: self.max_shifts,
                depth: self.max_depth,
            },
            form: CodeForm {
                inverse: self.inverse,
                rounded: self.rounded,
            },
            width: USUAL_WIDTH,
        };
        check_rounding(planner, &subjects, choice.form)?;
        // Any algorithm may reach a printed cost, and not only the one that the table shows.
        let own_table = format!("{}.table", planner.current_step());
        let has_front = self.front || planner.tables_of_costs.contains(&own_table);
        let mut counted = Vec::new();
        for subject in &subjects {
            let chosen = Chosen::new(planner, subject, choice)?.counted_as_written();
            let alternatives = if has_front {
                Some(jobs::alternatives(planner, subject, choice.form)?)
            } else {
                None
            };
            counted.push(Counted {
                subject: subject.clone(),
                chosen,
                alternatives,
            });
        }

        let mut step = Step::over(Planned {
            cited,
            counted,
            choice,
        })
        .table("table", Planned::table)
        .table("direct", Planned::direct);
        if has_front {
            step = step.table("front", Planned::front);
        }
        step.offering(subjects)
    }
}

/// What a caption says of the algorithms that were chosen.
pub(super) fn describe(choice: AlgorithmChoice) -> String {
    let preference = match choice.preference {
        Preference::Cheapest => {
            "Each has the fewest additions found, which may take more stages than another \
             algorithm."
        }
        Preference::Hand => "Each follows its hand factorisation, where it has one.",
        Preference::Smallest => {
            "Each is the algorithm whose core has the fewest adder and register bits."
        }
    };
    let mut sentences: Vec<String> = describe_form(choice.form).into_iter().collect();
    sentences.push(preference.to_owned());
    if choice.limits.are_set() {
        sentences.push(format!("Only those with {} are taken.", choice.limits));
    }
    sentences.join(" ")
}

/// What a caption says of any form but the forward, exact one.
fn describe_form(form: CodeForm) -> Option<String> {
    let inverse = form.inverse.then_some("These are the inverse transforms.");
    let rounded = form.rounded.then_some(
        "Those that are given as steps round at each lifting step, and the others are exact.",
    );
    let sentences: Vec<&str> = inverse.into_iter().chain(rounded).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}
