//! The jobs that find a transform's fast algorithms, for any step that needs one.

use crate::circuit::{
    self, Algorithm, AlgorithmChoice, Algorithms, Circuit, CodeForm, NoAlgorithm, Preference,
    ShiftCount,
};
use crate::engine::{Context, Input, Results, Task};
use crate::error::{Result, bad_input};
use crate::experiment::{Planner, Subject};
use crate::transform::lifting::Lifting;
use crate::transform::{Matrix, RationalMatrix};
use serde::Serialize;

/// The algorithm of a transform's steps, or else the derived one and that of its factors.
///
/// A transform that is not given as steps has nothing to round, and keeps its exact form.
pub fn algorithms(
    planner: &mut Planner,
    subject: &Subject,
    form: CodeForm,
) -> Result<Input<Algorithms>> {
    if let Some(lifting) = subject.lifting.clone() {
        return planner.add(&subject.name, FollowSteps { lifting, form });
    }
    let factorise = Factorise {
        matrix: subject.matrix.clone(),
        inverse: form.inverse,
        derived: derive(planner, subject, form)?,
        factors: subject.factors.clone(),
    };
    planner.add(&subject.name, factorise)
}

fn derive(planner: &mut Planner, subject: &Subject, form: CodeForm) -> Result<Input<Derived>> {
    let task = Derive {
        matrix: subject.matrix.clone(),
        inverse: form.inverse,
        size: subject.size,
    };
    planner.add(&subject.name, task)
}

/// The algorithms that are derived from its matrix, and trade additions against shifts and depth.
/// Rounded steps are no matrix, and so have none.
pub fn alternatives(
    planner: &mut Planner,
    subject: &Subject,
    form: CodeForm,
) -> Result<Input<Vec<Algorithm>>> {
    if form.rounded && subject.lifting.is_some() {
        return Ok(Input::Given(Vec::new()));
    }
    let task = FindAlternatives {
        matrix: subject.matrix.clone(),
        inverse: form.inverse,
        derived: derive(planner, subject, form)?,
        size: subject.size,
    };
    planner.add(&subject.name, task)
}

/// Refuses a command that asks for rounding and has nothing to round. An experiment may do so,
/// since its transforms may be a user's.
pub fn check_rounding(planner: &Planner, subjects: &[Subject], form: CodeForm) -> Result<()> {
    let has_steps = subjects.iter().any(|subject| subject.lifting.is_some());
    if form.rounded && !has_steps && planner.current_step().is_empty() {
        return Err(bad_input!(
            "--rounded is for a transform whose YAML gives butterflies and lifting `steps`, such \
             as bindct-l6"
        ));
    }
    Ok(())
}

/// One algorithm, which is chosen once the jobs that it rests on are done.
#[derive(Clone, Serialize)]
pub struct Chosen {
    pub algorithms: Input<Algorithms>,
    /// They are empty if the choice does not need them.
    alternatives: Input<Vec<Algorithm>>,
    pub choice: AlgorithmChoice,
    count: ShiftCount,
}

impl Chosen {
    /// To build or to draw. A limit on shifts holds for those that its code has.
    pub fn new(planner: &mut Planner, subject: &Subject, choice: AlgorithmChoice) -> Result<Self> {
        let algorithms = algorithms(planner, subject, choice.form)?;
        let alternatives = if choice.needs_alternatives(subject.lifting.is_some()) {
            alternatives(planner, subject, choice.form)?
        } else {
            Input::Given(Vec::new())
        };
        Ok(Self {
            algorithms,
            alternatives,
            choice,
            count: ShiftCount::InCode,
        })
    }

    /// To count, as the literature does.
    pub fn counted_as_written(self) -> Self {
        Self {
            count: ShiftCount::AsWritten,
            ..self
        }
    }

    /// Whether it may be a derived algorithm, where the user could expect factors or steps.
    pub fn may_replace_what_is_written(&self, subject: &Subject) -> bool {
        match self.choice.preference {
            Preference::Hand => true,
            Preference::Smallest => subject.lifting.is_some() && !self.choice.form.rounded,
            Preference::Cheapest => false,
        }
    }

    pub fn in_job(&self, context: &Context) -> Result<Algorithm> {
        let algorithms = context.get(&self.algorithms)?;
        let alternatives = context.get(&self.alternatives)?;
        Ok(self.choice.make(&algorithms, &alternatives, self.count)?)
    }

