//! An algorithm as its author wrote it: a list of weighted sums.
//!
//! A hand factorisation and a list of lifting steps both come down to this. Its shifts are counted
//! as they are written, where a half is one shift to the right. Its datapath loses nothing, so it
//! shifts the other operand to the left instead.

use super::builder::GraphBuilder;
use super::computation::least_shifts;
use super::{AdderGraph, Computation, Cost, Datapath, Term, WholeMatrix, polarity, reach};
use crate::transform::lifting::{Lift, Lifting, LiftingStep};
use crate::transform::{Dyadic, Rational, RationalMatrix};
use num_traits::{Signed, Zero};
use std::collections::BTreeSet;

/// Earlier values, each with its weight. The inputs are the first values.
type Sum = Vec<(usize, Dyadic)>;

pub struct Recipe {
    inputs: usize,
    sums: Vec<Sum>,
    /// The values that are its outputs.
    outputs: Vec<usize>,
    /// The sums from this one on only reorder and scale the outputs. They take no shifts, since a
    /// codec leaves that to its quantiser.
    first_free: usize,
}

impl Recipe {
    fn new(inputs: usize) -> Self {
        Self {
            inputs,
            sums: Vec::new(),
            outputs: (0..inputs).collect(),
            first_free: usize::MAX,
        }
    }

    /// Gives the number of the new value.
    fn push(&mut self, sum: Sum) -> usize {
        self.sums.push(sum);
        self.inputs + self.sums.len() - 1
    }

    /// `None` if an entry needs a true multiplication. The leftmost factor is applied last.
    pub fn of_factors(factors: &[RationalMatrix]) -> Option<Self> {
        let mut recipe = Self::new(factors.last()?.width());
        let free = factors
            .iter()
            .take_while(|factor| only_scales(factor))
            .count();
        for (place, factor) in factors.iter().enumerate().rev() {
            if place + 1 == free {
                recipe.first_free = recipe.sums.len();
            }
            let values = std::mem::take(&mut recipe.outputs);
            for row in factor.rows() {
                let used = values.iter().zip(row).filter(|(_, entry)| !entry.is_zero());
                let sum = used.map(|(&value, entry)| Some((value, Dyadic::of(entry)?)));
                let value = recipe.push(sum.collect::<Option<_>>()?);
                recipe.outputs.push(value);
            }
        }
        Some(recipe)
    }

    /// The factors backwards, each transposed if `is_orthogonal`, and each inverted if not.
    pub fn of_factors_undone(factors: &[RationalMatrix], is_orthogonal: bool) -> Option<Self> {
        let free = factors
            .iter()
            .take_while(|factor| only_scales(factor))
            .count();
        let mut undone = Vec::new();
        for (place, factor) in factors.iter().enumerate().rev() {
            let sign = |row: usize, column: usize| factor.rows()[row][column].signum();
            undone.push(if place < free {
                // The scales of the coefficients go to the quantiser.
                RationalMatrix::from_fn(factor.height(), factor.width(), sign).transposed()
            } else if is_orthogonal {
                factor.transposed()
            } else if factor.height() == factor.width() {
                factor.inverse()?
            } else {
                return None;
            });
        }
        Self::of_factors(&undone)
    }

    pub fn of_steps(lifting: &Lifting) -> Self {
        let mut recipe = Self::new(lifting.size);
        for &step in &lifting.steps {
            recipe.take(step, Dyadic::ONE);
        }
        let variables = std::mem::take(&mut recipe.outputs);
        for outlet in &lifting.outputs {
            let sign = Dyadic::ONE.negated_if(outlet.negative);
            let value = recipe.push(vec![(variables[outlet.variable], sign)]);
            recipe.outputs.push(value);
        }
        recipe
    }

