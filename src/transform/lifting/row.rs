//! A row of the product of some steps, while it is multiplied out.

use crate::transform::{Dyadic, Rational};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// Whole numbers over one power of two. Fractions would each be reduced at every step, which takes
/// most of the time of a long chain.
pub struct DyadicRow {
    wholes: Vec<BigInt>,
    places: u32,
}

impl DyadicRow {
    pub fn unit(size: usize, one: usize) -> Self {
        Self {
            wholes: (0..size).map(|at| u8::from(at == one).into()).collect(),
            places: 0,
        }
    }

    pub fn negate(&mut self) {
        for whole in &mut self.wholes {
            *whole = -&*whole;
        }
    }

    /// It plus `weight` times `other`.
    pub fn plus(&self, weight: Dyadic, other: &Self) -> Self {
        let places_of_product = other.places as i32 + weight.places;
        let places = places_of_product.max(self.places as i32);
        let own_shift = places - self.places as i32;
        let other_shift = places - places_of_product;
        let sum = |(own, other): (&BigInt, &BigInt)| {
            (own << own_shift) + ((other * weight.whole) << other_shift)
        };
        Self {
            wholes: self.wholes.iter().zip(&other.wholes).map(sum).collect(),
            places: places as u32,
        }
    }

    /// In lowest terms.
    pub fn entry(&self, column: usize) -> Rational {
        let whole = &self.wholes[column];
        let Some(twos) = whole.trailing_zeros() else {
            return Rational::zero();
        };
        let places = u64::from(self.places);
        let common = twos.min(places);
        Rational::new_raw(whole >> common, BigInt::one() << (places - common))
    }
}
