//! Drawings of fast algorithms.

use super::cost::{self, Chosen};
use crate::circuit::{
    Algorithm, AlgorithmChoice, AlgorithmOrigin, CodeForm, CostLimits, Preference,
};
use crate::engine::Results;
use crate::error::Result;
use crate::experiment::{Planner, Spec, Step, Subject};
use crate::hardware::Width;
use crate::report::figure::flow;
use crate::report::{Basis, Figure};
use crate::words;
use schemars::JsonSchema;
use serde::Deserialize;

/// Signal-flow graphs and pipelined architectures.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct DiagramSpec {
    transforms: Vec<String>,
    /// The bits of each input in an architecture: 8 by default.
    #[serde(default)]
    width: Width,
    #[serde(default)]
    algorithm: Preference,
    /// Takes only an algorithm with at most this many shifts.
    max_shifts: Option<usize>,
    /// Takes only an algorithm with at most this many additions on its longest path.
    max_depth: Option<usize>,
    /// Takes the integer-to-integer form of each transform that is given as steps.
    #[serde(default)]
    rounded: bool,
}

struct Planned {
    drawn: Vec<(Subject, Chosen)>,
    choice: AlgorithmChoice,
}

impl Spec for DiagramSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let subjects = planner.some_subjects(&self.transforms)?;
        let choice = AlgorithmChoice {
            preference: self.algorithm,
            limits: CostLimits {
                shifts: self.max_shifts,
                depth: self.max_depth,
            },
            form: CodeForm {
                inverse: false,
                rounded: self.rounded,
            },
            width: self.width.bits(),
        };
        let mut drawn = Vec::new();
        for subject in &subjects {
            drawn.push((subject.clone(), Chosen::new(planner, subject, choice)?));
        }
        Step::over(Planned { drawn, choice })
            .figure("flow", Planned::flow)
            .figure("architecture", Planned::architecture)
            .offering(subjects)
    }
}

impl Planned {
    fn flow(&self, results: &Results) -> Result<Figure> {
        let about =
            "A dot adds, a dashed line negates, and a blue line multiplies by the factor on it.";
        self.draw(results, None, Basis::about(about))
    }

    fn architecture(&self, results: &Results) -> Result<Figure> {
        let bits = self.choice.width;
        let about = format!(
            "With {bits}-bit inputs. A box is a register of that many bits, a dashed line is \
             subtracted, and a blue line is shifted."
        );
        self.draw(results, Some(bits), Basis::about(about))
    }

    fn draw(&self, results: &Results, width: Option<u32>, basis: Basis) -> Result<Figure> {
        let mut basis = basis.note(cost::describe(self.choice));
        let circuits = self.drawn.iter().map(|(subject, chosen)| {
            let titled =
                |algorithm: Algorithm| (title(subject, chosen, &algorithm), algorithm.datapath);
            let titled = chosen.in_view(results).map(titled);
            (subject.label.as_str(), titled)
        });
        let circuits = super::available(circuits, &mut basis)?;
        Ok(Figure::new(flow::draw(&circuits, width), basis))
    }
}

fn title(subject: &Subject, chosen: &Chosen, algorithm: &Algorithm) -> String {
    let circuit = &algorithm.datapath;
    let additions = words::count(circuit.cost().additions, "addition");
    let shifts = words::count(circuit.cost().shifts, "shift");
    let mut parts = vec![format!("{}: {additions}, {shifts}", subject.label)];
    parts.extend(circuit.computes.scaling());
    parts.extend(circuit.computes.reduction());
    if chosen.may_replace_what_is_written(subject) && algorithm.origin == AlgorithmOrigin::Derived {
        parts.push("derived from its matrix".to_owned());
    }
    parts.join("; ")
}
