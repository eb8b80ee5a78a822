//! A fast algorithm in the form that is counted, drawn and turned into code.
//!
//! The derivation works on an [`AdderGraph`], which is kept plain so that it is quick to search. A
//! datapath can do more: it may round, and its weights may have any size.

use super::{AdderGraph, Computation, Cost, Term};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// ±((signal ≫ right) ≪ left), where the shift to the right rounds down.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "StoredOperand", from = "StoredOperand")]
pub struct Operand {
    pub signal: usize,
    pub right: u32,
    pub left: u32,
    pub negative: bool,
}

/// The front of a large matrix has a million operands, whose fields' names would take a gigabyte.
type StoredOperand = (usize, u32, u32, bool);

impl From<Operand> for StoredOperand {
    fn from(operand: Operand) -> Self {
        (
            operand.signal,
            operand.right,
            operand.left,
            operand.negative,
        )
    }
}

impl From<StoredOperand> for Operand {
    fn from((signal, right, left, negative): StoredOperand) -> Self {
        Self {
            signal,
            right,
            left,
            negative,
        }
    }
}

impl Operand {
    pub fn of(signal: usize) -> Self {
        Self {
            signal,
            right: 0,
            left: 0,
            negative: false,
        }
    }

    pub fn negated_if(self, negate: bool) -> Self {
        let negative = self.negative != negate;
        Self { negative, ..self }
    }

    /// The places by which it is moved to the left in all.
    pub fn distance(self) -> i32 {
        self.left as i32 - self.right as i32
    }
}

impl From<Term> for Operand {
    fn from(term: Term) -> Self {
        Self {
            signal: term.signal,
            right: 0,
            left: u32::try_from(term.shift).expect("a finished graph shifts only to the left"),
            negative: term.negative,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Datapath {
    pub inputs: usize,
    /// The signals after the inputs. Each adds two earlier signals, of which only the second can
    /// be negative, or else negates one.
    pub nodes: Vec<Vec<Operand>>,
    pub outputs: Vec<Operand>,
    pub computes: Computation,
}

impl Datapath {
    pub(super) fn new(graph: &AdderGraph, computes: Computation) -> Self {
        let node = |adder: &[Term; 2]| adder.map(Operand::from).to_vec();
        Self {
            inputs: graph.inputs,
            nodes: graph.adders.iter().map(node).collect(),
            outputs: graph.outputs.iter().copied().map(Operand::from).collect(),
            computes,
        }
    }

    pub fn cost(&self) -> Cost {
        let operands = self.nodes.iter().flatten().chain(&self.outputs);
        let shifts: BTreeSet<_> = operands
            .map(|operand| (operand.signal, operand.right, operand.left))
            .filter(|&(_, right, left)| right > 0 || left > 0)
            .collect();
        let mut depths = vec![0; self.inputs];
        for node in &self.nodes {
            let deepest = node.iter().map(|operand| depths[operand.signal]).max();
            depths.push(deepest.unwrap_or(0) + node.len() - 1);
        }
        Cost {
            additions: self.nodes.iter().filter(|node| node.len() == 2).count(),
            shifts: shifts.len(),
            depth: depths.into_iter().max().unwrap_or(0),
        }
    }

    /// The values whose sign no choice of adders and subtractors puts right.
    pub fn negations(&self) -> usize {
        let inside = self.nodes.iter().filter(|node| node.len() == 1);
        inside.count() + self.outputs.iter().filter(|output| output.negative).count()
    }

    /// If a power of two was divided out of any row, the datapath with it put back.
    pub(super) fn with_rows_restored(&self) -> Option<Self> {
        let Computation::Forward(matrix) = &self.computes else {
            return None;
        };
        matrix.reduction()?;
        let mut restored = self.clone();
        for (output, &shift) in restored.outputs.iter_mut().zip(&matrix.row_shifts) {
            output.left += shift.min(0).unsigned_abs();
        }
        restored.computes = Computation::Forward(matrix.with_common_twos());
        Some(restored)
    }
}
