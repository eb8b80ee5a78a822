//! The fast algorithms that are known for one transform, in one direction.

use super::builder::GraphBuilder;
use super::computation::direct_cost;
use super::derivation::transposed;
use super::recipe::{self, Recipe};
use super::unbeaten::Unbeaten;
use super::verified::USUAL_WIDTH;
use super::{
    Circuit, CircuitError, CodeForm, Computation, Cost, Datapath, WholeMatrix, polarity, rounded,
};
use crate::transform::lifting::Lifting;
use crate::transform::{Matrix, RationalMatrix};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum AlgorithmOrigin {
    /// It was found from the matrix alone.
    Derived,
    /// It follows a hand factorisation.
    Hand,
    /// It follows the steps that define the transform.
    Steps,
}

impl AlgorithmOrigin {
    /// As a table shows it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Derived => "derived",
            Self::Hand => "hand",
            Self::Steps => "steps",
        }
    }
}

/// How the shifts of a hand factorisation, or of steps, are counted.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum ShiftCount {
    /// As the literature counts them, where a half is one shift to the right.
    AsWritten,
    /// Those that its code, its core and its drawing have.
    InCode,
}

/// A datapath, with where it comes from and what it is counted as.
#[derive(Clone, Serialize, Deserialize)]
pub struct Algorithm {
    pub datapath: Datapath,
    /// It is the datapath's own, unless the shifts are counted as an author wrote them. A half is
    /// then a right shift, where the datapath must shift left to keep to whole numbers.
    pub cost: Cost,
    pub origin: AlgorithmOrigin,
}

impl Algorithm {
    pub(super) fn derived(datapath: Datapath) -> Self {
        Self {
            cost: datapath.cost(),
            datapath,
            origin: AlgorithmOrigin::Derived,
        }
    }

    pub(super) fn counted(self, count: ShiftCount) -> Self {
        let cost = match count {
            ShiftCount::AsWritten => self.cost,
            ShiftCount::InCode => self.datapath.cost(),
        };
        Self { cost, ..self }
    }

    fn as_written(recipe: &Recipe, datapath: Datapath, origin: AlgorithmOrigin) -> Self {
        let shifts = recipe.shifts_as_written();
        Self {
            cost: Cost {
                shifts,
                ..datapath.cost()
            },
            datapath,
            origin,
        }
    }
}

/// Why a transform has no algorithm of the form that was asked for.
#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
pub enum NoAlgorithm {
    #[error(transparent)]
    Circuit(#[from] CircuitError),
    #[error(
        "its inverse has entries too large to derive; a transform that is given as `steps` has an \
         inverse of the same cost"
    )]
    InverseTooLarge,
    #[error("so few rows are kept that an output of the inverse would always be 0")]
    UnusedInput,

    #[error("a pruned transform drops coefficients, so no inverse returns its input exactly")]
    NotReversible,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Algorithms {
    /// The circuit with the fewest additions that was found from the matrix alone. For an inverse
    /// it computes Uᵀ, and is run backwards.
    derived: Option<Circuit>,
    /// For an inverse, the T that it inverts.
    inverts: Option<WholeMatrix>,
    /// What its author wrote, as factors or as steps. It is missing if there is neither, or if
    /// additions and shifts cannot follow the factors. There is always this or a derived circuit.
    written: Option<Algorithm>,
    pub has_factors: bool,
}

/// Derives T, or for its inverse Uᵀ. If T is orthogonal, that is T again but for the scale of each
/// row, which is left to the quantiser and so takes no shift.
pub fn derive_for(matrix: &Matrix, inverse: bool) -> Result<Circuit, NoAlgorithm> {
    let entries = matrix.entries().ok_or(CircuitError::Irrational)?;
    if !inverse {
        return Ok(super::derive(matrix)?);
    }
    if entries.gram().as_diagonal().is_some() {
        return Ok(super::derive(matrix)?.without_common_twos());
    }
    super::integer_matrix::IntegerMatrix::of(matrix)?;
    let vectors = matrix
        .synthesis_vectors()
        .ok_or(CircuitError::FailedVerification)?;
    super::derive(&vectors).map_err(|error| match error {
        CircuitError::UnfitEntries { .. } => NoAlgorithm::InverseTooLarge,
        error => error.into(),
    })
}

