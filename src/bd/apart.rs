//! The two deltas, each on its own. A BD-rate needs only the qualities to overlap, and a BD-PSNR
//! only the rates.

use super::{Axis, Caveat, DeltaError, Gap, Method, Point, RisingCurve, Role};

/// How a test curve compares with an anchor. It has one delta at least.
#[derive(Clone, Debug)]
pub struct Deltas {
    /// The BD-rate, in per cent.
    pub rate: Option<f64>,
    /// The BD-PSNR, in dB.
    pub psnr: Option<f64>,
    /// The PSNR range that the curves share, over the range that they cover together.
    pub overlap: f64,
    pub caveats: Vec<Caveat>,
}

/// Whichever deltas of `test` against `anchor` there are.
pub fn deltas(anchor: &[Point], test: &[Point], method: Method) -> Result<Deltas, DeltaError> {
    let anchor = RisingCurve::new(anchor, Role::Anchor, method)?;
    let test = RisingCurve::new(test, Role::Test, method)?;
    let at_equal_psnr = Gap::along(Axis::Psnr, &anchor, &test, method);
    let at_equal_rate = Gap::along(Axis::Rate, &anchor, &test, method);
    let (at_equal_psnr, at_equal_rate) = match (at_equal_psnr, at_equal_rate) {
        (Err(error), Err(_)) => return Err(error),
        (one, other) => (one.ok(), other.ok()),
    };
    let gaps = at_equal_psnr.iter().chain(&at_equal_rate);
    Ok(Deltas {
        caveats: gaps.flat_map(|gap| gap.caveats.clone()).collect(),
        rate: at_equal_psnr.as_ref().map(Gap::in_per_cent),
        psnr: at_equal_rate.map(|gap| gap.mean),
        overlap: at_equal_psnr.map_or(0.0, |gap| gap.overlap),
    })
}

impl Deltas {
    /// Which delta is missing and why, if one is.
    pub fn lack(&self) -> Option<&'static str> {
        match (self.rate, self.psnr) {
            (None, _) => Some("no BD-rate, since the curves do not overlap in PSNR"),
            (_, None) => Some("no BD-PSNR, since the curves do not overlap in rate"),
            _ => None,
        }
    }

    /// All that a reader should be told of them.
    pub fn remarks(&self) -> Vec<String> {
        let lack = self.lack().map(str::to_owned);
        let caveats = self.caveats.iter().map(Caveat::to_string);
        lack.into_iter().chain(caveats).collect()
    }
}
