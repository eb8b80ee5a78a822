//! The frontier as a table, a plot and files.

use super::jobs::{SettledMember, selected};
use crate::catalogue::Transform;
use crate::circuit::Cost;
use crate::engine::{Input, Results};
use crate::error::Result;
use crate::experiment::steps::columns::{
    self, ADDITIONS, BD_RATE, CODING_GAIN, EFFICIENCY, ERROR_ENERGY, IMAGES, MATRIX, MERIT_MSE,
    PSNR, SHIFTS, SYNTHESIS_GAIN,
};
use crate::experiment::steps::entrant::Entrant;
use crate::experiment::steps::found::{self, CATALOGUE, Origin, PromisedMatrix};
use crate::experiment::steps::rate_model::MODELLED_BITS;
use crate::experiment::steps::{all, available};
use crate::experiment::{Exact, Saved, Subject};
use crate::frontier::{
    self, CommonGround, Measure, PictureScores, Proposals, Query, SearchSpace, Selection,
};
use crate::merit::Merit;
use crate::report::figure::scatter::{self, Mark};
use crate::report::{Basis, Cell, Column, Figure, Table, TableBuilder};
use crate::words;

const INVERSE: Column = Column::integer("inverse_additions", "Inverse");
const DEPTH: Column = Column::integer("depth", "Depth");
const INJECTABLE: Column = Column::flag("injectable", "Injectable").hidden();
const ENCODERS: Column = Column::text("encoders", "Encoders");
const COMPLETE: Column = Column::flag("complete", "Complete").hidden();

pub struct Planned {
    pub query: Query,
    pub exact: Exact,
    /// As a reader sees it.
    pub alphabet: String,
    /// A search of circuits has none.
    pub proposals: Option<Input<Proposals>>,
    /// One for each image.
    pub scores: Vec<Input<PictureScores>>,
    /// What finds the same frontier again.
    pub command: String,
    pub frontier: Input<Vec<SettledMember>>,
    pub named: Vec<(PromisedMatrix, Selection)>,
    pub rivals: Vec<Entrant>,
    pub catalogue: Vec<Transform>,
    /// Of the images.
    pub basis: Basis,
}

/// What the jobs gave.
struct Searched {
    /// Each with its name, cheapest first.
    members: Vec<(String, SettledMember)>,
    is_complete: bool,
    basis: Basis,
}

impl Planned {
    fn searched(&self, results: &Results) -> Result<Searched> {
        let frontier = results.get(&self.frontier)?;
        let proposals = self
            .proposals
            .as_ref()
            .map(|job| results.get(job))
            .transpose()?;
        let names: Vec<String> = (0..frontier.len())
            .map(|at| self.name(&frontier, at))
            .collect();
        let rho = self.query.rho.get();
        let about = format!(
            "{} At ρ = {rho}, against {}. {}",
            self.coverage(proposals.as_ref()),
            self.exact.in_words(),
            self.basis.about
        );
        let mut basis = Basis {
            about: about.trim_end().to_owned(),
            ..self.basis.clone()
        };
        if self.query.measure == Measure::Rate {
            basis.notes.push(
                "A model of these images chose the leaders, which were then coded with JPEG's \
                 method. The BD-rate is against the DCT, on the images that they were chosen on, \
                 so judge them on others."
                    .to_owned(),
            );
            let scores = all(results, &self.scores)?;
            let common = CommonGround::of(&scores).pictures.len();
            if common < scores.len() {
                basis.notices.push(format!(
                    "The leaders were ranked on the {} of {} on which all have a BD-rate. Each \
                     mean shown covers all those on which its own transform has one.",
                    common,
                    words::count(scores.len(), "image")
                ));
            }
        }
        Ok(Searched {
            members: names.into_iter().zip(frontier).collect(),
            is_complete: proposals.is_some_and(|proposals| proposals.out_of.is_some()),
            basis,
        })
    }

    /// What the step calls it, or else its size and additions: `f8-24`.
    fn name(&self, frontier: &[SettledMember], at: usize) -> String {
        let member = &frontier[at].member;
        for (named, selection) in &self.named {
            if selected(*selection, frontier) == Some(at) && named.fits(&member.matrix) {
                return named.subject.name.clone();
            }
        }
        format!("f{}-{}", self.query.size(), member.cost.additions)
    }

