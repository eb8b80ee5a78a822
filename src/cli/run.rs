//! The commands that take a whole experiment: `run`, `compare` and `graph`, and `work`, by which a
//! node of a cluster does a part of one.

use super::evaluate::ExactFlag;
use super::options::Options;
use super::output::{self, SUCCESS};
use crate::engine::{Executor, slurm};
use crate::error::{ErrorKind, Result, bad_input};
use crate::experiment::{Experiment, Plan, Summary, steps};
use crate::words::say;
use crate::yaml::Document;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
pub struct RunCommand {
    /// A name from `dctlab list experiments`, or a YAML file
    #[arg(default_value = "paper")]
    experiment: String,
    /// Run only these steps and what they need; the others come from the cache, or are not run
    #[arg(long, value_name = "STEP", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    report: Reporting,
}

#[derive(clap::Args)]
pub struct CompareCommand {
    #[arg(value_name = "T", required = true)]
    transforms: Vec<String>,
    #[command(flatten)]
    exact: ExactFlag,
    /// Run only these stages: standing, matrices, merit, cost, trade-offs, diagram, images, still,
    /// jpeg, video or fpga
    #[arg(long, value_name = "STEP", value_delimiter = ',')]
    only: Vec<String>,
    #[command(flatten)]
    report: Reporting,
}

#[derive(clap::Args)]
struct Reporting {
    /// The report's folder [default: reports/ and the experiment's name]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Say what would run, and for how long
    #[arg(long)]
    dry_run: bool,
    /// Download missing data sets
    #[arg(long)]
    fetch: bool,
    /// Leave out the figures that show the data's own pictures, which may not be yours to share
    #[arg(long)]
    no_pictures: bool,
    /// Where encodes, simulations and synthesis run
    #[arg(long, default_value = "local")]
    executor: ExecutorKind,
    /// A YAML file of Slurm settings, in place of the experiment's own
    #[arg(long, value_name = "FILE")]
    slurm: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ExecutorKind {
    Local,
    Slurm,
}

#[derive(clap::Args)]
pub struct WorkCommand {
    order: PathBuf,
    #[arg(long)]
    latency: u64,
}

impl WorkCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let latency = Duration::from_secs(self.latency);
        slurm::work(&self.order, latency, &options.resources()?, steps::add_job)?;
        Ok(SUCCESS)
    }
}

#[derive(clap::Args)]
pub struct GraphCommand {
    #[arg(default_value = "paper")]
    experiment: String,
    /// Print it for Graphviz
    #[arg(long)]
    dot: bool,
}

impl RunCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let experiment = Experiment::open(&self.experiment)?;
        self.report
            .run(&experiment, &self.only, Printout::Headline, options)
    }
}

impl CompareCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let experiment = Experiment::comparing(self.transforms, self.exact.approximates)?;
        self.report
            .run(&experiment, &self.only, Printout::OpeningTable, options)
    }
}

/// What goes to standard output once the report is written.
#[derive(Clone, Copy, PartialEq)]
enum Printout {
    /// The scorecard in one line, and where the report is.
    Headline,
    /// The report's first table. The headline then goes to standard error.
    OpeningTable,
}

impl Reporting {
    fn run(
        &self,
        experiment: &Experiment,
        only: &[String],
        printout: Printout,
        options: &Options,
    ) -> Result<u8> {
        let slurm_file: Option<slurm::SlurmOptions> = match &self.slurm {
            Some(path) => Some(Document::open(path)?.read()?),
            None => None,
        };
        let executor = self.executor(slurm_file.as_ref(), experiment, options)?;
        let settings = options.settings(self.fetch && !self.dry_run)?;

        let mut plan = Plan::new(experiment, &settings)?;
        if !only.is_empty() {
            plan.keep_only(only)?;
        }
        for notice in plan.notices() {
            say!("{notice}");
        }
        if self.dry_run {
            output::print(&plan.dry_run()?, options.format)?;
            return Ok(SUCCESS);
        }

        let usual_folder = || Path::new("reports").join(&experiment.name);
        let folder = self.out.clone().unwrap_or_else(usual_folder);
        let summary = plan.run(&folder, !self.no_pictures, executor)?;
        output::report_damage(&settings.resources.cache);
        print_summary(summary, &folder, printout, options)
    }

    fn executor<'a>(
        &self,
        slurm_file: Option<&'a slurm::SlurmOptions>,
        experiment: &'a Experiment,
        options: &Options,
    ) -> Result<Executor<'a>> {
        match self.executor {
            ExecutorKind::Local if slurm_file.is_some() => {
                Err(bad_input!("--slurm goes with --executor slurm"))
            }
            ExecutorKind::Local => Ok(Executor::Local),
            ExecutorKind::Slurm if options.no_cache => Err(bad_input!(
                "--executor slurm needs a cache that the nodes share"
            )),
            ExecutorKind::Slurm => Ok(Executor::Slurm(slurm_file.unwrap_or(experiment.slurm()))),
        }
    }
}

/// Gives the exit status.
fn print_summary(
    summary: Summary,
    folder: &Path,
    printout: Printout,
    options: &Options,
) -> Result<u8> {
    // What is not run is said, and marked in the report, but is no failure of the experiment.
    let (not_run, failures): (Vec<_>, Vec<_>) = summary
        .errors
        .into_iter()
        .partition(|error| error.kind == ErrorKind::Unsuitable);
    output::report_errors(&not_run);
    let status = output::report_errors(&failures);
    for notice in &summary.notices {
        say!("{notice}");
    }
    say!("{}", summary.tally);

    let mut closing = format!("The report is {}", folder.join("index.html").display());
    if let Some(headline) = summary.headline {
        closing = format!("{headline}\n{closing}");
    }
    match summary.opening {
        Some(table) if printout == Printout::OpeningTable => {
            output::print(&table, options.format)?;
            say!("{closing}");
        }
        _ => output::write(&format!("{closing}\n"))?,
    }
    Ok(status)
}

impl GraphCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let experiment = Experiment::open(&self.experiment)?;
        let settings = options.settings(false)?;
        let plan = Plan::new(&experiment, &settings)?;
        if self.dot {
            output::write(&plan.dot())?;
        } else {
            output::print(&plan.graph()?, options.format)?;
        }
        Ok(SUCCESS)
    }
}
