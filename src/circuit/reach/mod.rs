//! How large each signal of a datapath can grow.
//!
//! A signal is a weighted sum of the inputs, and of the bits that rounding has dropped on the way.
//! Each lot of dropped bits is treated as one more input, so that an error which comes by two paths
//! can cancel. Without rounding, the bounds are reached.

mod errors;

use super::{Datapath, Operand};
use errors::{ErrorNumbers, RoundingErrors};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// One signal's weights.
#[derive(Clone, Default)]
pub struct Reach {
    /// Each is over 2^`places`.
    pub on_inputs: Vec<BigInt>,
    places: u32,
    errors: RoundingErrors,
}

/// That of each input, then each node, and then each output.
///
/// The weights of a long chain of steps have thousands of bits, so a signal's are kept only until
/// its last use.
pub fn of_each_signal(datapath: &Datapath) -> impl Iterator<Item = Reach> {
    let sums = || {
        let inputs = std::iter::repeat_n(&[][..], datapath.inputs);
        let nodes = datapath.nodes.iter().map(Vec::as_slice);
        inputs.chain(nodes).chain(datapath.outputs.chunks(1))
    };
    let mut last_users = BTreeMap::new();
    for (user, operands) in sums().enumerate() {
        last_users.extend(operands.iter().map(|operand| (operand.signal, user)));
    }

    let mut in_use: BTreeMap<usize, Reach> = BTreeMap::new();
    let mut numbers = ErrorNumbers::default();
    sums().enumerate().map(move |(signal, operands)| {
        let mut sum = Reach::default();
        if signal < datapath.inputs {
            let weight = |input| u8::from(input == signal).into();
            sum.on_inputs = (0..datapath.inputs).map(weight).collect();
        }
        for &operand in operands {
            let source = &in_use[&operand.signal];
            match operand.right {
                0 => sum.add(source, operand),
                places => sum.add(&source.rounded(places, numbers.of(operand)), operand),
            }
        }
        sum.errors.merge_if_many(&mut numbers);
        for operand in operands {
            if last_users[&operand.signal] == signal {
                in_use.remove(&operand.signal);
            }
        }
        if last_users.contains_key(&signal) {
            in_use.insert(signal, sum.clone());
        }
        sum
    })
}

pub fn of_each_output(datapath: &Datapath) -> Vec<Reach> {
    let others = datapath.inputs + datapath.nodes.len();
    of_each_signal(datapath).skip(others).collect()
}

impl Datapath {
    /// The greatest magnitude of the inputs for which no value that matters exceeds `most`. A sum
    /// that wraps round does no harm, unless it is then shifted to the right.
    pub fn input_limit(&self, most: i64) -> i64 {
        let mut matters = vec![false; self.inputs + self.nodes.len()];
        for operand in self.nodes.iter().flatten().chain(&self.outputs) {
            matters[operand.signal] |= operand.right > 0;
        }
        matters.extend(self.outputs.iter().map(|_| true));
        let signals = of_each_signal(self).zip(matters);
        let limits =
            signals.filter_map(|(reach, matters)| matters.then(|| reach.input_limit(most)));
        limits.min().unwrap_or(most)
    }

    /// The greatest magnitude of the inputs for which no output exceeds `most`.
    pub fn input_limit_of_outputs(&self, most: i64) -> i64 {
        let outputs = of_each_output(self);
        let limits = outputs.iter().map(|reach| reach.input_limit(most));
        limits.min().unwrap_or(most)
    }
}

impl Reach {
    /// It over 2^`places` and rounded down, which brings in the error of this number.
    fn rounded(&self, places: u32, error: usize) -> Self {
        let mut rounded = self.clone();
        rounded.places += places;
        rounded.errors.round_down(places, error);
        rounded
    }

    /// Adds `other`, with the sign and the left shift of `operand`.
    fn add(&mut self, other: &Self, operand: Operand) {
        let places = self.places.max(other.places);
        self.on_inputs.resize(other.on_inputs.len(), BigInt::zero());
        for (weight, added) in self.on_inputs.iter_mut().zip(&other.on_inputs) {
            let added = added << (places - other.places + operand.left);
            *weight <<= places - self.places;
            *weight += if operand.negative { -added } else { added };
        }
        self.places = places;
        self.errors.add(&other.errors, operand);
    }

    pub fn negated(&self) -> Self {
        let mut negated = Self::default();
        negated.add(self, Operand::of(0).negated_if(true));
        negated
    }

    /// The fewest bits beyond the inputs' that hold it, for inputs of `width` bits or more. Without
    /// rounding, it is the same for any width.
    pub fn growth(&self, width: u32) -> u32 {
        let (positive, negative) = sums_by_sign(self.on_inputs.iter());
        let (raised, lowered) = self.errors.extent(self.places);
        let gain = &positive + &negative;
        // Two's complement has one more negative value than positive.
        let limit = BigInt::one() << (width - 1);
        let highest = (&gain * &limit - positive + raised) >> self.places;
        let lowest = (&gain * &limit - negative + lowered) >> self.places;
        let holds = |growth: &u32| {
            let room = &limit << growth;
            gain <= BigInt::one() << (growth + self.places) && highest < room && lowest <= room
        };
        let least = gain.bits().saturating_sub(u64::from(self.places) + 1) as u32;
        (least..)
            .find(holds)
            .expect("there is no end to the widths")
    }

    /// The greatest magnitude of the inputs for which its own is at most `most`.
    pub fn input_limit(&self, most: i64) -> i64 {
        let (raised, lowered) = self.errors.extent(self.places);
        let room = (BigInt::from(most) << self.places) - raised - lowered;
        let gain: BigInt = self.on_inputs.iter().map(Signed::abs).sum();
        let limit = room / gain.max(BigInt::one());
        limit.to_i64().unwrap_or(most).clamp(0, most)
    }

    /// The signs of its weights on the inputs, which drive it to its greatest value.
    pub fn signs(&self) -> Vec<i64> {
        let sign =
            |weight: &BigInt| i64::from(weight.is_positive()) - i64::from(weight.is_negative());
        self.on_inputs.iter().map(sign).collect()
    }
}

/// The sum of the positive weights, and that of the negative ones' magnitudes.
fn sums_by_sign<'a>(weights: impl Iterator<Item = &'a BigInt>) -> (BigInt, BigInt) {
    let mut positive = BigInt::zero();
    let mut negative = BigInt::zero();
    for weight in weights {
        if weight.is_positive() {
            positive += weight;
        } else {
            negative -= weight;
        }
    }
    (positive, negative)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_grows_by_the_bits_of_its_gain_and_one_more_if_every_weight_is_negative() {
        let growth = |weights: &[i32]| {
            let on_inputs = weights.iter().copied().map(BigInt::from).collect();
            let reach = Reach {
                on_inputs,
                ..Reach::default()
            };
            assert_eq!(reach.growth(2), reach.growth(32), "{weights:?}");
            reach.growth(8)
        };
        let cases: [&[i32]; 7] = [&[1], &[-1], &[1, -1], &[-1, -1], &[4, 1], &[4, 4], &[-3, 0]];
        assert_eq!(cases.map(growth), [0, 1, 1, 2, 3, 3, 2]);
    }
}