    /// Which space was searched, and whether completely.
    fn coverage(&self, proposals: Option<&Proposals>) -> String {
        let space = self.space();
        let Some(proposals) = proposals else {
            return format!(
                "Not complete: a bounded search, with seed {}, of the {space}.",
                self.query.seed
            );
        };
        let derived = proposals.matrices.len();
        match proposals.out_of {
            Some(all) => {
                format!("Complete: all {all} {space}, in {derived} classes of equal cost.")
            }
            None if derived == 0 => self.coverage(None),
            None => format!(
                "Not complete: a bounded search, with seed {}, of the {space}. The best {derived} \
                 that it met were derived.",
                self.query.seed
            ),
        }
    }

    fn space(&self) -> String {
        let size = self.query.size();
        if let SearchSpace::Circuits(limits) = self.query.space {
            let within = if limits.are_set() {
                format!(", with {limits}")
            } else {
                String::new()
            };
            return format!("{size}-point circuits of butterflies and lifting steps{within}");
        }
        let kind = if self.query.orthogonal {
            "orthogonal"
        } else {
            "invertible"
        };
        let mut space = format!("{kind} {size}-point matrices over {}", self.alphabet);
        let exact = self.exact.in_words();
        let levels = frontier::mirrored_levels(&self.query);
        if levels > 0 {
            space += &format!(" with {exact}'s even and odd symmetry");
        }
        if size > 8 && levels > 1 {
            space += ", in the even half too";
        }
        if self.query.injectable {
            space += " that an encoder can take";
        }
        if self.query.measure == Measure::Mse {
            // Another order may have a lower MSE.
            space += &format!(", each with its rows in the order nearest {exact}'s");
        }
        space
    }

    /// The column with the quality that ranks the members.
    fn ranking_column(&self) -> Column {
        match self.query.measure {
            Measure::CodingGain if self.query.orthogonal => CODING_GAIN,
            Measure::CodingGain => SYNTHESIS_GAIN,
            Measure::Efficiency => EFFICIENCY,
            Measure::Mse => MERIT_MSE,
            Measure::ErrorEnergy => ERROR_ENERGY,
            Measure::Psnr => PSNR,
            Measure::Rate => BD_RATE,
        }
    }

    /// A reader is shown the usual figures, and the one that ranks. None is marked as the best.
    fn as_shown(&self, column: Column) -> Column {
        let mut shown = vec![ERROR_ENERGY, MERIT_MSE, EFFICIENCY, self.ranking_column()];
        if self.query.orthogonal {
            shown.push(CODING_GAIN);
        }
        if shown.iter().any(|shown| shown.name == column.name) {
            column.unranked()
        } else {
            column.hidden()
        }
    }