    pub fn in_view(&self, results: &Results) -> Result<Algorithm> {
        let algorithms = results.get(&self.algorithms)?;
        let alternatives = results.get(&self.alternatives)?;
        Ok(self.choice.make(&algorithms, &alternatives, self.count)?)
    }
}

/// The algorithm that a core is built from by default, beside the one with the smallest core.
pub struct SizeCheck {
    cheapest: Chosen,
    smallest: Chosen,
}

impl SizeCheck {
    /// There is nothing to check if the user has asked for another algorithm than the default.
    pub fn new(
        planner: &mut Planner,
        subject: &Subject,
        choice: AlgorithmChoice,
    ) -> Result<Option<Self>> {
        if choice.preference != Preference::Cheapest || subject.lifting.is_some() {
            return Ok(None);
        }
        let preference = Preference::Smallest;
        Ok(Some(Self {
            cheapest: Chosen::new(planner, subject, choice)?,
            smallest: Chosen::new(
                planner,
                subject,
                AlgorithmChoice {
                    preference,
                    ..choice
                },
            )?,
        }))
    }

    /// What to say if there is a smaller core.
    pub fn notice(&self, label: &str, results: &Results) -> Option<String> {
        let width = self.cheapest.choice.width;
        let own_bits = self.cheapest.in_view(results).ok()?.datapath.bits(width);
        let smallest = self.smallest.in_view(results).ok()?;
        let bits = smallest.datapath.bits(width);
        (bits < own_bits).then(|| {
            format!(
                "{label} has a smaller core, of {bits} adder and register bits against \
                 {own_bits}, with {} additions; `--algorithm smallest` builds it.",
                smallest.cost.additions
            )
        })
    }
}

#[derive(Serialize)]
struct FollowSteps {
    lifting: Input<Lifting>,
    form: CodeForm,
}

impl Task for FollowSteps {
    const KIND: &str = "algorithm";
    type Output = Algorithms;

    fn run(&self, context: &Context) -> Result<Algorithms> {
        Ok(Algorithms::of_steps(
            &context.get(&self.lifting)?,
            self.form,
        )?)
    }
}

/// A matrix that cannot be derived is no failure yet, since its factors may give an algorithm.
type Derived = Result<Circuit, NoAlgorithm>;

#[derive(Serialize)]
struct Derive {
    matrix: Input<Matrix>,
    inverse: bool,
    #[serde(skip)]
    size: usize,
}

impl Task for Derive {
    const KIND: &str = "derive";
    type Output = Derived;

    fn seconds(&self) -> f64 {
        f64::max(0.4, self.size.pow(2) as f64 / 1000.0)
    }

    fn run(&self, context: &Context) -> Result<Derived> {
        Ok(circuit::derive_for(
            &context.get(&self.matrix)?,
            self.inverse,
        ))
    }
}

/// A job of its own, so that a change to the factors does not derive the matrix again.
#[derive(Serialize)]
struct Factorise {
    matrix: Input<Matrix>,
    inverse: bool,
    derived: Input<Derived>,
    factors: Vec<RationalMatrix>,
}

impl Task for Factorise {
    const KIND: &str = "algorithm";
    type Output = Algorithms;

    fn run(&self, context: &Context) -> Result<Algorithms> {
        let matrix = context.get(&self.matrix)?;
        let derived = context.get(&self.derived)?;
        Ok(Algorithms::of_matrix(
            &matrix,
            derived,
            &self.factors,
            self.inverse,
        )?)
    }
}

#[derive(Serialize)]
struct FindAlternatives {
    matrix: Input<Matrix>,
    inverse: bool,
    derived: Input<Derived>,
    #[serde(skip)]
    size: usize,
}

impl Task for FindAlternatives {
    const KIND: &str = "front";
    type Output = Vec<Algorithm>;

    fn seconds(&self) -> f64 {
        f64::max(0.6, self.size.pow(2) as f64 / 300.0)
    }

    fn megabytes(&self) -> u64 {
        50 + self.size.pow(2) as u64 / 8
    }

    /// A matrix that cannot be derived has none, though its factors or its steps may be algorithms.
    fn run(&self, context: &Context) -> Result<Vec<Algorithm>> {
        let matrix = context.get(&self.matrix)?;
        let derived = context.get(&self.derived)?;
        let known = Algorithms::of_matrix(&matrix, derived, &[], self.inverse);
        Ok(known.map(|known| known.alternatives()).unwrap_or_default())
    }
}
