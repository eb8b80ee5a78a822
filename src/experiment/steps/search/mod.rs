//! The paper's greedy search. What it finds can be named, and taken by later steps.

mod jobs;
mod views;

use super::command_line::CommandLine;
use super::found::{self, PromisedMatrix};
use crate::engine::Input;
use crate::error::{Result, bad_input};
use crate::experiment::{Planner, Spec, Step};
use crate::merit::Rho;
use crate::search::{self, Alphabet, Effort, SearchOptions};
use crate::yaml::Scalar;
use jobs::{DeriveFound, Greedy, PickFound};
use schemars::JsonSchema;
use serde::Deserialize;
use views::{AlphabetSearch, Planned};

/// The greedy search for the least angles to the rows of the exact transform.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SearchSpec {
    pub over: Vec<Over>,
    /// 8 by default.
    pub size: Option<usize>,
    /// Searches the exact rows of equal magnitudes too, which are otherwise fixed.
    #[serde(default)]
    pub free: bool,
    /// Derives a fast algorithm for each matrix found.
    #[serde(default)]
    pub cost: bool,
    /// How many times the usual work to do above 8 points, where not every row order can be
    /// covered.
    #[serde(default)]
    pub effort: Effort,
    /// The correlation of neighbouring samples: 0.95 by default.
    #[serde(default)]
    pub rho: Rho,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Over {
    /// Signs are implied.
    pub alphabet: Vec<Scalar>,
    /// For the matrices found, best first. A name in the catalogue is for that matrix
    /// alone, and brings its label and factors.
    #[serde(default)]
    pub names: Vec<String>,
}

impl Spec for SearchSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let exact = planner.exact();
        let size = self.size.unwrap_or(exact.size());
        search::check_size(size)?;
        if self.over.is_empty() {
            return Err(bad_input!("`over` has no alphabet"));
        }
        found::check_distinct(self.over.iter().flat_map(|over| &over.names))?;

        let catalogue = planner.catalogue.all()?;
        let mut searches = Vec::new();
        for over in &self.over {
            searches.push(self.plan_one(planner, over, size)?);
        }
        let named = searches.iter().flat_map(|search| &search.named);
        let subjects = named.map(|named| named.subject.clone()).collect();
        Step::over(Planned {
            approximates: exact.in_yaml(size, self.rho)?,
            exact,
            rho: self.rho,
            searches,
            catalogue,
        })
        .table("table", Planned::with_matrices)
        .table("brief", Planned::brief)
        .table("summary", Planned::summary)
        .figure("trail", Planned::trail)
        .files(Planned::files)
        .offering(subjects)
    }
}

impl SearchSpec {
    fn plan_one(&self, planner: &mut Planner, over: &Over, size: usize) -> Result<AlphabetSearch> {
        let alphabet = Alphabet::from_texts(&over.alphabet)?;
        let title = Alphabet::describe(&over.alphabet);
        let vectors = alphabet.space_size(size);
        let greedy = Greedy {
            exact: planner.exact().matrix(size, self.rho)?,
            alphabet,
            options: SearchOptions {
                free: self.free,
                effort: self.effort,
                rho: self.rho,
            },
        };
        let outcome = planner.add(&title, greedy)?;

        let mut named = Vec::new();
        for (place, name) in over.names.iter().enumerate() {
            let outcome = outcome.clone();
            let picked = planner.add(name, PickFound { outcome, place })?;
            named.push(PromisedMatrix::new(planner, name.clone(), size, picked)?);
        }
        let costs = if self.cost {
            let outcome = outcome.clone();
            planner.add(&title, DeriveFound { outcome })?
        } else {
            Input::Given(Vec::new())
        };
        let command = CommandLine::new("search")
            .alphabet(&over.alphabet)
            .space(planner, self.size, self.rho, self.effort)
            .switch("free", self.free);
        Ok(AlphabetSearch {
            alphabet: title,
            command: command.text(),
            vectors,
            named,
            outcome,
            costs,
        })
    }
}