    pub fn table(&self, results: &Results) -> Result<Table> {
        let mut rows = Vec::new();
        let mut is_complete = false;
        let mut basis = self.basis.clone();
        match self.searched(results) {
            Err(error) => rows.push((None, Err(error))),
            Ok(searched) => {
                rows.extend(
                    searched
                        .members
                        .into_iter()
                        .map(|(name, one)| (Some(name), Ok(one))),
                );
                is_complete = searched.is_complete;
                basis = searched.basis.note(format!(
                    "Additions and shifts are those of `dctlab cost`. Rows are ordered and signed \
                     to match {}'s.",
                    self.exact.in_words()
                ));
            }
        }
        if rows.is_empty() {
            basis.notices.push("No such matrix was found.".to_owned());
        }
        let mut members = rows.iter().flat_map(|(_, one)| one);
        let lacks_images = members.any(|one| one.member.pictures < self.scores.len());
        let merit =
            columns::all_of_merit().map(|field| field.with_column(|column| self.as_shown(column)));
        TableBuilder::new(&rows)
            .given(Subject::NAME, Option::as_ref)
            .result(ADDITIONS.unranked(), |one| one.member.cost.additions)
            .result(SHIFTS, |one| one.member.cost.shifts)
            .result(INVERSE.shown_if(!self.query.orthogonal), |one| {
                one.member
                    .inverse_additions
                    .map_or(Cell::NOT_MEASURED, Cell::from)
            })
            .results(merit, |one| &one.member.merit)
            .result(self.as_shown(PSNR.unranked()), |one| one.member.psnr)
            .result(INJECTABLE, |one| !one.encoders.is_empty())
            .result(ENCODERS, encoders)
            .result(CATALOGUE, |one| {
                found::in_catalogue(&self.catalogue, &one.member.matrix)
            })
            .result(COMPLETE, |_| is_complete)
            .result(MATRIX.hidden(), |one| one.member.matrix.entries())
            .given(Exact::COLUMN.hidden().only_if(!self.exact.is_dct()), |_| {
                self.exact.cell()
            })
            .result(DEPTH.only_if(self.proposals.is_none()), |one| {
                one.member.cost.depth
            })
            .result(
                BD_RATE
                    .unranked()
                    .only_if(self.query.measure == Measure::Rate),
                |one| one.member.bd_rate,
            )
            .result(
                MODELLED_BITS
                    .unranked()
                    .only_if(self.query.measure == Measure::Rate),
                |one| one.member.modelled_bits,
            )
            .result(IMAGES.only_if(lacks_images), |one| one.member.pictures)
            .reasons()
            .finish(basis)
    }

    pub fn plot(&self, results: &Results) -> Result<Figure> {
        let Searched {
            members, mut basis, ..
        } = self.searched(results)?;
        let own = members.iter().map(|(name, SettledMember { member, .. })| {
            self.mark(name, member.cost, &member.merit, member.on_pictures())
        });
        let rivals = self.rivals.iter().map(|rival| {
            let label = rival.subject.label.as_str();
            let measured = rival.cost_and_merit(results);
            (
                label,
                measured
                    .and_then(|(cost, merit)| Ok(self.mark(label, cost, &merit.whole()?, None))),
            )
        });
        let rivals = available(rivals, &mut basis).unwrap_or_default();

        let all_are_orthogonal = self.query.orthogonal && !rivals.iter().any(|rival| rival.hollow);
        let quality = match self.query.measure {
            Measure::CodingGain if all_are_orthogonal => "Coding gain (dB)",
            Measure::CodingGain => "Synthesis coding gain (dB)",
            Measure::Efficiency => "Efficiency η (%)",
            Measure::Mse => "MSE",
            Measure::ErrorEnergy => "Error energy ε",
            Measure::Psnr => "Mean PSNR (dB)",
            Measure::Rate => "BD-rate in JPEG (%)",
        };
        let title = format!("Frontier over {}", self.alphabet);
        let svg = scatter::draw(&title, own.collect(), rivals, ["Additions", quality])?;
        let note = "A hollow mark is a matrix that is not orthogonal. All additions are those of \
                    `dctlab cost`.";
        Ok(Figure::new(svg, basis.note(note)))
    }

    fn mark(&self, label: &str, cost: Cost, merit: &Merit, on_pictures: Option<f64>) -> Mark {
        let quality = self
            .query
            .measure
            .of(merit, on_pictures)
            .expect("a frontier on images has no rivals");
        Mark {
            label: label.to_owned(),
            at: (cost.additions as f64, quality),
            hollow: !merit.orthogonal,
        }
    }

    pub fn files(&self, results: &Results) -> Result<Vec<(String, Saved)>> {
        let origin = Origin {
            source: self.command.clone(),
            approximates: self.exact.in_yaml(self.query.size(), self.query.rho)?,
        };
        let members = self.searched(results)?.members;
        members
            .iter()
            .map(|(name, one)| {
                found::file(
                    name,
                    &origin,
                    &one.member.matrix,
                    one.member.lifting.as_ref(),
                )
            })
            .collect()
    }
}

fn encoders(one: &SettledMember) -> Cell {
    if one.encoders.is_empty() {
        return Cell::Gap("none");
    }
    words::join(one.encoders.iter().map(|encoder| encoder.name()), " ").into()
}
