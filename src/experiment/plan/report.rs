//! Runs a plan, and writes its report.

use super::contents::Placed;
use super::{Plan, provenance, tally};
use crate::engine::{self, Content, Context, Executor, Graph, Resources, Results, Task};
use crate::error::{Error, ErrorKind, Result, unsuitable};
use crate::report::scorecard::Scorecard;
use crate::report::{self, Exhibit, Report, ReportEntry, Table, figure};
use crate::words;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::Path;

pub struct Summary {
    /// How many jobs there were, and what became of them.
    pub tally: String,
    /// The scorecard in one line.
    pub headline: Option<String>,
    /// The first table of the steps that were to run.
    pub opening: Option<Table>,
    /// What the report's fonts lack, and what was kept of the user's.
    pub notices: Vec<String>,
    /// Of the jobs that stopped, and of whatever a tool's absence left out.
    pub errors: Vec<Error>,
}

/// Makes a PNG and a PDF of a figure. It is slow enough to be worth caching.
#[derive(Serialize)]
struct Convert {
    /// It stands for the SVG, which may hold megabytes of pictures.
    digest: String,
    #[serde(skip)]
    svg: String,
}

impl Task for Convert {
    const KIND: &str = "figure";
    type Output = Vec<Content>;

    fn seconds(&self) -> f64 {
        0.3
    }

    fn run(&self, context: &Context) -> Result<Vec<Content>> {
        figure::convert::png_and_pdf(&self.svg)?
            .iter()
            .map(|bytes| context.keep_bytes(bytes))
            .collect()
    }
}

impl Plan<'_> {
    pub fn run(mut self, folder: &Path, pictures: bool, executor: Executor) -> Result<Summary> {
        report::check_destination(folder, &Report::PAGES)?;
        let resources = &self.planner.settings.resources;
        let announcements = self.hasten_early_tables();
        let graph = std::mem::take(&mut self.planner.graph);
        let results = engine::run_announcing(graph, resources, executor, announcements)?;
        let mut report = self.report(&results, pictures)?;

        let mut contents = BTreeMap::new();
        let conversions = add_conversions(&mut report, resources, &mut contents)?;
        contents.extend(report.files()?);
        let runs = [&results, &conversions];
        let provenance = provenance::of(&self.planner, runs)?;
        contents.insert(report::PROVENANCE.to_owned(), provenance);
        let mut notices = report.notices_of_fonts(&contents);
        notices.extend(report::write(folder, &contents, report.keys())?);

        let errors = errors_behind(&report, &results);
        let is_wanted = |placed: &Placed| {
            let step = placed.spec.show.split('.').next().unwrap_or_default();
            self.only.is_empty() || self.only.iter().any(|name| name == step)
        };
        let mut entries = self.entries.iter().zip(report.entries);
        let opening = entries.find_map(|(placed, entry)| match entry.exhibit {
            Exhibit::Table(table) if is_wanted(placed) => table.ok(),
            _ => None,
        });
        Ok(Summary {
            tally: tally::sentence(runs),
            headline: report.scorecard.as_ref().map(Scorecard::headline),
            opening,
            notices,
            errors,
        })
    }

    fn report(&self, results: &Results, pictures: bool) -> Result<Report> {
        let entries = self
            .entries
            .iter()
            .map(|placed| self.entry(placed, results, pictures));
        let steps = self.planner.steps.keys();
        let jobs = steps.map(|step| tally::job_lines(step, results));
        Ok(Report {
            title: self.planner.experiment.title().to_owned(),
            notices: self.notices(),
            entries: entries.collect::<Result<_>>()?,
            scorecard: self.scorecard(results)?,
            jobs: jobs.collect(),
        })
    }

    fn entry(&self, placed: &Placed, results: &Results, pictures: bool) -> Result<ReportEntry> {
        let spec = &placed.spec;
        let shown = self.view(&spec.show)?;
        let exhibit = match shown.view.exhibit(results) {
            Exhibit::Figure(Ok(figure)) if !pictures && !figure.pictures.is_empty() => {
                Exhibit::Figure(Err(unsuitable!("left out by --no-pictures")))
            }
            exhibit => exhibit,
        };
        let caption = match &spec.caption {
            Some(caption) => caption.clone(),
            None => words::capitalised(&format!("{}: {}", shown.step_name, shown.view_name)),
        };
        Ok(ReportEntry {
            id: placed.id.clone(),
            number: placed.number.clone(),
            section: spec.section.clone(),
            caption,
            fold: spec.fold,
            step: shown.step_name.to_owned(),
            view: spec.show.clone(),
            exhibit,
        })
    }
}

/// Adds each figure's PNG and PDF to `contents`, and gives the run that made them. A figure that
/// cannot be converted becomes a gap in the report.
fn add_conversions<'a>(
    report: &mut Report,
    resources: &'a Resources,
    contents: &mut BTreeMap<String, Vec<u8>>,
) -> Result<Results<'a>> {
    let mut graph = Graph::default();
    let mut jobs = Vec::new();
    for entry in &mut report.entries {
        if let Exhibit::Figure(Ok(figure)) = &entry.exhibit {
            let task = Convert {
                digest: blake3::hash(figure.svg.as_bytes()).to_string(),
                svg: figure.svg.clone(),
            };
            let job = graph.add("report", entry.id.clone(), task, &[])?;
            jobs.push((entry, job));
        }
    }
    let results = engine::run(graph, resources, Executor::Local)?;
    let read = |files: Vec<Content>| -> Result<Vec<Vec<u8>>> {
        files
            .iter()
            .map(|file| resources.cache.read(file))
            .collect()
    };
    for (entry, job) in jobs {
        match results.get(&job).and_then(read) {
            Ok(files) => {
                let names = ["png", "pdf"].map(|form| format!("figures/{}.{form}", entry.id));
                contents.extend(names.into_iter().zip(files));
            }
            Err(error) => entry.exhibit = Exhibit::Figure(Err(error)),
        }
    }
    Ok(results)
}

/// The errors of the jobs that stopped, and the reasons for the report's other gaps.
fn errors_behind(report: &Report, results: &Results) -> Vec<Error> {
    let mut errors = Vec::new();
    for (job, error) in results.errors() {
        errors.push(error.clone().within(job.title()));
    }
    let of_jobs = errors.len();
    for entry in &report.entries {
        let faults = match &entry.exhibit {
            Exhibit::Table(Ok(table)) => table.faults.iter().collect(),
            Exhibit::Table(Err(error)) | Exhibit::Figure(Err(error)) => vec![error],
            Exhibit::Figure(Ok(_)) => Vec::new(),
        };
        for fault in faults {
            // Each figure that fails is named, even if another has failed in the same way.
            let is_figure = matches!(entry.exhibit, Exhibit::Figure(_));
            let known = if is_figure && fault.kind != ErrorKind::Unsuitable {
                &errors[..of_jobs]
            } else {
                &errors[..]
            };
            if !fault.is_among(known) {
                errors.push(fault.clone().within(&entry.id));
            }
        }
    }
    errors
}
