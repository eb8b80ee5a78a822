//! The commands that run one step, and print one of its tables.

mod algorithm;
mod bd;
mod coding;
mod hardware;
mod matrix;

use super::options::Options;
use super::output;
use crate::engine::{self, Results};
use crate::error::{Error, ErrorKind, Result, bad_input};
use crate::experiment::{Experiment, Planner, Saved, Spec, Step};
use crate::files;
use crate::report::Table;
use crate::words::{self, say};
pub use bd::BdCommand;
pub use coding::{ImagesCommand, JpegCommand, VideoCommand};
pub use hardware::{EmitCommand, SynthCommand, VerifyCommand};
pub use matrix::{CostCommand, FrontierCommand, MetricsCommand, SearchCommand};
use std::path::Path;

fn evaluate(spec: impl Spec, view: &str, options: &Options) -> Result<u8> {
    evaluate_and_save(spec, view, None, options)
}

fn evaluate_and_save(
    spec: impl Spec,
    view: &str,
    save: Option<&Path>,
    options: &Options,
) -> Result<u8> {
    ExactFlag::default().evaluate(spec, view, save, options)
}

#[derive(Default, clap::Args)]
pub struct ExactFlag {
    /// Judge against this transform in place of the DCT: dst-vii, dct-viii, dht, dtt, klt, or any
    /// matrix
    #[arg(long, value_name = "T")]
    pub approximates: Option<String>,
}

impl ExactFlag {
    /// Here each row was asked for, so one that is not run changes the exit status.
    fn evaluate(
        &self,
        spec: impl Spec,
        view: &str,
        save: Option<&Path>,
        options: &Options,
    ) -> Result<u8> {
        let experiment = Experiment::empty()?;
        let settings = options.settings(false)?;
        let mut planner = Planner::new(&experiment, &settings);
        planner
            .judge_against(self.approximates.as_deref())
            .map_err(|error| error.within("--approximates"))?;
        let step = spec.plan(&mut planner)?;
        Step::check_room([(&step, view)], &settings.resources)?;
        let results = engine::run(planner.graph, &settings.resources, engine::Executor::Local)?;
        output::report_damage(results.cache);
        let table = step.table(view, &results)?;
        output::print(&table, options.format)?;
        for notice in &planner.notices {
            if !table.basis.notices.contains(notice) {
                say!("{notice}");
            }
        }

        if let Some(folder) = save
            && let Some(list_files) = &step.files
        {
            save_all(folder, &list_files(&results)?, &results)?;
        }
        Ok(output::report_errors(&errors_behind(&table, &results)))
    }
}

/// The errors of the jobs that failed, and the reasons for the table's other gaps.
fn errors_behind(table: &Table, results: &Results) -> Vec<Error> {
    let mut errors = Vec::new();
    for (job, error) in results.errors() {
        if error.kind != ErrorKind::Unsuitable {
            errors.push(error.clone().within(job.title()));
        }
    }
    for fault in &table.faults {
        if !fault.is_among(&errors) {
            errors.push(fault.clone());
        }
    }
    errors
}

/// Nothing is written unless all of them can be.
fn save_all(folder: &Path, found: &[(String, Saved)], results: &Results) -> Result<()> {
    if let Some(name) = words::repeated(found.iter().map(|(name, _)| name)) {
        return Err(bad_input!(
            "--save: two files would be called {name}; rename a transform"
        ));
    }
    for (name, saved) in found {
        let path = folder.join(name);
        if let Saved::Transform(text) = saved
            && let Ok(present) = std::fs::read(&path)
            && !is_same_transform(&String::from_utf8_lossy(&present), text)
        {
            return Err(bad_input!(
                "--save: {} holds another transform; give another folder",
                path.display()
            ));
        }
    }
    for (name, saved) in found {
        let path = folder.join(name);
        match saved {
            Saved::Stored(content) => {
                if let Some(kept) = files::write_keeping(&path, &results.cache.read(content)?)? {
                    say!("{kept}");
                }
            }
            Saved::Transform(text) => files::write(&path, text)?,
        }
    }
    Ok(())
}

/// Two commands may find one transform, so the line that names the command does not count.
fn is_same_transform(one: &str, other: &str) -> bool {
    let counts = |line: &&str| !line.starts_with("source: \"dctlab ");
    one.lines().filter(counts).eq(other.lines().filter(counts))
}
