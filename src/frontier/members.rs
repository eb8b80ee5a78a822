//! The last stage of the search: from derived matrices to the frontier.

use super::layers::{Tradeoff, layers};
use super::scores::{CommonGround, PictureScores};
use super::{FrontierError, Measure, Query};
use crate::bd::Mean;
use crate::circuit::{self, Cost};
use crate::merit::{self, Merit};

use crate::transform::Matrix;
use crate::transform::lifting::Lifting;
use itertools::Itertools;
use serde::{Deserialize, Serialize};

/// How many frontiers deep each matrix measure is trusted to hold what is best on pictures.
const LAYERS_FOR_PICTURES: usize = 3;

/// One matrix of a frontier.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Member {
    /// Its rows have the order and the signs that best match those of the exact transform.
    pub matrix: Matrix,
    /// Against the exact transform.
    pub merit: Merit,
    /// That of [`circuit::derive`].
    pub cost: Cost,
    /// The mean PSNR over the pictures, in dB, if that was the measure.
    pub psnr: Option<f64>,
    /// If the rate was the measure, the bits for each pixel that the model of the pictures expects
    /// it to need beyond the DCT's.
    pub modelled_bits: Option<f64>,
    /// If the rate was the measure, its mean BD-rate against the DCT in JPEG, in per cent. The mean
    /// covers the pictures on which its own curve gives one.
    pub bd_rate: Option<f64>,
    /// How many pictures its PSNR or its BD-rate is the mean of.
    #[serde(default)]
    pub(crate) pictures: usize,
    /// The additions of the inverse, up to a scale for each coefficient. `None` if its entries are
    /// too large to derive.
    pub inverse_additions: Option<usize>,
    /// Its steps, if it was found as a circuit.
    pub(crate) lifting: Option<Lifting>,
}

impl Member {
    pub(crate) fn of_matrix(query: &Query, matrix: Matrix, cost: Cost) -> Self {
        Self {
            merit: merit::evaluate(&matrix, &query.exact, query.rho).expect("the sizes are equal"),
            modelled_bits: query.model.as_ref().map(|model| model.extra_bits(&matrix)),
            matrix,
            cost,
            psnr: None,
            bd_rate: None,
            pictures: 0,
            inverse_additions: None,
            lifting: None,
        }
    }

    pub(crate) fn of_steps(query: &Query, lifting: Lifting) -> Self {
        let matrix = Matrix::new(lifting.product()).expect("its loss is finite");
        let member = Self::of_matrix(query, matrix, circuit::cost_of_steps(&lifting));
        Self {
            lifting: Some(lifting),
            ..member
        }
    }

    /// Its PSNR or its BD-rate, whichever was measured.
    pub(crate) fn on_pictures(&self) -> Option<f64> {
        self.psnr.or(self.bd_rate)
    }
}

/// Of the derived matrices, those that can be on the frontier.
///
/// By a matrix measure, that is the frontier itself. Pictures take longer, so only the matrices
/// that some matrix measure puts near its frontier go on to be measured on them.
pub fn contenders(query: &Query, members: Vec<Member>) -> Vec<Member> {
    let kept = match query.measure {
        Measure::Psnr => [Measure::CodingGain, Measure::Efficiency, Measure::Mse]
            .map(|measure| best(&members, measure, LAYERS_FOR_PICTURES))
            .concat(),
        Measure::Rate => {
            let modelled = |member: &Member| member.modelled_bits.expect("the query has a model");
            // A search of circuits has kept only its leaders already.
            let are_leaders = members.iter().all(|member| member.lifting.is_some());
            best_by(
                &members,
                modelled,
                if are_leaders {
                    usize::MAX
                } else {
                    LAYERS_FOR_PICTURES
                },
            )
        }
        measure => best(&members, measure, 1),
    };
    kept.into_iter()
        .unique()
        .map(|at| members[at].clone())
        .collect()
}

