//! The planner collects the jobs of an experiment's steps, and all else that the steps share.
//!
//! A step is planned when it is first needed, which may be in the midst of another that takes
//! transforms from it. So steps can be written in any order.

use super::data::Data;
use super::{Exact, Experiment, Settings, Step, Subject, steps};
use crate::catalogue::Catalogue;
use crate::engine::{Content, Graph, Input, JobId, Task};
use crate::error::{Error, Result, bad_input};
use crate::report::figure::plot::Style;
use indexmap::{IndexMap, IndexSet};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// Of sets and steps that take from one another.
const MAX_CHAIN: usize = 100;

/// One step takes transforms from another.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct StepEdge {
    pub giver: String,
    pub taker: String,
}

pub struct Planner<'a> {
    pub settings: &'a Settings,
    pub(super) experiment: &'a Experiment,
    pub(super) catalogue: Catalogue,
    pub graph: Graph,
    pub(super) steps: IndexMap<String, Step>,
    pub(super) edges: IndexSet<StepEdge>,
    /// For the top of the report and the terminal.
    pub notices: IndexSet<String>,
    /// The labels of transforms that have a name of the catalogue, but another matrix.
    pub(super) namesakes: BTreeSet<String>,
    /// The tables, as `step.view`, in which the scorecard looks for a cost that a paper prints.
    pub(super) tables_of_costs: BTreeSet<String>,
    /// The versions of the outside tools in use, for the provenance.
    pub(super) tools: BTreeSet<String>,
    /// The files that results are measured on, for the provenance.
    pub(super) data: BTreeSet<PathBuf>,
    /// Those that have been looked for already, by the text that named them.
    pub(super) data_sets: BTreeMap<String, Data>,
    /// What the current step, or the command, says that its transforms approximate.
    pub(super) approximates: Option<Exact>,
    /// The steps and sets being resolved, outermost first.
    pub(super) stack: Vec<String>,
    /// The members of each set, by its name and that of the step that asked.
    pub(super) sets: BTreeMap<(String, String), Vec<Subject>>,
    /// The names that have a colour, in the order of the palette.
    styles: IndexSet<String>,
}

impl<'a> Planner<'a> {
    pub fn new(experiment: &'a Experiment, settings: &'a Settings) -> Self {
        Self {
            settings,
            experiment,
            catalogue: experiment.catalogue(),
            graph: Graph::default(),
            steps: IndexMap::new(),
            edges: IndexSet::new(),
            notices: IndexSet::new(),
            namesakes: BTreeSet::new(),
            tables_of_costs: BTreeSet::new(),
            tools: BTreeSet::new(),
            data: BTreeSet::new(),
            data_sets: BTreeMap::new(),
            approximates: None,
            stack: Vec::new(),
            sets: BTreeMap::new(),
            styles: IndexSet::new(),
        }
    }

    /// The name of the step that is being planned. It is empty if there is none.
    pub(super) fn current_step(&self) -> String {
        self.stack
            .iter()
            .rfind(|name| self.experiment.file.steps.contains_key(*name))
            .cloned()
            .unwrap_or_default()
    }

    pub(super) fn add<T: Task>(&mut self, label: &str, task: T) -> Result<Input<T::Output>> {
        self.add_after(label, task, &[])
    }

    pub(super) fn add_after<T: Task>(
        &mut self,
        label: &str,
        task: T,
        after: &[JobId],
    ) -> Result<Input<T::Output>> {
        self.graph
            .add(&self.current_step(), label.to_owned(), task, after)
    }

    /// A path as the experiment's file gives it.
    pub(super) fn path(&self, path: impl AsRef<Path>) -> PathBuf {
        self.experiment.base.join(path)
    }

    /// A file that results are measured on.
    pub(super) fn input(&mut self, path: &Path) -> Content {
        self.data.insert(path.to_owned());
        Content::File(path.to_owned())
    }

    /// The same in every figure.
    pub(super) fn style(&mut self, subject: &Subject) -> Style {
        if subject.is_dct() && subject.size == 8 {
            Style(None)
        } else {
            self.coloured_style(&subject.name)
        }
    }

    pub(super) fn coloured_style(&mut self, name: &str) -> Style {
        let (index, _) = self.styles.insert_full(name.to_owned());
        Style(Some(index))
    }

    /// Resolves the step or set `name` by `work`, unless that would go round in a circle.
    pub(super) fn within<T>(
        &mut self,
        name: &str,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if let Some(start) = self.stack.iter().position(|open| open == name) {
            return Err(bad_input!(
                "there is a cycle: {} → {name}",
                self.stack[start..].join(" → ")
            )
            .about(name));
        }
        if self.stack.len() == MAX_CHAIN {
            return Err(bad_input!(
                "at most {MAX_CHAIN} sets and steps may take from one another in a chain"
            )
            .about(name));
        }
        self.stack.push(name.to_owned());
        let outcome = work(self);
        self.stack.pop();
        outcome
    }

    /// Plans the step, if it has not been planned yet.
    pub(super) fn step(&mut self, name: &str) -> Result<&Step> {
        let experiment = self.experiment;
        if !experiment.file.steps.contains_key(name) {
            return Err(Error::unknown("step", name, experiment.file.steps.keys()));
        }
        if !self.steps.contains_key(name) {
            let path = ["steps", name];
            let of_the_taker = self.approximates.take();
            let step = self.within(name, |planner| {
                steps::plan(&experiment.document, &path, planner)
                    .map_err(|error| experiment.document.place(&path, error))
            })?;
            self.approximates = of_the_taker;
            self.steps.insert(name.to_owned(), step);
        }
        Ok(&self.steps[name])
    }

    pub(super) fn notify(&mut self, notices: &[String]) {
        self.notices.extend(notices.iter().cloned());
    }
}
