//! The command line.
//!
//! [`arguments`] lists the commands, and [`options`] has the flags that all of them take. Each
//! command is a struct of its own arguments, whose `run` does the work and gives the exit status.

mod arguments;
mod cache;
mod data;
mod diff;
mod doctor;
mod evaluate;
mod list;
mod manual;
mod options;
mod output;
mod project;
mod run;

use crate::error::Result;

use crate::{interrupt, panics, tool};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use std::process::ExitCode;
use std::time::Duration;

/// Runs `dctlab` with this process's arguments.
///
/// The status is 0 for success, 1 for a failed job or a difference found, and 2 for bad input.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    interrupt::listen(tool::kill_all);
    if let Some(seconds) = arguments.options.timeout {
        tool::limit_all(Duration::from_secs(seconds));
    }
    let format = arguments.options.format;
    let outcome = panics::catch(|| dispatch(arguments)).unwrap_or_else(|bug| Err(bug.into()));
    if interrupt::requested() {
        interrupt::say_so();
        return ExitCode::from(interrupt::STATUS);
    }
    if outcome.is_ok() {
        output::warn_if_unused(format);
    }
    let status = outcome.unwrap_or_else(|error| output::report_errors(&[error]));
    ExitCode::from(status)
}

/// Gives the exit status.
fn dispatch(Arguments { command, options }: Arguments) -> Result<u8> {
    let options = options.without_empty_paths();
    match command {
        Command::Run(run) => run.run(&options),
        Command::Compare(compare) => compare.run(&options),
        Command::Graph(graph) => graph.run(&options),
        Command::Metrics(metrics) => metrics.run(&options),
        Command::Search(search) => search.run(&options),
        Command::Frontier(frontier) => frontier.run(&options),
        Command::Jpeg(jpeg) => jpeg.run(&options),
        Command::Cost(cost) => cost.run(&options),
        Command::Emit(emit) => emit.run(&options),
        Command::Images(images) => images.run(&options),
        Command::Video(video) => video.run(&options),
        Command::Bd(bd) => bd.run(&options),
        Command::Synth(synth) => synth.run(&options),
        Command::Verify(verify) => verify.run(&options),
        Command::Diff(diff) => diff.run(&options),
        Command::Init(init) => init.run(),
        Command::Schema(schema) => schema.run(),
        Command::Completions(completions) => completions.run(Arguments::command()),
        Command::Man(man) => man.run(Arguments::command()),
        Command::List(list) => list.run(&options),
        Command::Doctor => doctor::run(&options),
        Command::Data(data) => data.run(&options),
        Command::Cache(cache) => cache.run(&options),
        Command::Work(work) => work.run(&options),
    }
}
