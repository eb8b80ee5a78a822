//! The stages of [`frontier`] as jobs: propose, derive, narrow down, measure on images, and settle.

use crate::circuit::{self, Cost, CostLimits};
use crate::engine::{Context, Input, Task};
use crate::error::{Result, unsuitable};
use crate::experiment::steps::image_input::ImageInput;
use crate::frontier::{self, Measure, Member, PictureScores, Proposals, Query, Selection};
use crate::interrupt;
use crate::still::RateModel;
use crate::transform::Matrix;
use crate::transform::lifting::Lifting;
use crate::video::{self, EncoderKind};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// The derivations are shared out among this many jobs.
pub const SHARES: usize = 16;

/// A query whose model of the rate, if it has one, a job has yet to fit.
#[derive(Clone, Serialize)]
pub struct PendingQuery {
    pub query: Query,
    pub model: Option<Input<RateModel>>,
}

impl PendingQuery {
    fn get(&self, context: &Context) -> Result<Query> {
        let model = self.model.as_ref().map(|model| context.get(model));
        Ok(Query {
            model: model.transpose()?,
            ..self.query.clone()
        })
    }
}

/// A search of circuits needs no derivation, so it gives the contenders at once.
#[derive(Serialize)]
pub struct SearchCircuits {
    #[serde(flatten)]
    pub pending: PendingQuery,
    #[serde(skip)]
    pub limits: CostLimits,
}

impl Task for SearchCircuits {
    const KIND: &str = "circuits";
    type Output = Vec<Member>;

    fn seconds(&self) -> f64 {
        let query = &self.pending.query;
        // Nearly all the time goes to the largest band, which is the whole if the size is odd.
        let band = match query.size() {
            even if even.is_multiple_of(2) => even / 2,
            odd => odd,
        };
        query.effort.times(band.pow(2)) as f64 / 1.5
    }

    fn megabytes(&self) -> u64 {
        self.pending.query.size().pow(2) as u64 / 4 + 50
    }

    fn run(&self, context: &Context) -> Result<Vec<Member>> {
        let query = self.pending.get(context)?;
        let circuits = frontier::lifting::propose(&query, self.limits, &interrupt::requested);
        interrupt::check()?;
        let members = circuits
            .into_par_iter()
            .map(|lifting| Member::of_steps(&query, lifting));
        let is_fit =
            |member: &Member| !query.injectable || !video::takers(&member.matrix).is_empty();
        let members: Vec<Member> = members.filter(is_fit).collect();
        if members.is_empty() && self.limits.are_set() {
            let limits = self.limits;
            return Err(unsuitable!(
                "no circuit was found with {limits}; raise the limit"
            ));
        }
        Ok(frontier::contenders(&query, members))
    }
}

#[derive(Serialize)]
pub struct Propose {
    #[serde(flatten)]
    pub pending: PendingQuery,
}

impl Task for Propose {
    const KIND: &str = "propose";
    type Output = Proposals;

    fn seconds(&self) -> f64 {
        let query = &self.pending.query;
        query.effort.times(query.size()) as f64 / 3.0
    }

    fn megabytes(&self) -> u64 {
        200
    }

    fn run(&self, context: &Context) -> Result<Proposals> {
        Ok(frontier::propose(&self.pending.get(context)?))
    }
}

/// The cost of every [`SHARES`]th proposal, from `first` on.
#[derive(Serialize)]
pub struct DeriveShare {
    pub proposals: Input<Proposals>,
    pub first: usize,
}

impl Task for DeriveShare {
    const KIND: &str = "derive-candidates";
    type Output = Vec<Cost>;

    fn seconds(&self) -> f64 {
        2.0
    }

    fn run(&self, context: &Context) -> Result<Vec<Cost>> {
        let matrices = context.get(&self.proposals)?.matrices;
        let mut costs = Vec::new();
        for matrix in matrices.iter().skip(self.first).step_by(SHARES) {
            interrupt::check()?;
            costs.push(circuit::derive(matrix)?.cost());
        }
        Ok(costs)
    }
}

#[derive(Serialize)]
pub struct Narrow {
    #[serde(flatten)]
    pub pending: PendingQuery,
    pub proposals: Input<Proposals>,
    /// One for each share.
    pub costs: Vec<Input<Vec<Cost>>>,
}

