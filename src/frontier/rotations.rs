//! Cheap orthogonal blocks, found by rotating two rows at a time.
//!
//! A *rotation* replaces two rows by another orthogonal pair over the alphabet that spans the same
//! plane, as a butterfly replaces two rows by their sum and difference. It takes about two
//! additions, so a block that is a few rotations away from the identity is cheap. This is a *beam
//! search*: it tries every rotation of every block that it holds, keeps the few dozen results with
//! the least loss, and does the same again.

use super::Query;
use super::band::Band;
use super::frames::{self, Block};
use crate::transform::identity;
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// How many blocks are held after each number of rotations, and how many of those are proposed.
const BEAM: usize = 60;
const PROPOSED: usize = 3;

struct Held {
    /// Less that of the identity.
    loss: f64,
    block: Block,
}

/// Two rows that can replace a given pair.
struct Rotation {
    change_in_loss: f64,
    rows: Block,
}

/// A held block with a rotation applied. It is written out only if it is kept.
struct Successor<'a> {
    loss: f64,
    parent: &'a Block,
    places: [usize; 2],
    rows: Block,
}

/// The identity, and the best few blocks after each number of rotations.
pub fn blocks(band: &Band, query: &Query) -> Vec<Block> {
    let size = band.size();
    let mut beam = vec![Held {
        loss: 0.0,
        block: identity(size),
    }];
    let mut found = vec![identity(size)];
    let mut known_rotations: FxHashMap<[Vec<i64>; 2], Vec<Rotation>> = FxHashMap::default();
    // A Hadamard matrix, which has no zeros left, takes (N/2)·log₂N rotations.
    for _ in 0..size * size.ilog2() as usize / 2 + 2 {
        let mut successors = Vec::new();
        for (held, [a, b]) in beam
            .iter()
            .cartesian_product((0..size).array_combinations())
        {
            let pair = [held.block[a].clone(), held.block[b].clone()];
            let rotations = known_rotations
                .entry(pair)
                .or_insert_with_key(|pair| rotations_of(pair, band, query));
            successors.extend(rotations.iter().map(|rotation| Successor {
                loss: held.loss + rotation.change_in_loss,
                parent: &held.block,
                places: [a, b],
                rows: rotation.rows.clone(),
            }));
        }
        successors.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        // Equal losses nearly always mean one block, reached by the same rotations in another
        // order.
        successors.dedup_by(|a, b| (a.loss - b.loss).abs() < 1e-11);
        successors.truncate(query.effort.times(BEAM));
        beam = successors.into_iter().map(Successor::written_out).collect();
        found.extend(beam.iter().take(PROPOSED).map(|held| held.block.clone()));
    }
    found
}

fn rotations_of(pair: &[Vec<i64>; 2], band: &Band, query: &Query) -> Vec<Rotation> {
    let loss_before = band.loss_by_rows(pair, query.measure);
    let mut frames = frames::in_span_of(pair, &query.entries());
    frames.retain(|frame| !frame.contains(&pair[0]));
    let rotation = |rows: Block| Rotation {
        change_in_loss: band.loss_by_rows(&rows, query.measure) - loss_before,
        rows,
    };
    frames.into_iter().map(rotation).collect()
}

impl Successor<'_> {
    fn written_out(self) -> Held {
        let mut block = self.parent.clone();
        for (place, row) in self.places.into_iter().zip(self.rows) {
            block[place] = row;
        }
        Held {
            loss: self.loss,
            block,
        }
    }
}
