//! A step: what it asks of the engine, and the tables and figures that it makes of the results.

use super::{Planner, Subject};
use crate::engine::{Content, Resources, Results};
use crate::error::{Error, Result, bad_input};
use crate::report::{Exhibit, Figure, Table};
use crate::{panics, words};
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Roughly, at the peak: a row's result, its cells and its text.
const BYTES_IN_A_ROW: usize = 500;

/// A step as an experiment's file or the command line describes it.
pub trait Spec: DeserializeOwned + JsonSchema {
    /// Checks it, and adds its jobs.
    fn plan(self, planner: &mut Planner) -> Result<Step>;
}

pub type Draw<T> = Rc<dyn Fn(&Results) -> Result<T>>;

type NamedFiles = Vec<(String, Saved)>;

/// A file for `--save`.
pub enum Saved {
    Stored(Content),
    /// The YAML of a transform. It never replaces another.
    Transform(String),
}

pub enum View {
    Table(Draw<Table>),
    Figure(Draw<Figure>),
}

impl View {
    /// What the report calls it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Table(_) => "table",
            Self::Figure(_) => "figure",
        }
    }

    /// Draws it.
    pub fn exhibit(&self, results: &Results) -> Exhibit {
        match self {
            Self::Table(draw) => Exhibit::Table(draw(results)),
            Self::Figure(draw) => Exhibit::Figure(draw(results)),
        }
    }
}

#[derive(Default)]
pub struct Step {
    pub views: IndexMap<&'static str, View>,
    /// The rows of each table that may have very many.
    pub(super) heights: BTreeMap<&'static str, usize>,
    /// The transforms that other steps may take from it.
    pub(super) subjects: Vec<Subject>,
    /// The steps whose tables it shows.
    pub draws_on: Vec<String>,
    /// Files that its jobs left, with names for them.
    pub files: Option<Draw<NamedFiles>>,
}

impl Step {
    /// `state` holds the handles of the step's jobs, and each view is one of its methods.
    pub(super) fn over<State: 'static>(state: State) -> StepBuilder<State> {
        StepBuilder {
            state: Rc::new(state),
            step: Self::default(),
        }
    }

    pub fn view(&self, name: &str) -> Result<&View> {
        self.views
            .get(name)
            .ok_or_else(|| Error::unknown("view", name, self.views.keys()))
    }

    /// Refuses to draw these views of these steps together, if their rows would not fit in memory.
    pub fn check_room<'a>(
        views: impl IntoIterator<Item = (&'a Self, &'a str)>,
        resources: &Resources,
    ) -> Result<()> {
        let height = |(step, name): (&Self, &'a str)| Some((name, *step.heights.get(name)?));
        let (names, heights): (Vec<&str>, Vec<usize>) =
            views.into_iter().filter_map(height).unzip();
        let rows: usize = heights.iter().sum();
        let what = format!(
            "the {rows} rows of `{}`",
            words::distinct(names).join("` and `")
        );
        let way_out = "show only other views, give fewer images or transforms";
        resources.check_room(&what, rows * BYTES_IN_A_ROW, way_out)
    }

    pub fn table(&self, name: &str, results: &Results) -> Result<Table> {
        self.table_view(name)?(results)
    }

    pub fn table_view(&self, name: &str) -> Result<Draw<Table>> {
        match self.view(name)? {
            View::Table(draw) => Ok(draw.clone()),
            View::Figure(_) => Err(bad_input!("`{name}` is a figure, not a table").about(name)),
        }
    }
}

pub(super) struct StepBuilder<State> {
    state: Rc<State>,
    step: Step,
}

impl<State: 'static> StepBuilder<State> {
    /// A view that panics fails alone, and the rest of the report is still drawn.
    fn bind<T: 'static>(&self, draw: fn(&State, &Results) -> Result<T>) -> Draw<T> {
        let state = self.state.clone();
        Rc::new(move |results| panics::catch(|| draw(&state, results))?)
    }

    pub fn table(
        mut self,
        name: &'static str,
        draw: fn(&State, &Results) -> Result<Table>,
    ) -> Self {
        self.step.views.insert(name, View::Table(self.bind(draw)));
        self
    }

    /// A table whose rows are a product of the step's lists, and so may be too many for memory.
    pub fn long_table(
        mut self,
        name: &'static str,
        height: usize,
        draw: fn(&State, &Results) -> Result<Table>,
    ) -> Self {
        self.step.heights.insert(name, height);
        self.table(name, draw)
    }

    pub fn figure(
        mut self,
        name: &'static str,
        draw: fn(&State, &Results) -> Result<Figure>,
    ) -> Self {
        self.step.views.insert(name, View::Figure(self.bind(draw)));
        self
    }

    pub fn files(mut self, list: fn(&State, &Results) -> Result<NamedFiles>) -> Self {
        self.step.files = Some(self.bind(list));
        self
    }

    pub fn offering(self, subjects: Vec<Subject>) -> Result<Step> {
        Ok(Step {
            subjects,
            ..self.step
        })
    }
}
