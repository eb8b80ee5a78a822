//! How much of their range the 16-bit samples of a picture use.

use serde::{Deserialize, Serialize};

/// Samples that fit in this many bits span no more than a quarter of the range.
const SUSPECT_BITS: u32 = 14;
/// One sample in so many, at either end, may be a dead pixel or a label that is burnt in.
const STRAY_ONE_IN: usize = 200;

/// A way in which a 16-bit picture has so little contrast that its PSNR comes out too high.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum NarrowRange {
    /// Only so many of the low bits are used.
    LowBits(u32),
    /// All its samples, or all but a few strays, lie in a band that does not start at 0.
    Band { least: u16, greatest: u16 },
}

impl NarrowRange {
    pub(super) fn of(mut samples: Vec<u16>) -> Option<Self> {
        let greatest = samples.iter().copied().max()?;
        if let used @ 1..=SUSPECT_BITS = bits_of(greatest) {
            return Some(Self::LowBits(used));
        }
        let last = samples.len() - 1;
        [0, samples.len() / STRAY_ONE_IN]
            .into_iter()
            .find_map(|strays| {
                let least = *samples.select_nth_unstable(strays).1;
                let greatest = *samples.select_nth_unstable(last - strays).1;
                let is_narrow = (1..=SUSPECT_BITS).contains(&bits_of(greatest - least));
                // One pixel has no contrast to lose, whatever its colour.
                (is_narrow && samples.len() > 3).then_some(Self::Band { least, greatest })
            })
    }

    /// The depth to give as `bits`, once the samples start at 0.
    pub fn depth(self) -> u32 {
        let bits = match self {
            Self::LowBits(used) => used,
            Self::Band { least, greatest } => bits_of(greatest - least),
        };
        bits.max(8)
    }
}

/// How many bits a sample takes.
pub(super) fn bits_of(sample: u16) -> u32 {
    u16::BITS - sample.leading_zeros()
}