impl Algorithms {
    /// `derived` is what [`derive_for`] gave. `factors` is a hand factorisation, or is empty.
    pub fn of_matrix(
        matrix: &Matrix,
        derived: Result<Circuit, NoAlgorithm>,
        factors: &[RationalMatrix],
        inverse: bool,
    ) -> Result<Self, NoAlgorithm> {
        let entries = matrix.entries().ok_or(CircuitError::Irrational)?;
        let mut inverts = None;
        if inverse {
            check_that_every_input_is_used(entries)?;
            inverts = WholeMatrix::of(entries);
        }
        let written = match &inverts {
            Some(forward) => hand_inverse(forward, factors),
            None if inverse => None,
            None => hand_forward(entries, factors),
        };
        let derived = match derived {
            Err(reason) if written.is_none() => return Err(reason),
            derived => derived.ok(),
        };
        Ok(Self {
            derived,
            inverts,
            written,
            has_factors: !factors.is_empty(),
        })
    }

    /// The one algorithm of a transform that is given as steps.
    pub fn of_steps(lifting: &Lifting, form: CodeForm) -> Result<Self, NoAlgorithm> {
        if form.inverse && form.rounded && lifting.outputs.len() < lifting.size {
            return Err(NoAlgorithm::NotReversible);
        }
        let written = if form.rounded {
            let datapath = if form.inverse {
                rounded::inverse(lifting)
            } else {
                rounded::forward(lifting)
            };
            Algorithm {
                origin: AlgorithmOrigin::Steps,
                ..Algorithm::derived(datapath)
            }
        } else {
            exact_steps(lifting, form.inverse)?
        };
        Ok(Self {
            derived: None,
            inverts: None,
            written: Some(written),
            has_factors: false,
        })
    }

    /// The algorithm of a derived circuit, in the direction that is wanted.
    fn algorithm_of(&self, circuit: &Circuit) -> Algorithm {
        let whole = circuit.matrix.whole();
        let Some(forward) = &self.inverts else {
            return Algorithm::derived(Datapath::new(&circuit.graph, Computation::Forward(whole)));
        };
        let matrix = whole.rows.transposed();
        let computes = Computation::inverse(forward.clone(), matrix.clone());
        let graph = polarity::settle(&transposed(&circuit.graph));
        let datapath = Datapath::new(&graph, computes.expect("those are the synthesis vectors"));
        assert!(
            recipe::product_of(&datapath) == matrix,
            "a graph run backwards is its transpose"
        );
        Algorithm::derived(datapath)
    }

    pub fn derived(&self) -> Option<Algorithm> {
        Some(self.algorithm_of(self.derived.as_ref()?))
    }

    /// That of the hand factorisation, with its shifts counted as they are written.
    pub fn hand_cost(&self) -> Option<Cost> {
        let written = self.written.as_ref()?;
        (written.origin == AlgorithmOrigin::Hand).then_some(written.cost)
    }

    /// A hand factorisation is counted as written only where that takes fewer shifts.
    pub fn as_authored(&self) -> Option<Algorithm> {
        let mut written = self.written.clone()?;
        if written.origin == AlgorithmOrigin::Hand {
            written.cost = written.cost.min(written.datapath.cost());
        }
        Some(written)
    }

    /// Of the two, the datapath with the fewest additions, then shifts, then depth.
    pub fn cheapest(&self) -> Algorithm {
        let both = self.derived().into_iter().chain(self.as_authored());
        let cheapest = both.min_by_key(|algorithm| algorithm.datapath.cost());
        cheapest.expect("there is always one or the other")
    }

