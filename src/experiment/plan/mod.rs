//! A plan is an experiment that has been checked from end to end, with nothing run yet.

mod contents;
mod early;
mod outline;
mod provenance;
mod report;
mod scoring;
mod tally;

use super::step::View;
use super::{Experiment, Planner, Settings, Step, steps};
use crate::error::{Error, Result, bad_input};
use crate::report::scorecard::Published;
use crate::video::source;
use crate::yaml::Document;
use contents::Placed;
use early::EarlyTable;
pub use report::Summary;

pub struct Plan<'a> {
    planner: Planner<'a>,
    entries: Vec<Placed>,
    early: Vec<EarlyTable>,
    published: Option<(Document, Published)>,
    /// The steps that are to run. It is empty if all are.
    only: Vec<String>,
}

/// What `step.view` refers to.
struct NamedView<'a> {
    step_name: &'a str,
    view_name: &'a str,
    step: &'a Step,
    view: &'a View,
}

impl<'a> Plan<'a> {
    pub fn new(experiment: &'a Experiment, settings: &'a Settings) -> Result<Self> {
        let document = &experiment.document;
        let file = &experiment.file;
        if file.steps.is_empty() {
            return Err(document.place(&["steps"], bad_input!("the experiment has no steps")));
        }
        let mut planner = Planner::new(experiment, settings);
        let published =
            read_published(experiment).map_err(|error| document.place(&["published"], error))?;
        if let Some((_, published)) = &published {
            planner.tables_of_costs = published.tables_of_costs().cloned().collect();
        }
        plan_every_step(&mut planner, experiment)?;
        // A step is planned when it is first needed, but is shown in the file's order.
        planner
            .steps
            .sort_by_cached_key(|name, _| file.steps.get_index_of(name));
        // A set that no step uses is checked too.
        for name in file.transforms.keys() {
            planner.referred_to(std::slice::from_ref(name))?;
        }
        let mut plan = Self {
            planner,
            entries: Vec::new(),
            early: Vec::new(),
            published,
            only: Vec::new(),
        };
        plan.place_entries()?;
        plan.check_room()?;
        plan.early = plan.find_early_tables()?;
        plan.rehearse_scoring()?;
        Ok(plan)
    }

    /// `text` is `step.view`.
    fn view<'s>(&'s self, text: &'s str) -> Result<NamedView<'s>> {
        let steps = &self.planner.steps;
        let Some((step_name, view_name)) = text.split_once('.') else {
            return Err(bad_input!("`{text}` is not of the form step.view").about(text));
        };
        let Some(step) = steps.get(step_name) else {
            return Err(Error::unknown("step", step_name, steps.keys()).about(text));
        };
        let view = step.view(view_name).map_err(|error| error.about(text))?;
        Ok(NamedView {
            step_name,
            view_name,
            step,
            view,
        })
    }

    fn check_room(&self) -> Result<()> {
        let mut views = Vec::new();
        for placed in &self.entries {
            let shown = self.view(&placed.spec.show)?;
            views.push((shown.step, shown.view_name));
        }
        Step::check_room(views, &self.planner.settings.resources)
    }

    /// Keeps to these steps and what they need. The others' results are taken from the cache if it
    /// has them.
    pub fn keep_only(&mut self, steps: &[String]) -> Result<()> {
        for name in steps {
            self.planner
                .step(name)
                .map_err(|error| error.within("--only"))?;
        }
        self.only = steps.to_vec();
        let drawn_on = steps
            .iter()
            .flat_map(|name| &self.planner.steps[name].draws_on);
        let steps: Vec<String> = steps.iter().chain(drawn_on).cloned().collect();
        self.planner
            .graph
            .want_only(|step| steps.iter().any(|name| name == step));
        Ok(())
    }

    pub fn notices(&self) -> Vec<String> {
        self.planner.notices.iter().cloned().collect()
    }
}

fn read_published(experiment: &Experiment) -> Result<Option<(Document, Published)>> {
    let Some(name) = &experiment.file.published else {
        return Ok(None);
    };
    let document = experiment.document_beside(name)?;
    let published: Published = document.read()?;
    Ok(Some((document, published)))
}

/// FFmpeg's libraries take as long to load as all the other steps take to plan, so they are loaded
/// meanwhile.
fn plan_every_step(planner: &mut Planner, experiment: &Experiment) -> Result<()> {
    let names = || experiment.file.steps.keys();
    let reads_clips = |name: &String| steps::reads_clips(&experiment.document, &["steps", name]);
    std::thread::scope(|scope| {
        if names().any(reads_clips) {
            scope.spawn(source::library_version);
        }
        names().try_for_each(|name| planner.step(name).map(drop))
    })
}
