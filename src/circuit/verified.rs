//! A graph together with the matrix that it has been shown to compute.

use super::integer_matrix::IntegerMatrix;
use super::unbeaten::Unbeaten;
use super::{AdderGraph, CircuitError, Computation, Cost, Datapath, Term, derivation, polarity};
use crate::transform::Matrix;
use serde::{Deserialize, Serialize};

/// The width of the inputs, in bits, where a circuit's size is wanted and none is given.
pub const USUAL_WIDTH: u32 = 8;

/// A fast algorithm that has been verified to compute its matrix.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Circuit {
    pub(crate) matrix: IntegerMatrix,
    pub(crate) graph: AdderGraph,
}

/// Finds a fast algorithm from the matrix alone.
///
/// It seeks the fewest additions, then the fewest shifts, then the least depth. The result is what
/// a bounded search reached, and not a proven minimum. The same matrix always gives the same
/// circuit.
///
/// The entries must be whole numbers, or whole numbers over a power of two. A row with fractions is
/// first multiplied by the least power of two that clears them, as [`Circuit::rows`] shows.
///
/// The graphs of a matrix and of its independent blocks are kept for the life of the process, so a
/// later matrix that shares a block takes less time.
pub fn derive(matrix: &Matrix) -> Result<Circuit, CircuitError> {
    let matrix = IntegerMatrix::of(matrix)?;
    let graph = derivation::graph(&matrix.rows);
    Circuit::verified(matrix, &graph).ok_or(CircuitError::FailedVerification)
}

/// Finds every fast algorithm that no other found beats in additions, shifts and depth together.
///
/// They come with the fewest additions first, and the first has no more than that of [`derive()`].
/// The search is bounded and always gives the same result. At 8 points it takes about a second.
///
/// A power of two that is common to a whole row only scales that row, which a codec leaves to its
/// quantiser. So it is divided out, as [`Circuit::rows`] shows, and takes no shift.
pub fn front(matrix: &Matrix) -> Result<Vec<Circuit>, CircuitError> {
    Ok(derive(matrix)?.alternatives())
}

impl Circuit {
    /// The front of its matrix, for which it is one candidate.
    pub(crate) fn alternatives(&self) -> Vec<Self> {
        let matrix = self.matrix.without_common_twos();
        let mut circuits = vec![self.without_common_twos()];
        for graph in derivation::front(&matrix.rows) {
            circuits.extend(Self::verified(matrix.clone(), &graph));
        }
        // Of circuits with equal costs, the first is kept.
        circuits.sort_by_cached_key(|circuit| (circuit.cost(), circuit.bits(USUAL_WIDTH)));
        let mut front = Unbeaten::default();
        for circuit in circuits {
            front.offer(circuit.cost(), || circuit);
        }
        front.into_items()
    }

    /// The same adders, with the twos that are common to a row divided out, if they allow it.
    pub(super) fn without_common_twos(&self) -> Self {
        let scaled = self.with_rows_scaled_as(&self.matrix.without_common_twos());
        scaled.unwrap_or_else(|| self.clone())
    }

    /// The same adders, with the outputs shifted so as to compute `matrix`. `None` if that takes a
    /// right shift.
    fn with_rows_scaled_as(&self, matrix: &IntegerMatrix) -> Option<Self> {
        let mut graph = self.graph.clone();
        for (row, output) in graph.outputs.iter_mut().enumerate() {
            output.shift += matrix.row_shifts[row] - self.matrix.row_shifts[row];
        }
        let matrix = matrix.clone();
        graph
            .computes(&matrix.rows)
            .then_some(Self { matrix, graph })
    }

    /// The bits of all the adders and registers of its pipeline, for inputs of `width` bits.
    fn bits(&self, width: u32) -> u32 {
        Datapath::new(&self.graph, Computation::Forward(self.matrix.whole())).bits(width)
    }

    /// `None` if the graph computes anything else.
    pub(super) fn verified(matrix: IntegerMatrix, graph: &AdderGraph) -> Option<Self> {
        let graph = polarity::settle(graph);
        graph
            .computes(&matrix.rows)
            .then_some(Self { matrix, graph })
    }

    /// The number of points, N.
    pub fn size(&self) -> usize {
        self.graph.inputs
    }

    /// Its additions, shifts and depth.
    pub fn cost(&self) -> Cost {
        self.graph.cost()
    }

    /// The rows of whole numbers that it computes.
    pub fn rows(&self) -> &[Vec<i64>] {
        &self.matrix.rows
    }

    /// The product of [`rows`](Self::rows) with `input`, computed adder by adder. It cannot
    /// overflow.
    pub fn apply(&self, input: &[i32]) -> Result<Vec<i64>, CircuitError> {
        if input.len() != self.size() {
            return Err(CircuitError::WrongLength {
                inputs: input.len(),
                size: self.size(),
            });
        }
        let value = |signals: &[i64], term: &Term| term.apply(signals[term.signal]);
        let mut signals: Vec<i64> = input.iter().copied().map(i64::from).collect();
        for [a, b] in &self.graph.adders {
            signals.push(value(&signals, a).wrapping_add(value(&signals, b)));
        }
        Ok(self
            .graph
            .outputs
            .iter()
            .map(|term| value(&signals, term))
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn applying_a_circuit_is_multiplying_by_its_rows() {
        let circuit = derive(&"1 1/2 -3; 0 7 1; -5 -1 -1".parse().unwrap()).unwrap();
        assert_eq!(circuit.rows(), [[2, 1, -6], [0, 7, 1], [-5, -1, -1]]);
        for input in [[1, 0, 0], [3, -8, 5], [i32::MIN, i32::MAX, i32::MIN]] {
            let times_input = |row: &Vec<i64>| crate::transform::dot(row, &input.map(i64::from));
            let product: Vec<i64> = circuit.rows().iter().map(times_input).collect();
            assert_eq!(circuit.apply(&input), Ok(product));
        }
        assert_eq!(
            circuit.apply(&[1]),
            Err(CircuitError::WrongLength { inputs: 1, size: 3 })
        );
    }

    #[test]
    fn a_matrix_that_needs_multiplications_is_refused_with_the_facts() {
        let refusal = |matrix: Matrix| derive(&matrix).unwrap_err();
        assert_eq!(refusal(Matrix::dct(8).unwrap()), CircuitError::Irrational);
        let thirds = refusal("1 1; 1/3 -1".parse().unwrap());
        assert!(matches!(thirds, CircuitError::UnfitEntries { row: 1, .. }));
    }
}
