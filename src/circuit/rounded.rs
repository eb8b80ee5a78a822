//! The datapath of a transform's integer-to-integer form, in which each lifting step rounds down.

use super::{Computation, Datapath, Operand, Term};
use crate::transform::lifting::{Lift, Lifting, LiftingStep};
use itertools::Itertools;

pub fn forward(lifting: &Lifting) -> Datapath {
    let mut wiring = RoundedWiring::new(lifting.size);
    for &step in &lifting.steps {
        wiring.take(step);
    }
    let outputs = lifting.outputs.iter();
    let outputs =
        outputs.map(|outlet| wiring.variables[outlet.variable].negated_if(outlet.negative));
    wiring.finish(outputs.collect(), lifting, false)
}

/// The transform is not pruned.
pub fn inverse(lifting: &Lifting) -> Datapath {
    let mut wiring = RoundedWiring::new(lifting.size);
    for (input, outlet) in lifting.outputs.iter().enumerate() {
        wiring.variables[outlet.variable] = Operand::of(input).negated_if(outlet.negative);
    }
    for &step in lifting.steps.iter().rev() {
        match step {
            LiftingStep::Butterfly(a, b) => {
                wiring.take(step);
                for variable in [a, b] {
                    wiring.variables[variable] = wiring.positive(wiring.variables[variable]);
                    wiring.variables[variable].right = 1;
                }
            }
            LiftingStep::Lift(lift) => wiring.take(LiftingStep::Lift(lift.inverse())),
            LiftingStep::Negate(_) => wiring.take(step),
        }
    }
    wiring.finish(wiring.variables.clone(), lifting, true)
}

/// The two directions of a rounded transform.
pub struct RoundedPair {
    pub forward: Datapath,
    pub inverse: Datapath,
}

impl Datapath {
    /// The pair that it is one of. An exact datapath has none, and nor has a pruned one.
    pub fn rounded_pair(&self) -> Option<RoundedPair> {
        let Computation::Rounded { lifting, .. } = &self.computes else {
            return None;
        };
        (lifting.outputs.len() == lifting.size).then(|| RoundedPair {
            forward: forward(lifting),
            inverse: inverse(lifting),
        })
    }
}

impl RoundedPair {
    /// The greatest magnitude of x for which it comes back, in words that hold up to `most`.
    ///
    /// The inverse doubles each value before it halves it, so this is less than the limit of the
    /// forward direction. It is a bound on the two directions joined into one datapath.
    pub fn round_trip_limit(&self, most: i64) -> i64 {
        let mut joined = self.forward.clone();
        let first_coefficient = joined.inputs + joined.nodes.len();
        let moved = |operand: &Operand| Operand {
            signal: first_coefficient + operand.signal,
            ..*operand
        };
        // The coefficients become nodes, which stand for the inputs of the inverse.
        for &coefficient in &self.forward.outputs {
            joined.nodes.push(vec![coefficient]);
        }
        for node in &self.inverse.nodes {
            joined.nodes.push(node.iter().map(moved).collect());
        }
        joined
            .outputs
            .extend(self.inverse.outputs.iter().map(moved));
        joined.input_limit(most)
    }
}

struct RoundedWiring {
    inputs: usize,
    nodes: Vec<Vec<Operand>>,
    /// The value of each. None is shifted to the left.
    variables: Vec<Operand>,
}

impl RoundedWiring {
    fn new(size: usize) -> Self {
        Self {
            inputs: size,
            nodes: Vec::new(),
            variables: (0..size).map(Operand::of).collect(),
        }
    }

    fn push(&mut self, node: Vec<Operand>) -> Operand {
        self.nodes.push(node);
        Operand::of(self.inputs + self.nodes.len() - 1)
    }

    /// −a − b is held as a + b, and its sign is passed on.
    fn add(&mut self, a: Operand, b: Operand) -> Operand {
        let both_negative = a.negative && b.negative;
        let mut node = [a, b].map(|operand| operand.negated_if(both_negative));
        node.sort_by_key(|operand| operand.negative);
        self.push(node.to_vec()).negated_if(both_negative)
    }

    /// Rounding −x down is not rounding x down and negating that, so a sign that has been passed on
    /// must be applied before a shift to the right.
    fn positive(&mut self, value: Operand) -> Operand {
        if value.negative {
            self.push(vec![value])
        } else {
            value
        }
    }

    fn take(&mut self, step: LiftingStep) {
        match step {
            LiftingStep::Butterfly(a, b) => {
                let first = self.variables[a];
                let second = self.variables[b];
                self.variables[a] = self.add(first, second);
                self.variables[b] = self.add(first, second.negated_if(true));
            }
            LiftingStep::Lift(lift) => {
                let own = self.variables[lift.target].negated_if(lift.subtracts_target);
                let product = self.rounded_product(lift).negated_if(lift.weight.whole < 0);
                self.variables[lift.target] = self.add(own, product);
            }
            LiftingStep::Negate(variable) => self.variables[variable].negative ^= true,
        }
    }

    /// The source times the weight's magnitude, rounded down.
    fn rounded_product(&mut self, lift: Lift) -> Operand {
        let places = lift.weight.places as u32;
        if places > 0 {
            self.variables[lift.source] = self.positive(self.variables[lift.source]);
        }
        let source = self.variables[lift.source];
        // The highest digit comes first, since it is positive, and so then is every partial sum.
        let digits = Term::of(0).times(lift.weight.whole.abs()).into_iter().rev();
        let terms = digits.map(|digit| {
            let left = digit.shift as u32;
            Operand { left, ..source }.negated_if(digit.negative)
        });
        let mut product = terms
            .reduce(|sum, term| self.add(sum, term))
            .expect("no weight is 0");
        product.right += places;
        product
    }

    /// Leaves out the nodes that no output needs.
    fn finish(&self, mut outputs: Vec<Operand>, lifting: &Lifting, inverse: bool) -> Datapath {
        let mut is_needed = vec![false; self.inputs + self.nodes.len()];
        is_needed[..self.inputs].fill(true);
        for output in &outputs {
            is_needed[output.signal] = true;
        }
        let mut nodes = Vec::new();
        for (place, node) in self.nodes.iter().enumerate().rev() {
            if is_needed[self.inputs + place] {
                for operand in node {
                    is_needed[operand.signal] = true;
                }
                nodes.push(node.clone());
            }
        }
        nodes.reverse();
        let kept: Vec<usize> = is_needed.iter().positions(|&needed| needed).collect();
        for operand in nodes.iter_mut().flatten().chain(&mut outputs) {
            operand.signal = kept.partition_point(|&signal| signal < operand.signal);
        }
        let lifting = lifting.clone();
        Datapath {
            inputs: self.inputs,
            nodes,
            outputs,
            computes: Computation::Rounded { lifting, inverse },
        }
    }
}
