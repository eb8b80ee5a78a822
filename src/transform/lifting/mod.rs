//! A transform that is given by its structure: butterflies and lifting steps.
//!
//! The steps change N variables in place, which start as the inputs. A *butterfly* replaces two of
//! them by their sum and their difference. A *lifting step* adds a multiple of one to another.
//! Subtracting the same multiple undoes that, even if the multiple was rounded. So the inverse
//! takes as many additions, and a rounded form maps integers to integers without loss.

mod row;
mod text;

use super::{Dyadic, RationalMatrix};
use row::DyadicRow;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LiftingStep {
    /// Replaces the first by the sum of the two, and the second by the first less the second.
    Butterfly(usize, usize),
    Lift(Lift),
    Negate(usize),
}

/// target ← target + weight·source.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lift {
    pub target: usize,
    pub source: usize,
    pub weight: Dyadic,
    /// Whether it is target ← weight·source − target instead.
    pub subtracts_target: bool,
}

impl Lift {
    /// The step that undoes it.
    pub fn inverse(self) -> Self {
        let weight = self.weight.negated_if(!self.subtracts_target);
        Self { weight, ..self }
    }

    /// The product with the weight's magnitude is rounded down, and then gets the weight's sign.
    fn apply_rounded(self, values: &mut [i128]) {
        let Dyadic { whole, places } = self.weight;
        let product = (i128::from(whole.abs()) * values[self.source]) >> places;
        let own = if self.subtracts_target { -1 } else { 1 } * values[self.target];
        values[self.target] = own + i128::from(whole.signum()) * product;
    }
}

/// Where a coefficient is after the last step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outlet {
    pub variable: usize,
    pub negative: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lifting {
    pub size: usize,
    pub steps: Vec<LiftingStep>,
    /// One for each row, and no two with the same variable. A pruned transform has fewer than N.
    pub outputs: Vec<Outlet>,
}

impl LiftingStep {
    /// The same step on other variables.
    pub fn moved(self, place: impl Fn(usize) -> usize) -> Self {
        match self {
            Self::Butterfly(a, b) => Self::Butterfly(place(a), place(b)),
            Self::Negate(variable) => Self::Negate(place(variable)),
            Self::Lift(lift) => Self::Lift(Lift {
                target: place(lift.target),
                source: place(lift.source),
                ..lift
            }),
        }
    }
}

impl Lifting {
    /// The matrix that the steps multiply out to, with nothing rounded.
    pub fn product(&self) -> RationalMatrix {
        let unit = |variable| DyadicRow::unit(self.size, variable);
        // Each variable's weights on the inputs.
        let mut rows: Vec<DyadicRow> = (0..self.size).map(unit).collect();
        for &step in &self.steps {
            match step {
                LiftingStep::Butterfly(a, b) => {
                    let difference = rows[a].plus(Dyadic::ONE.negated_if(true), &rows[b]);
                    rows[a] = rows[a].plus(Dyadic::ONE, &rows[b]);
                    rows[b] = difference;
                }
                LiftingStep::Negate(variable) => rows[variable].negate(),
                LiftingStep::Lift(lift) => {
                    if lift.subtracts_target {
                        rows[lift.target].negate();
                    }
                    rows[lift.target] = rows[lift.target].plus(lift.weight, &rows[lift.source]);
                }
            }
        }
        RationalMatrix::from_fn(self.outputs.len(), self.size, |row, column| {
            let Outlet { variable, negative } = self.outputs[row];
            let entry = rows[variable].entry(column);
            if negative { -entry } else { entry }
        })
    }

    /// The integer-to-integer transform, step by step.
    pub fn forward_rounded(&self, inputs: &[i128]) -> Vec<i128> {
        let mut values = inputs.to_vec();
        for &step in &self.steps {
            match step {
                LiftingStep::Butterfly(a, b) => {
                    (values[a], values[b]) = (values[a] + values[b], values[a] - values[b]);
                }
                LiftingStep::Negate(variable) => values[variable] = -values[variable],
                LiftingStep::Lift(lift) => lift.apply_rounded(&mut values),
            }
        }
        let output = |outlet: &Outlet| outlet.sign() * values[outlet.variable];
        self.outputs.iter().map(output).collect()
    }

    /// Its inverse. A butterfly is undone by halving, which is exact on the forward transform's
    /// outputs, and rounds down on any others.
    pub fn inverse_rounded(&self, coefficients: &[i128]) -> Vec<i128> {
        let mut values = vec![0; self.size];
        for (outlet, coefficient) in self.outputs.iter().zip(coefficients) {
            values[outlet.variable] = outlet.sign() * coefficient;
        }
        for &step in self.steps.iter().rev() {
            match step {
                LiftingStep::Butterfly(a, b) => {
                    let sum = values[a] + values[b];
                    values[b] = (values[a] - values[b]) >> 1;
                    values[a] = sum >> 1;
                }
                LiftingStep::Negate(variable) => values[variable] = -values[variable],
                LiftingStep::Lift(lift) => lift.inverse().apply_rounded(&mut values),
            }
        }
        values
    }

    /// The transform of twice the size that pairs its inputs from both ends inwards. `even` takes
    /// the sums of the pairs, `odd` takes their differences, and the results are interleaved.
    pub fn joined(even: &Self, odd: &Self) -> Self {
        let size = 2 * even.size;
        let mirror = |variable: usize| size - 1 - variable;
        let butterflies = (0..even.size).map(|near| LiftingStep::Butterfly(near, mirror(near)));
        let mut steps: Vec<LiftingStep> = butterflies.collect();
        steps.extend(&even.steps);
        steps.extend(odd.steps.iter().map(|step| step.moved(mirror)));
        let mut outputs = Vec::new();
        for (&of_even, &of_odd) in even.outputs.iter().zip(&odd.outputs) {
            let variable = mirror(of_odd.variable);
            outputs.extend([of_even, Outlet { variable, ..of_odd }]);
        }
        Self {
            size,
            steps,
            outputs,
        }
    }

    /// With only its first `rows` outputs.
    pub fn pruned(mut self, rows: usize) -> Self {
        self.outputs.truncate(rows);
        self
    }
}

impl Outlet {
    fn sign(self) -> i128 {
        if self.negative { -1 } else { 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transform::jam;

    fn example() -> Lifting {
        let steps = [
            "butterfly x0 x2",
            "x1 = 3/8 x0 - x1",
            "x0 = -x0",
            "x2 -= 3/2 x0",
        ];
        Lifting::parse(&steps, &["x2", "-x0", "x1"]).unwrap()
    }

    #[test]
    fn the_product_is_what_the_steps_say() {
        assert_eq!(
            example().product().to_string(),
            "5/2 0 1/2; 1 0 1; 3/8 -1 3/8"
        );
    }

    #[test]
    fn the_rounded_form_rounds_down_and_comes_back() {
        // 3/8 of 3 is 1, and 3/2 of −3 is −5.
        assert_eq!(example().forward_rounded(&[1, 7, 2]), [4, 3, -6]);
        for input in itertools::iproduct!(-5..5, -5..5, -5..5).map(<[i128; 3]>::from) {
            let coefficients = example().forward_rounded(&input);
            assert_eq!(example().inverse_rounded(&coefficients), input);
        }
    }

    #[test]
    fn joining_a_transform_with_itself_is_jam_scaling() {
        let joined = Lifting::joined(&example(), &example());
        assert_eq!(joined.product(), jam::doubled(&example().product()));
    }
}
