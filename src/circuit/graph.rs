//! The shift-add graph, and what it costs.

use super::Term;
use serde::{Deserialize, Serialize};

/// No signal may weigh its inputs by more than this in all, which keeps 64-bit arithmetic exact.
const MAX_GAIN: i128 = 1 << 31;

/// What a fast algorithm costs. Costs are ordered by additions, then shifts, then depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cost {
    /// The number of additions. A subtraction counts as one.
    pub additions: usize,
    /// The number of shifts. One value moved by one distance counts once, however often it is
    /// used.
    pub shifts: usize,
    /// The number of additions on the longest path from an input to an output.
    pub depth: usize,
}

impl Cost {
    /// Whether it is at or under `other` in additions, in shifts and in depth.
    pub(crate) fn is_within(self, other: Self) -> bool {
        self.additions <= other.additions
            && self.shifts <= other.shifts
            && self.depth <= other.depth
    }
}

/// Each adder takes only signals before it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AdderGraph {
    pub inputs: usize,
    pub adders: Vec<[Term; 2]>,
    pub outputs: Vec<Term>,
}

impl AdderGraph {
    pub fn cost(&self) -> Cost {
        // Bit d of a signal's word is set if anything shifts that signal by d places.
        let mut distances = vec![0u64; self.inputs + self.adders.len()];
        for term in self.adders.iter().flatten().chain(&self.outputs) {
            distances[term.signal] |= 1u64.wrapping_shl(term.shift as u32);
        }
        let shifts_of_signal = |distances: &u64| (distances >> 1).count_ones() as usize;
        Cost {
            additions: self.adders.len(),
            shifts: distances.iter().map(shifts_of_signal).sum(),
            depth: self.depths().into_iter().max().unwrap_or(0),
        }
    }

    /// Outputs whose sign no choice of adders and subtractors puts right.
    pub fn negations(&self) -> usize {
        self.outputs.iter().filter(|term| term.negative).count()
    }

    /// For each signal, the additions on the longest path to it.
    pub fn depths(&self) -> Vec<usize> {
        let mut depths = vec![0; self.inputs];
        for [a, b] in &self.adders {
            depths.push(1 + depths[a.signal].max(depths[b.signal]));
        }
        depths
    }

    /// Each signal's weights on the inputs, then each output's. `None` for a right shift or a
    /// runaway gain.
    pub fn weights(&self) -> Option<Vec<Vec<i64>>> {
        let mut weights = crate::transform::identity(self.inputs);
        let sums = self.adders.iter().map(|pair| &pair[..]);
        for terms in sums.chain(self.outputs.chunks(1)) {
            if !terms.iter().all(|term| (0..32).contains(&term.shift)) {
                return None;
            }
            let weight_on = |input: usize| {
                terms
                    .iter()
                    .map(|term| term.apply(weights[term.signal][input]))
                    .sum()
            };
            let sum: Vec<i64> = (0..self.inputs).map(weight_on).collect();
            let gain: i128 = sum.iter().map(|&weight| i128::from(weight).abs()).sum();
            if gain > MAX_GAIN {
                return None;
            }
            weights.push(sum);
        }
        Some(weights)
    }

    /// Exactly, in integers.
    pub fn computes(&self, matrix: &[Vec<i64>]) -> bool {
        let signals = self.inputs + self.adders.len();
        self.weights()
            .is_some_and(|weights| weights[signals..] == *matrix)
    }

    /// The graph of just the adders that `outputs` need, numbered in the order of use.
    ///
    /// They are taken from a larger set of `signals`, for which `operands` gives those of any
    /// adder.
    pub fn reachable(
        inputs: usize,
        signals: usize,
        operands: impl Fn(usize) -> [Term; 2],
        outputs: &[Term],
    ) -> Self {
        let mut renumbering = Renumbering {
            inputs,
            operands,
            new_numbers: (0..signals)
                .map(|signal| (signal < inputs).then_some(signal))
                .collect(),
            waiting: Vec::new(),
            adders: Vec::with_capacity(signals),
        };
        let outputs = outputs
            .iter()
            .map(|&output| renumbering.visit(output))
            .collect();
        Self {
            inputs,
            adders: renumbering.adders,
            outputs,
        }
    }
}

struct Renumbering<Operands> {
    inputs: usize,
    operands: Operands,
    /// For each old signal that has been reached.
    new_numbers: Vec<Option<usize>>,
    /// Adders that have no number yet. Each is an operand of the one before.
    waiting: Vec<usize>,
    adders: Vec<[Term; 2]>,
}

impl<Operands: Fn(usize) -> [Term; 2]> Renumbering<Operands> {
    /// The term under its new number. An adder gets one after its operands have theirs.
    ///
    /// It does not call itself, since a chain of steps may be deeper than the stack.
    fn visit(&mut self, term: Term) -> Term {
        loop {
            let signal = match (self.waiting.last(), self.renumbered(term)) {
                (Some(&signal), _) => signal,
                (None, Some(renumbered)) => return renumbered,
                (None, None) => term.signal,
            };
            let operands = (self.operands)(signal);
            match operands.map(|operand| self.renumbered(operand)) {
                [None, _] => self.waiting.push(operands[0].signal),
                [_, None] => self.waiting.push(operands[1].signal),
                [Some(first), Some(second)] => {
                    self.new_numbers[signal] = Some(self.inputs + self.adders.len());
                    self.adders.push([first, second]);
                    self.waiting.pop();
                }
            }
        }
    }

    fn renumbered(&self, term: Term) -> Option<Term> {
        let signal = self.new_numbers[term.signal]?;
        Some(Term { signal, ..term })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_graph_computes_its_own_matrix_alone_and_never_by_a_right_shift() {
        let graph = |shift: i32| AdderGraph {
            inputs: 2,
            adders: vec![[Term::of(0), Term::of(1).shifted(shift).negated_if(true)]],
            outputs: vec![Term::of(2), Term::of(1)],
        };
        assert!(graph(2).computes(&[vec![1, -4], vec![0, 1]]));
        assert!(!graph(2).computes(&[vec![1, 4], vec![0, 1]]));
        assert_eq!(
            [-1, 30, 31].map(|shift| graph(shift).weights().is_some()),
            [false, true, false]
        );
    }
}