    /// The steps backwards. The coefficients that a pruned transform lacks are taken as 0.
    ///
    /// A butterfly undoes itself but for a factor of 2, which is not divided out. So each variable
    /// is held at a *scale*, a power of two that rises by one at each butterfly, and the
    /// coefficients come in at whatever scales make the outputs' equal.
    pub fn of_steps_undone(lifting: &Lifting) -> Self {
        let mut scales = vec![0; lifting.size];
        let mut undone = Vec::new();
        for &step in &lifting.steps {
            undone.push(match step {
                LiftingStep::Butterfly(a, b) => {
                    let rescaling = Dyadic::ONE.doubled(scales[b] - scales[a]);
                    scales[a] -= 1;
                    scales[b] = scales[a];
                    (step, rescaling)
                }
                LiftingStep::Lift(lift) => {
                    let difference = scales[lift.target] - scales[lift.source];
                    let weight = lift.weight.doubled(difference);
                    (
                        LiftingStep::Lift(Lift { weight, ..lift }.inverse()),
                        Dyadic::ONE,
                    )
                }
                LiftingStep::Negate(_) => (step, Dyadic::ONE),
            });
        }

        let mut recipe = Self::new(lifting.outputs.len());
        recipe.outputs = vec![recipe.push(Vec::new()); lifting.size];
        for (input, outlet) in lifting.outputs.iter().enumerate() {
            let sign = Dyadic::ONE.negated_if(outlet.negative);
            recipe.outputs[outlet.variable] = recipe.push(vec![(input, sign)]);
        }
        for (step, rescaling) in undone.into_iter().rev() {
            recipe.take(step, rescaling);
        }
        recipe
    }

    /// Takes a step on the outputs so far. A butterfly's difference is multiplied by `rescaling`.
    fn take(&mut self, step: LiftingStep, rescaling: Dyadic) {
        let one = Dyadic::ONE;
        let minus_one = one.negated_if(true);
        match step {
            LiftingStep::Butterfly(a, b) => {
                let first = self.outputs[a];
                let second = self.outputs[b];
                self.outputs[a] = self.push(vec![(first, one), (second, one)]);
                self.outputs[b] = self.push(vec![(first, one), (second, minus_one)]);
                if rescaling != one {
                    self.outputs[b] = self.push(vec![(self.outputs[b], rescaling)]);
                }
            }
            LiftingStep::Lift(lift) => {
                let own = (
                    self.outputs[lift.target],
                    one.negated_if(lift.subtracts_target),
                );
                let added = (self.outputs[lift.source], lift.weight);
                self.outputs[lift.target] = self.push(vec![own, added]);
            }
            LiftingStep::Negate(variable) => {
                self.outputs[variable] = self.push(vec![(self.outputs[variable], minus_one)]);
            }
        }
    }

    /// One value moved by one distance counts once, and only if an output needs it.
    pub fn shifts_as_written(&self) -> usize {
        let mut needed: BTreeSet<usize> = self.outputs.iter().copied().collect();
        let is_zero = self.zero_values();
        let mut shifts = BTreeSet::new();
        for (place, sum) in self.sums.iter().enumerate().rev() {
            if !needed.contains(&(self.inputs + place)) {
                continue;
            }
            for &(value, weight) in sum.iter().filter(|(value, _)| !is_zero[*value]) {
                needed.insert(value);
                if place < self.first_free {
                    shifts.extend(
                        distances(weight)
                            .into_iter()
                            .map(|distance| (value, distance)),
                    );
                }
            }
        }
        shifts.len()
    }

    /// Whether each value is a sum of nothing.
    fn zero_values(&self) -> Vec<bool> {
        let mut is_zero = vec![false; self.inputs];
        for sum in &self.sums {
            is_zero.push(sum.iter().all(|&(value, _)| is_zero[value]));
        }
        is_zero
    }

    /// Its adders, with each input first moved by its shift. An output's shift may be negative.
    /// `None` if an output is always 0.
    fn graph(&self, input_shifts: &[i32], mut builder: GraphBuilder) -> Option<AdderGraph> {
        let inputs = builder.inputs().into_iter().zip(input_shifts);
        let mut values: Vec<Option<Term>> = inputs
            .map(|(input, &shift)| Some(input.shifted(shift)))
            .collect();
        for sum in &self.sums {
            let mut terms = Vec::new();
            for &(value, weight) in sum {
                let digits =
                    values[value].map(|term| term.shifted(-weight.places).times(weight.whole));
                terms.extend(digits.into_iter().flatten());
            }
            values.push(builder.sum(terms));
        }
        let outputs = self.outputs.iter().map(|&value| values[value]);
        Some(builder.finish(outputs.collect::<Option<_>>()?))
    }