impl Task for Narrow {
    const KIND: &str = "narrow";
    type Output = Vec<Member>;

    fn run(&self, context: &Context) -> Result<Vec<Member>> {
        let shares = self.costs.iter().map(|share| context.get(share));
        let shares: Vec<Vec<Cost>> = shares.collect::<Result<_>>()?;
        let query = self.pending.get(context)?;
        let mut derived = Vec::new();
        for (at, matrix) in context
            .get(&self.proposals)?
            .matrices
            .into_iter()
            .enumerate()
        {
            if !query.injectable || !video::takers(&matrix).is_empty() {
                derived.push(Member::of_matrix(
                    &query,
                    matrix,
                    shares[at % SHARES][at / SHARES],
                ));
            }
        }
        Ok(frontier::contenders(&query, derived))
    }
}

/// Each contender's PSNR or BD-rate on one image.
#[derive(Serialize)]
pub struct ScoreOnImage {
    pub contenders: Input<Vec<Member>>,
    pub image: ImageInput,
    pub measure: Measure,
    pub keep: usize,
}

impl Task for ScoreOnImage {
    const KIND: &str = "score";
    type Output = PictureScores;

    fn seconds(&self) -> f64 {
        0.2
    }

    fn megabytes(&self) -> u64 {
        self.image.megabytes()
    }

    fn run(&self, context: &Context) -> Result<PictureScores> {
        let picture = self.image.open(context)?;
        let contenders = context.get(&self.contenders)?;
        Ok(frontier::scores_on(
            &picture,
            &contenders,
            self.measure,
            self.keep,
        )?)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SettledMember {
    pub member: Member,
    /// The encoders that can take it.
    pub encoders: Vec<EncoderKind>,
}

/// The frontier, cheapest first.
#[derive(Serialize)]
pub struct Settle {
    pub contenders: Input<Vec<Member>>,
    /// One for each image.
    pub scores: Vec<Input<PictureScores>>,
    pub measure: Measure,
}

impl Task for Settle {
    const KIND: &str = "frontier";
    type Output = Vec<SettledMember>;

    fn run(&self, context: &Context) -> Result<Vec<SettledMember>> {
        let scores = self.scores.iter().map(|image| context.get(image));
        let scores: Vec<PictureScores> = scores.collect::<Result<_>>()?;
        let members = frontier::settle(context.get(&self.contenders)?, &scores, self.measure)?;
        let settled = |member: Member| SettledMember {
            encoders: video::takers(&member.matrix),
            member,
        };
        Ok(members.into_iter().map(settled).collect())
    }
}

/// The index of the member that a selection stands for, if there is one.
pub fn selected(selection: Selection, frontier: &[SettledMember]) -> Option<usize> {
    let additions: Vec<usize> = frontier
        .iter()
        .map(|one| one.member.cost.additions)
        .collect();
    selection.among(&additions)
}

#[derive(Clone, Serialize)]
pub struct PickMember {
    pub frontier: Input<Vec<SettledMember>>,
    pub selection: Selection,
}

impl Task for PickMember {
    const KIND: &str = "pick-member";
    type Output = Matrix;

    fn run(&self, context: &Context) -> Result<Matrix> {
        Ok(self.member(context)?.matrix)
    }
}

/// The steps of that member.
#[derive(Serialize)]
#[serde(transparent)]
pub struct PickSteps(pub PickMember);

impl Task for PickSteps {
    const KIND: &str = "pick-steps";
    type Output = Lifting;

    fn run(&self, context: &Context) -> Result<Lifting> {
        Ok(self
            .0
            .member(context)?
            .lifting
            .expect("it was found as a circuit"))
    }
}

impl PickMember {
    fn member(&self, context: &Context) -> Result<Member> {
        let frontier = context.get(&self.frontier)?;
        match (selected(self.selection, &frontier), self.selection) {
            (Some(at), _) => Ok(frontier[at].member.clone()),
            (None, Selection::Place(_)) => {
                Err(unsuitable!("the frontier has only {}", frontier.len()))
            }
            (None, Selection::Within(budget)) => Err(unsuitable!(
                "nothing on the frontier takes as few as {budget} additions"
            )),
        }
    }
}
