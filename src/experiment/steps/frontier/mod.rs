//! The best quality at each cost. Its members can be named, and taken by later steps.

mod jobs;
mod spec;
mod views;

use super::entrant::Entrant;
use super::found::{self, PromisedMatrix};
use super::image_input::ImageInput;
use super::rate_model;
use crate::engine::Input;
use crate::error::Result;
use crate::experiment::{Planner, Spec, Step, Subject};
use crate::frontier::{self, Measure, Member, Proposals, SearchSpace, Selection};
use crate::report::Basis;
use crate::search::Alphabet;
use jobs::{
    DeriveShare, Narrow, PendingQuery, PickMember, PickSteps, Propose, SHARES, ScoreOnImage,
    SearchCircuits, Settle, SettledMember,
};
pub use spec::FrontierSpec;
use views::Planned;

impl Spec for FrontierSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let exact = planner.exact();
        let query = self.query(&exact)?;
        let measure = query.measure;
        let keep = frontier::checked_keep(measure, query.size(), self.images.is_some(), self.keep)?;

        if matches!(
            measure,
            Measure::CodingGain | Measure::Efficiency | Measure::Psnr | Measure::Rate
        ) && !query.exact.aims_at_coding_gain()
        {
            planner.notices.insert(format!(
                "Warning: this quality does not ask how near a matrix is to {}, so the frontier \
                 may be far from it; `error-energy` and `mse` do.",
                exact.in_words()
            ));
        }
        let alphabet = if self.lifting {
            "lifting steps".to_owned()
        } else {
            Alphabet::describe(&self.alphabet)
        };
        let label = format!("{alphabet}, {} points", query.size());

        let (images, mut basis) = match &self.images {
            Some(text) => ImageInput::all(planner, text, None, self.bits)?,
            None => (Vec::new(), Basis::default()),
        };
        let mut pending = PendingQuery {
            query: query.clone(),
            model: None,
        };
        match measure {
            Measure::Psnr => basis.about += &format!(" Each block keeps {keep} coefficients."),
            Measure::Rate => pending.model = Some(rate_model::fit(planner, &images, query.size())?),
            _ => {}
        }
        let (proposals, contenders) = match query.space {
            SearchSpace::Circuits(limits) => (
                None,
                planner.add(&label, SearchCircuits { pending, limits })?,
            ),
            SearchSpace::Matrices(_) => {
                let proposals = planner.add(
                    &label,
                    Propose {
                        pending: pending.clone(),
                    },
                )?;
                let contenders = contenders(planner, &label, pending, &proposals)?;
                (Some(proposals), contenders)
            }
        };
        let mut scores = Vec::new();
        for image in images {
            let label = format!("{label}, {}", image.name);
            let contenders = contenders.clone();
            scores.push(planner.add(
                &label,
                ScoreOnImage {
                    contenders,
                    image,
                    measure,
                    keep,
                },
            )?);
        }
        let settle = Settle {
            contenders,
            scores: scores.clone(),
            measure,
        };
        let frontier = planner.add(&label, settle)?;

        let named = self.named(planner, &frontier, query.size())?;
        let subjects = named
            .iter()
            .map(|(named, _)| named.subject.clone())
            .collect();
        let planned = Planned {
            rivals: self.rivals(planner, query.size())?,
            catalogue: planner.catalogue.all()?,
            exact,
            query,
            alphabet,
            proposals,
            scores,
            command: self.command(planner),
            frontier,
            named,
            basis,
        };
        Step::over(planned)
            .figure("plot", Planned::plot)
            .table("table", Planned::table)
            .files(Planned::files)
            .offering(subjects)
    }
}

/// Adds the jobs that derive the proposals, and the one that narrows them down.
fn contenders(
    planner: &mut Planner,
    label: &str,
    pending: PendingQuery,
    proposals: &Input<Proposals>,
) -> Result<Input<Vec<Member>>> {
    let mut costs = Vec::new();
    for first in 0..SHARES {
        let share = DeriveShare {
            proposals: proposals.clone(),
            first,
        };
        costs.push(planner.add(&format!("{label}, share {}", first + 1), share)?);
    }
    planner.add(
        label,
        Narrow {
            pending,
            proposals: proposals.clone(),
            costs,
        },
    )
}

impl FrontierSpec {
    fn named(
        &self,
        planner: &mut Planner,
        frontier: &Input<Vec<SettledMember>>,
        size: usize,
    ) -> Result<Vec<(PromisedMatrix, Selection)>> {
        found::check_distinct(self.names.iter().chain(self.within.keys()))?;
        let by_place = self.names.iter().zip((0..).map(Selection::Place));
        let by_budget = self
            .within
            .iter()
            .map(|(name, &budget)| (name, Selection::Within(budget)));
        let mut named = Vec::new();
        for (name, selection) in by_place.chain(by_budget) {
            let frontier = frontier.clone();
            let pick = PickMember {
                frontier,
                selection,
            };
            let picked = planner.add(name, pick.clone())?;
            let mut promised = PromisedMatrix::new(planner, name.clone(), size, picked)?;
            if self.lifting {
                promised.take_steps(planner, PickSteps(pick))?;
            }
            named.push((promised, selection));
        }
        Ok(named)
    }

    /// Each is scaled to the frontier's size, and keeps its own label.
    fn rivals(&self, planner: &mut Planner, size: usize) -> Result<Vec<Entrant>> {
        let mut rivals = Vec::new();
        for rival in planner.subjects(&self.rivals)? {
            let scaled = rival
                .scaled(size, planner)
                .map_err(|error| error.within(&rival.name))?;
            let subject = Subject {
                label: rival.label,
                ..scaled
            };
            rivals.push(Entrant::new(planner, subject, self.rho)?);
        }
        Ok(rivals)
    }
}