    /// The datapath of `transform`, with each row scaled to whole numbers. `None` if the recipe
    /// gives anything else.
    pub fn forward(&self, transform: &RationalMatrix, builder: GraphBuilder) -> Option<Datapath> {
        let mut graph = polarity::settle(&self.graph(&vec![0; self.inputs], builder)?);
        let mut row_shifts = least_shifts(transform)?;
        for (output, shift) in graph.outputs.iter_mut().zip(&mut row_shifts) {
            // Where halves add up to a whole, the graph holds more than the least multiple.
            *shift = (-output.shift).max(*shift);
            output.shift += *shift;
        }
        let matrix = WholeMatrix::new(transform, row_shifts);
        let datapath = Datapath::new(&graph, Computation::Forward(matrix.clone()));
        (product_of(&datapath) == matrix.rows).then_some(datapath)
    }

    /// The datapath of an inverse of `forward`. `None` if the recipe gives none.
    pub fn inverse(&self, forward: &WholeMatrix, builder: GraphBuilder) -> Option<Datapath> {
        let in_whole_numbers = |input_shifts: &[i32]| {
            let mut graph = polarity::settle(&self.graph(input_shifts, builder.clone())?);
            let least = graph.outputs.iter().map(|output| output.shift).min()?;
            for output in &mut graph.outputs {
                output.shift -= least;
            }
            Some(Datapath::new(&graph, Computation::Forward(forward.clone())))
        };
        // A first try shows the twos that each column can do without.
        let first_try = product_of(&in_whole_numbers(&vec![0; self.inputs])?).transposed();
        let common_twos = |column: &Vec<Rational>| {
            let twos = column
                .iter()
                .filter_map(|entry| entry.numer().trailing_zeros());
            -(twos.min().unwrap_or(0) as i32)
        };
        let input_shifts: Vec<i32> = first_try.rows().iter().map(common_twos).collect();
        let mut datapath = in_whole_numbers(&input_shifts)?;
        datapath.computes = Computation::inverse(forward.clone(), product_of(&datapath))?;
        Some(datapath)
    }
}

/// What the algorithm of these steps is counted as. It is quick, since it builds no datapath.
pub fn cost_of_steps(lifting: &Lifting) -> Cost {
    let recipe = Recipe::of_steps(lifting);
    let graph = recipe.graph(
        &vec![0; lifting.size],
        GraphBuilder::without_sharing(lifting.size),
    );
    Cost {
        shifts: recipe.shifts_as_written(),
        ..graph
            .expect("steps can be undone, so no output is 0")
            .cost()
    }
}

/// The matrix that a datapath computes, as its adders have it. It does not round.
pub fn product_of(datapath: &Datapath) -> RationalMatrix {
    let outputs = reach::of_each_output(datapath);
    RationalMatrix::from_fn(outputs.len(), datapath.inputs, |row, column| {
        outputs[row].on_inputs[column].clone().into()
    })
}

fn only_scales(factor: &RationalMatrix) -> bool {
    let has_one_entry =
        |row: &Vec<Rational>| row.iter().filter(|entry| !entry.is_zero()).count() == 1;
    factor.rows().iter().all(has_one_entry)
}

/// The distances other than 0 by which an input is moved to multiply it by `entry`.
fn distances(entry: Dyadic) -> Vec<i32> {
    let magnitude = entry.whole.abs();
    let signed: Vec<i32> = Term::of(0)
        .times(magnitude)
        .iter()
        .map(|term| term.shift)
        .collect();
    let binary: Vec<i32> = (0..63)
        .filter(|place| magnitude >> place & 1 == 1)
        .collect();
    let moved = |places: &[i32]| -> Vec<i32> {
        places
            .iter()
            .map(|place| place - entry.places)
            .filter(|&distance| distance != 0)
            .collect()
    };
    // 3/2 takes one addition either way, but 1 + 1/2 has fewer shifts than 2 − 1/2.
    if binary.len() == signed.len() && moved(&binary).len() < moved(&signed).len() {
        moved(&binary)
    } else {
        moved(&signed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shifts_are_counted_as_written_but_for_a_scaling_of_the_outputs() {
        let shifts = |factors: &[&str]| {
            let factors: Vec<RationalMatrix> =
                factors.iter().map(|text| text.parse().unwrap()).collect();
            Recipe::of_factors(&factors).unwrap().shifts_as_written()
        };
        assert_eq!(shifts(&["1 1/2; 1/2 -1"]), 2);
        assert_eq!(shifts(&["1/2 1; -1/2 1"]), 1);
        assert_eq!(shifts(&["3/2 0; 7/8 1"]), 2);
        assert_eq!(shifts(&["0 4; 2 0", "1 1; 1 -1"]), 0);
        assert_eq!(shifts(&["1 1; 1 -1", "0 4; 2 0"]), 2);
    }
}