    /// The derived algorithms that trade additions against shifts and depth. This takes a search.
    pub fn alternatives(&self) -> Vec<Algorithm> {
        let circuits = self.derived.iter().flat_map(Circuit::alternatives);
        circuits
            .map(|circuit| self.algorithm_of(&circuit))
            .collect()
    }

    /// Of the `alternatives` and of what its author wrote, every algorithm that no other beats.
    pub fn front(&self, alternatives: &[Algorithm], count: ShiftCount) -> Vec<Algorithm> {
        let mut all = alternatives.to_vec();
        all.extend(self.as_authored().map(|written| written.counted(count)));
        // Of equal costs, the smaller core is kept.
        all.sort_by_cached_key(|algorithm| (algorithm.cost, algorithm.datapath.bits(USUAL_WIDTH)));
        let mut front = Unbeaten::default();
        for algorithm in all {
            front.offer(algorithm.cost, || algorithm);
        }
        front.into_items()
    }

    /// The cost of the product as it is written, with nothing shared. A rounded form is no product.
    pub fn direct_cost(&self) -> Option<Cost> {
        self.cheapest().datapath.computes.matrix().map(direct_cost)
    }
}

fn check_that_every_input_is_used(entries: &RationalMatrix) -> Result<(), NoAlgorithm> {
    let is_unused = |column: &Vec<_>| column.iter().all(num_traits::Zero::is_zero);
    if entries.transposed().rows().iter().any(is_unused) {
        return Err(NoAlgorithm::UnusedInput);
    }
    Ok(())
}

/// Equal sums are shared, unless the weights are so large that sharing cannot tell sums apart.
fn builders(inputs: usize) -> impl Iterator<Item = GraphBuilder> {
    [
        GraphBuilder::new(inputs),
        GraphBuilder::without_sharing(inputs),
    ]
    .into_iter()
}

fn hand_forward(entries: &RationalMatrix, factors: &[RationalMatrix]) -> Option<Algorithm> {
    let recipe = Recipe::of_factors(factors)?;
    let datapath =
        builders(entries.width()).find_map(|builder| recipe.forward(entries, builder))?;
    Some(Algorithm::as_written(
        &recipe,
        datapath,
        AlgorithmOrigin::Hand,
    ))
}

fn hand_inverse(forward: &WholeMatrix, factors: &[RationalMatrix]) -> Option<Algorithm> {
    let is_orthogonal = forward.rows.gram().as_diagonal().is_some();
    let recipe = Recipe::of_factors_undone(factors, is_orthogonal)?;
    let mut builders = builders(forward.rows.height());
    let datapath = builders.find_map(|builder| recipe.inverse(forward, builder))?;
    Some(Algorithm::as_written(
        &recipe,
        datapath,
        AlgorithmOrigin::Hand,
    ))
}

/// Nothing is shared, so that the datapath is the very steps that were given.
fn exact_steps(lifting: &Lifting, inverse: bool) -> Result<Algorithm, NoAlgorithm> {
    let product = lifting.product();
    let mut recipe = Recipe::of_steps(lifting);
    let datapath = recipe.forward(&product, GraphBuilder::without_sharing(lifting.size));
    let mut datapath = datapath.ok_or(CircuitError::FailedVerification)?;
    if inverse && let Computation::Forward(forward) = &datapath.computes {
        recipe = Recipe::of_steps_undone(lifting);
        let builder = GraphBuilder::without_sharing(lifting.outputs.len());
        datapath = match recipe.inverse(forward, builder) {
            Some(datapath) => datapath,
            None if product.height() < product.width() => return Err(NoAlgorithm::UnusedInput),
            None => return Err(CircuitError::FailedVerification.into()),
        };
    }
    Ok(Algorithm::as_written(
        &recipe,
        datapath,
        AlgorithmOrigin::Steps,
    ))
}

#[cfg(test)]
mod tests;
