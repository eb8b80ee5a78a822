//! A search among circuits, where the other searches are among matrices.
//!
//! A circuit is made of butterflies and of lifting steps, x += ±2^k·y. Each lifting step is one
//! addition and each butterfly two, so its cost is known as it is built. Its inverse costs the
//! same, and it has a rounded form that loses nothing.
//!
//! 1. **Split.** As long as the exact rows are even and odd in turn, a layer of butterflies parts
//!    them into two bands. The 8-point DCT thus has bands of 4, 2, 1 and 1 rows, after 14
//!    additions.
//! 2. **Search each band** for its best circuits at each number of additions. `walk` changes a
//!    circuit at random, `cursor` judges each change quickly, `population` steers many walks, and
//!    `textbook` starts some of them from a known fast algorithm.
//! 3. **Join.** Losses and additions both add up over the bands. So the best way to spend each
//!    number of additions is found by trying every even circuit with every odd one.

mod cursor;
mod gate;
mod lanes;
mod population;
mod records;
mod steps;
#[cfg(test)]
mod tests;
mod textbook;
mod tidy;
mod walk;

use super::band::Band;
use super::{Measure, Query};
use crate::circuit::CostLimits;
use crate::transform::lifting::Lifting;
use cursor::Aim;
use fastrand::Rng;
use gate::Candidate;
use lanes::WireTable;
use population::BandSearch;
use rayon::prelude::*;
use records::Records;
use walk::Problem;

/// The circuits that are worth judging, cheapest first. They are not complete if `is_stopped` has
/// ever said so.
pub fn propose(
    query: &Query,
    limits: CostLimits,
    is_stopped: &(dyn Fn() -> bool + Sync),
) -> Vec<Lifting> {
    let search = CircuitSearch {
        query,
        limits,
        is_stopped,
    };
    let mut random = Rng::with_seed(query.seed);
    let found = search.joined(&Band::of(query), 0, &mut random);
    found
        .into_iter()
        .map(|candidate| candidate.design)
        .collect()
}

struct CircuitSearch<'a> {
    query: &'a Query,
    limits: CostLimits,
    is_stopped: &'a (dyn Fn() -> bool + Sync),
}

impl CircuitSearch<'_> {
    /// How many circuits go on at each cost. One is enough if the search's loss is the quality
    /// itself. Larger transforms have more costs, and each takes longer to judge.
    fn leaders(&self) -> usize {
        match self.query.measure {
            Measure::CodingGain | Measure::ErrorEnergy => 1,
            _ => (48 / self.query.size()).clamp(1, 6),
        }
    }

    /// For a band that comes after `layers` layers of butterflies.
    fn joined(&self, band: &Band, layers: usize, random: &mut Rng) -> Vec<Candidate<Lifting>> {
        if !band.is_mirrored {
            return self.searched(band, layers, false, random);
        }
        let [even, odd] = band.halves();
        let evens = self.joined(&even, layers + 1, random);
        let odds = self.searched(&odd, layers + 1, true, random);
        let mut records = Records::new(self.leaders(), self.limits.shifts, None);
        for (even, odd) in itertools::iproduct!(&evens, &odds) {
            records.offer(&Candidate {
                design: (&even.design, &odd.design),
                loss: even.loss + odd.loss,
                additions: band.size() + even.additions + odd.additions,
                shifts: even.shifts + odd.shifts,
                depth: 1 + even.depth.max(odd.depth),
            });
        }
        let join = |pair: &Candidate<(&Lifting, &Lifting)>| {
            pair.described_as(Lifting::joined(pair.design.0, pair.design.1))
        };
        records.unbeaten().into_iter().map(join).collect()
    }

    fn searched(
        &self,
        band: &Band,
        layers: usize,
        is_odd: bool,
        random: &mut Rng,
    ) -> Vec<Candidate<Lifting>> {
        if self.limits.depth.is_some_and(|most| most < layers) {
            return Vec::new();
        }
        let size = band.size();
        let max_depth = self.limits.depth.map(|most| most - layers);
        let aim = if matches!(self.query.measure, Measure::Mse | Measure::ErrorEnergy) {
            Aim::Nearness(WireTable::from_fn(size, |wire, row| {
                band.targets[(row, wire)]
            }))
        } else {
            Aim::Gain(WireTable::from_fn(size, |a, b| band.covariance[(a, b)]))
        };
        let search = BandSearch {
            problem: Problem {
                size,
                aim,
                max_depth,
            },
            has_textbook: is_odd && size.is_power_of_two(),
            limits_shifts: self.limits.shifts.is_some(),
            effort: self.query.effort.times(1),
            random: random.fork(),
            records: Records::new(self.leaders(), self.limits.shifts, max_depth),
            is_stopped: self.is_stopped,
        };
        let as_steps = |candidate: &Candidate| {
            candidate.described_as(steps::lifting_of(&candidate.design, &band.targets))
        };
        let met = search.run();
        let mut records = met.emptied();
        for candidate in met.all() {
            records.offer(&tidy::tidied(candidate, size));
        }
        let unbeaten = records.unbeaten().into_par_iter();
        unbeaten.map(as_steps).collect()
    }
}
