//! The part of a signal that comes from rounding.

use super::sums_by_sign;
use crate::circuit::Operand;
use num_bigint::BigInt;
use num_traits::One;
use std::collections::BTreeMap;

/// The most errors that one signal keeps apart. With no limit, the work on a chain of steps would
/// grow as the cube of its length.
const MAX_ERRORS: usize = 256;

/// A weighted sum of errors, each of which lies from 0 to 1.
#[derive(Clone, Default)]
pub struct RoundingErrors {
    /// By the number of the error. Each is over 2^`places`.
    weights: BTreeMap<usize, BigInt>,
    places: u32,
}

/// Gives each error its number.
#[derive(Default)]
pub struct ErrorNumbers {
    /// By the signal that is rounded, and the bits that it loses.
    of_roundings: BTreeMap<(usize, u32), usize>,
    taken: usize,
}

impl ErrorNumbers {
    /// Operands that round one signal in one way have the same error.
    pub fn of(&mut self, operand: Operand) -> usize {
        let unused = self.take();
        let rounding = (operand.signal, operand.right);
        *self.of_roundings.entry(rounding).or_insert(unused)
    }

    fn take(&mut self) -> usize {
        self.taken += 1;
        self.taken
    }
}

impl RoundingErrors {
    pub fn round_down(&mut self, places: u32, error: usize) {
        self.places += places;
        *self.weights.entry(error).or_default() -= BigInt::one() << self.places;
    }

    /// Adds `other`, with the sign and the left shift of `operand`.
    pub fn add(&mut self, other: &Self, operand: Operand) {
        let places = self.places.max(other.places);
        for weight in self.weights.values_mut() {
            *weight <<= places - self.places;
        }
        for (&error, added) in &other.weights {
            let added = added << (places - other.places + operand.left);
            *self.weights.entry(error).or_default() +=
                if operand.negative { -added } else { added };
        }
        self.places = places;
    }

    /// The most by which they raise the signal, and the most by which they lower it. Both are over
    /// 2^`places`, which is no coarser than their own unit.
    pub fn extent(&self, places: u32) -> (BigInt, BigInt) {
        let (raised, lowered) = sums_by_sign(self.weights.values());
        let finer = places - self.places;
        (raised << finer, lowered << finer)
    }

    /// Replaces too many errors by two new ones that reach at least as far, one each way. The
    /// bounds still hold, but they are looser, since the new errors cancel against no old one.
    pub fn merge_if_many(&mut self, numbers: &mut ErrorNumbers) {
        if self.weights.len() <= MAX_ERRORS {
            return;
        }
        let (raised, lowered) = self.extent(self.places);
        let whole_above = |extent: BigInt| (extent >> self.places) + BigInt::one();
        let weights = [whole_above(raised), -whole_above(lowered)];
        self.weights = weights.map(|weight| (numbers.take(), weight)).into();
        self.places = 0;
    }
}
