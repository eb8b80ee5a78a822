//! The kinds of step. A new one is a file here and a line in [`KINDS`].

pub mod columns;
mod command_line;
mod correlation;
pub mod cost;
mod diagram;
mod entrant;
mod found;
pub mod frontier;
pub mod hardware;
mod image_input;
pub mod images;
pub mod jpeg;
mod matrices;
pub mod mean_deltas;
pub mod merit;
mod rate_model;
mod scatter;
pub mod search;
mod space;
mod standing;
mod stills;
pub mod video;

use super::{Planner, Spec, Step, Subject};
use crate::engine::{Graph, Input, Results, Task};
use crate::error::{Error, Result, bad_input, failed};
use crate::report::{Basis, reason};
use crate::yaml::Document;
use crate::{panics, words};
use itertools::Itertools;
use schemars::{Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

struct StepKind {
    name: &'static str,
    plan: fn(&Document, &[&str], &mut Planner) -> Result<Step>,
    schema: fn(&mut SchemaGenerator) -> Schema,
}

const fn kind<S: Spec>(name: &'static str) -> StepKind {
    StepKind {
        name,
        plan: |document, path, planner| {
            document
                .read_at::<S>(path, &["kind", "approximates"])?
                .plan(planner)
        },
        schema: S::json_schema,
    }
}

const KINDS: [StepKind; 15] = [
    kind::<correlation::CorrelationSpec>("correlation"),
    kind::<cost::CostSpec>("cost"),
    kind::<diagram::DiagramSpec>("diagram"),
    kind::<frontier::FrontierSpec>("frontier"),
    kind::<hardware::HardwareSpec>("hardware"),
    kind::<images::ImagesSpec>("images"),
    kind::<jpeg::JpegSpec>("jpeg"),
    kind::<matrices::MatricesSpec>("matrices"),
    kind::<merit::MeritSpec>("merit"),
    kind::<scatter::ScatterSpec>("scatter"),
    kind::<search::SearchSpec>("search"),
    kind::<space::SpaceSpec>("space"),
    kind::<standing::StandingSpec>("standing"),
    kind::<stills::StillsSpec>("stills"),
    kind::<video::VideoSpec>("video"),
];

const WITHOUT_TRANSFORMS: [&str; 3] = ["correlation", "scatter", "space"];

/// What a step of any kind may say.
#[derive(Deserialize)]
struct CommonKeys {
    kind: String,
    approximates: Option<String>,
}

/// Whether the step at `path` will need FFmpeg's libraries to be planned.
pub fn reads_clips(document: &Document, path: &[&str]) -> bool {
    let keys = document.read_at::<CommonKeys>(path, &[]);
    keys.is_ok_and(|keys| keys.kind == "video")
}

/// Plans the step at `path`.
pub fn plan(document: &Document, path: &[&str], planner: &mut Planner) -> Result<Step> {
    let CommonKeys {
        kind: name,
        approximates,
    } = document.read_at(path, &[])?;
    let Some(kind) = KINDS.iter().find(|kind| kind.name == name) else {
        return Err(Error::unknown(
            "kind of step",
            &name,
            KINDS.map(|kind| kind.name),
        ));
    };
    if approximates.is_some() && WITHOUT_TRANSFORMS.contains(&kind.name) {
        return Err(bad_input!(
            "a {name} step has no transforms, so `approximates` has no effect"
        ));
    }
    planner.judge_against(approximates.as_deref())?;
    panics::catch(|| (kind.plan)(document, path, planner))?
}

/// A kind of job that a node of a cluster can be sent.
struct HeavyKind {
    name: &'static str,
    add: fn(&mut Graph, String, Value) -> Result<()>,
}

const fn heavy<T: Task + DeserializeOwned>() -> HeavyKind {
    HeavyKind {
        name: T::KIND,
        add: |graph, label, parameters| {
            let task: T = serde_json::from_value(parameters)
                .map_err(|error| failed!("the order cannot be read: {error}"))?;
            graph.add("", label, task, &[])?;
            Ok(())
        },
    }
}

/// Adds a heavy job that has been sent to this node.
pub fn add_job(graph: &mut Graph, kind: &str, label: String, parameters: Value) -> Result<()> {
    use hardware::jobs::{Implement, ProveCore, Route, Simulate, Synthesise};
    let kinds = [
        heavy::<video::jobs::Encode>(),
        heavy::<Simulate>(),
        heavy::<ProveCore>(),
        heavy::<Synthesise>(),
        heavy::<Route>(),
        heavy::<Implement>(),
    ];
    match kinds.iter().find(|known| known.name == kind) {
        Some(known) => (known.add)(graph, label, parameters),
        None => Err(failed!("a node cannot run a {kind} job")),
    }
}

/// Of an experiment's `steps`.
pub fn schema(generator: &mut SchemaGenerator) -> Schema {
    let kinds = KINDS.map(|kind| {
        let mut schema = (kind.schema)(generator).to_value();
        schema["properties"]["kind"] = json!({ "const": kind.name });
        if !WITHOUT_TRANSFORMS.contains(&kind.name) {
            let description = "What its transforms are judged against, in place of the DCT or of \
                               what their files say.";
            schema["properties"]["approximates"] =
                json!({ "type": "string", "description": description });
        }
        schema
    });
    json_schema!({
        "type": "object",
        "additionalProperties": { "required": ["kind"], "oneOf": kinds },
    })
}

/// A caption's sentence for losses that are measured on transforms of steps. Their cores are often
/// built to round, and those lose more.
const STEPS_ARE_EXACT: &str =
    " A transform of lifting steps is measured as their exact product, which does not round.";

/// Says so, if any of the subjects has steps.
fn of_exact_products(mut basis: Basis, subjects: &[Subject]) -> Basis {
    if subjects.iter().any(|subject| subject.lifting.is_some()) {
        basis.about += STEPS_ARE_EXACT;
    }
    basis
}

/// The results of all the jobs, or the reason why one is missing.
fn all<T: Clone + DeserializeOwned>(results: &Results, jobs: &[Input<T>]) -> Result<Vec<T>> {
    jobs.iter().map(|job| results.get(job)).collect()
}

/// The rows of a result that has one value for each key. If there is no result, each key gets a row
/// with the reason.
fn spread<Key, Value>(
    keys: impl IntoIterator<Item = Key>,
    values: Result<impl IntoIterator<Item = Value>>,
) -> Vec<(Key, Result<Value>)> {
    let keys = keys.into_iter();
    match values {
        Ok(values) => keys.zip_eq(values.into_iter().map(Ok)).collect(),
        Err(error) => keys.map(|key| (key, Err(error.clone()))).collect(),
    }
}

/// The results that there are, with a note for each of the others. With none, the first reason why.
fn available<'a, T>(
    results: impl IntoIterator<Item = (&'a str, Result<T>)>,
    basis: &mut Basis,
) -> Result<Vec<T>> {
    let mut found = Vec::new();
    let mut first = None;
    for (label, result) in results {
        match result {
            Ok(value) => found.push(value),
            Err(error) => {
                basis.notes.push(format!("{label}: {}.", reason(&error)));
                first.get_or_insert(error);
            }
        }
    }
    basis.notes = words::distinct(std::mem::take(&mut basis.notes));
    match first {
        Some(error) if found.is_empty() => Err(error),
        _ => Ok(found),
    }
}