/// The frontier, cheapest first. `scores` has an entry for each picture.
pub fn settle(
    mut contenders: Vec<Member>,
    scores: &[PictureScores],
    measure: Measure,
) -> Result<Vec<Member>, FrontierError> {
    let chosen = if measure.is_on_pictures() {
        record_means(&mut contenders, scores, measure)?;
        best_on_pictures(&contenders, scores, measure)?
    } else {
        best(&contenders, measure, 1)
    };
    let with_inverse = |at: usize| Member {
        inverse_additions: inverse_additions(&contenders[at]),
        ..contenders[at].clone()
    };
    Ok(chosen.into_iter().map(with_inverse).collect())
}

/// The indices of the members in the first `depth` layers, by a matrix measure.
fn best(members: &[Member], measure: Measure, depth: usize) -> Vec<usize> {
    let loss = |member: &Member| {
        let value = measure.of(&member.merit, None);
        measure.as_loss(value.expect("it is a matrix measure"))
    };
    best_by(members, loss, depth)
}

/// The indices of the members on the frontier, by their means over the same pictures.
fn best_on_pictures(
    members: &[Member],
    scores: &[PictureScores],
    measure: Measure,
) -> Result<Vec<usize>, FrontierError> {
    let ground = CommonGround::of(scores);
    let mut points = Vec::new();
    for &at in &ground.contenders {
        let on_common = ground.pictures.iter().map(|&picture| scores[picture][at]);
        let mean = Mean::of(on_common).value.ok_or(FrontierError::NoDelta)?;
        points.push(tradeoff(&members[at], measure.as_loss(mean)));
    }
    let frontier = layers(&points).take(1).flatten();
    Ok(frontier.map(|place| ground.contenders[place]).collect())
}

fn best_by(members: &[Member], loss: impl Fn(&Member) -> f64, depth: usize) -> Vec<usize> {
    let point = |member| tradeoff(member, loss(member));
    let points: Vec<Tradeoff> = members.iter().map(point).collect();
    layers(&points).take(depth).flatten().collect()
}

fn tradeoff(member: &Member, loss: f64) -> Tradeoff {
    Tradeoff::new(member.cost.additions, loss, member.cost.shifts)
}

/// A graph run backwards computes the transpose with as many additions, so it is enough to derive
/// the synthesis vectors. Those of an orthogonal matrix are its own rows, and steps are undone one
/// by one.
fn inverse_additions(member: &Member) -> Option<usize> {
    if member.merit.orthogonal || member.lifting.is_some() {
        return Some(member.cost.additions);
    }
    let circuit = circuit::derive(&member.matrix.synthesis_vectors()?).ok()?;
    Some(circuit.cost().additions)
}

/// Which member of a frontier a name stands for.
#[derive(Clone, Copy, Serialize)]
pub enum Selection {
    /// From the best, which is 0.
    Place(usize),
    /// The best with no more additions than this.
    Within(usize),
}

impl Selection {
    /// Its index, given the additions of each member, cheapest first.
    pub fn among(self, additions: &[usize]) -> Option<usize> {
        match self {
            Self::Place(place) => additions.len().checked_sub(place + 1),
            Self::Within(budget) => additions.iter().rposition(|&count| count <= budget),
        }
    }
}

/// Gives each contender its mean over the pictures on which it has a score.
fn record_means(
    contenders: &mut [Member],
    scores: &[PictureScores],
    measure: Measure,
) -> Result<(), FrontierError> {
    if measure == Measure::Psnr && scores.iter().any(|picture| picture.contains(&None)) {
        return Err(FrontierError::LosslessPicture);
    }
    for (at, member) in contenders.iter_mut().enumerate() {
        let mean = Mean::of(scores.iter().map(|picture| picture[at]));
        member.pictures = mean.covered.len();
        match measure {
            Measure::Psnr => member.psnr = mean.value,
            _ => member.bd_rate = mean.value,
        }
    }
    Ok(())
}
