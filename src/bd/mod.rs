//! Bjøntegaard deltas: the mean gap between two rate-distortion curves.
//!
//! A codec is run at a few settings, each of which gives a rate and a quality. A smooth curve is
//! drawn through those points, with the rate on a logarithmic scale. The *BD-rate* is how many more
//! bits the test needs than the anchor for the same quality, as a mean over the qualities that both
//! curves reach. The *BD-PSNR* is the mean gap in quality at the same rate. The points may come
//! from pictures, from video or from anything else.
//!
//! ```
//! use dctlab::bd::{self, Method, Point};
//!
//! let measured = [(100.0, 30.0), (200.0, 33.0), (400.0, 35.5), (800.0, 37.5)];
//! let anchor = measured.map(|(rate, psnr)| Point { rate, psnr });
//! let test = measured.map(|(rate, psnr)| Point { rate: 1.05 * rate, psnr });
//!
//! let delta = bd::delta(&anchor, &test, Method::Pchip)?;
//! assert_eq!(format!("{:+.2} %", delta.rate), "+5.00 %");
//! assert!(delta.psnr < 0.0 && delta.caveats.is_empty());
//! # Ok::<(), bd::DeltaError>(())
//! ```

mod apart;
mod error;
mod fit;
mod means;
mod terms;

pub(crate) use apart::{Deltas, deltas};
pub use error::{Caveat, DeltaError};
use fit::Fit;
pub(crate) use means::{Mean, mean_curve};
pub use terms::{Axis, Method, Point, Role};

/// Below this share of overlap, a delta describes too little of the curves to stand alone.
const MIN_OVERLAP: f64 = 0.75;

/// How a test curve compares with an anchor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Delta {
    /// The BD-rate, in per cent. It is positive if the test needs more bits than the anchor.
    pub rate: f64,
    /// The BD-PSNR, in dB. It is negative if the test is worse.
    pub psnr: f64,
    /// The PSNR range that the curves share, over the range that they cover together.
    pub overlap: f64,
    /// Why the numbers should be read with care. Usually there is no reason.
    pub caveats: Vec<Caveat>,
}

/// The deltas of `test` against `anchor`. The points of each may be in any order.
///
/// It gives both deltas or neither, so the curves must overlap both in rate and in PSNR.
pub fn delta(anchor: &[Point], test: &[Point], method: Method) -> Result<Delta, DeltaError> {
    let anchor = RisingCurve::new(anchor, Role::Anchor, method)?;
    let test = RisingCurve::new(test, Role::Test, method)?;
    let at_equal_psnr = Gap::along(Axis::Psnr, &anchor, &test, method)?;
    let at_equal_rate = Gap::along(Axis::Rate, &anchor, &test, method)?;
    Ok(Delta {
        rate: at_equal_psnr.in_per_cent(),
        psnr: at_equal_rate.mean,
        overlap: at_equal_psnr.overlap,
        caveats: [at_equal_psnr.caveats, at_equal_rate.caveats].concat(),
    })
}

/// The test's PSNR less the anchor's, at evenly spaced logarithms of the rates that both reach.
/// The BD-PSNR is the mean of this curve.
pub(crate) fn psnr_gaps(
    anchor: &[Point],
    test: &[Point],
    method: Method,
) -> Result<Vec<Point>, DeltaError> {
    const STEPS: u8 = 24;
    let anchor = RisingCurve::new(anchor, Role::Anchor, method)?;
    let test = RisingCurve::new(test, Role::Test, method)?;
    let (low, high) = anchor.shared_with(&test, Axis::Rate)?;
    let anchor = anchor.fit_along(Axis::Rate, method);
    let test = test.fit_along(Axis::Rate, method);
    let gap_at = |step: u8| {
        let log_rate = low + (high - low) * f64::from(step) / f64::from(STEPS);
        Point {
            rate: 10f64.powf(log_rate),
            psnr: test.at(log_rate) - anchor.at(log_rate),
        }
    };
    Ok((0..=STEPS).map(gap_at).collect())
}

/// A curve whose rates and PSNRs both ascend strictly.
struct RisingCurve {
    log_rates: Vec<f64>,
    psnrs: Vec<f64>,
}

impl RisingCurve {
    fn new(points: &[Point], curve: Role, method: Method) -> Result<Self, DeltaError> {
        if points.len() < method.points_needed() {
            let points = points.len();
            return Err(DeltaError::TooFewPoints {
                curve,
                points,
                method,
            });
        }
        let has_bad_rate = |point: &&Point| !(point.rate > 0.0 && point.rate.is_finite());
        if let Some(&Point { rate, .. }) = points.iter().find(has_bad_rate) {
            return Err(DeltaError::BadRate { curve, rate });
        }
        if let Some(&Point { rate, .. }) = points.iter().find(|point| !point.psnr.is_finite()) {
            return Err(DeltaError::BadPsnr { curve, rate });
        }

        let mut points = points.to_vec();
        points.sort_by(|a, b| a.rate.total_cmp(&b.rate));
        for &[lower, higher] in points.array_windows() {
            if lower.rate.log10() >= higher.rate.log10() || lower.psnr >= higher.psnr {
                return Err(DeltaError::NotMonotonic {
                    curve,
                    lower,
                    higher,
                });
            }
        }
        Ok(Self {
            log_rates: points.iter().map(|point| point.rate.log10()).collect(),
            psnrs: points.iter().map(|point| point.psnr).collect(),
        })
    }

    /// Its least and its greatest value on an axis.
    fn ends(&self, axis: Axis) -> (f64, f64) {
        let values = match axis {
            Axis::Rate => &self.log_rates,
            Axis::Psnr => &self.psnrs,
        };
        (values[0], values[values.len() - 1])
    }

    /// The ends of the stretch of an axis that both curves cover.
    fn shared_with(&self, other: &Self, axis: Axis) -> Result<(f64, f64), DeltaError> {
        let (own_low, own_high) = self.ends(axis);
        let (other_low, other_high) = other.ends(axis);
        let low = own_low.max(other_low);
        let high = own_high.min(other_high);
        if low >= high {
            return Err(DeltaError::NoOverlap { axis });
        }
        Ok((low, high))
    }

    /// The other axis as a function of this one.
    fn fit_along(&self, axis: Axis, method: Method) -> Fit {
        match axis {
            Axis::Rate => Fit::new(&self.log_rates, &self.psnrs, method),
            Axis::Psnr => Fit::new(&self.psnrs, &self.log_rates, method),
        }
    }
}

/// The test's curve less the anchor's, over the stretch of one axis that both cover.
struct Gap {
    mean: f64,
    overlap: f64,
    caveats: Vec<Caveat>,
}

impl Gap {
    /// A gap between the logarithms of two rates, as the share by which one exceeds the other.
    fn in_per_cent(&self) -> f64 {
        100.0 * (10f64.powf(self.mean) - 1.0)
    }

    fn along(
        axis: Axis,
        anchor: &RisingCurve,
        test: &RisingCurve,
        method: Method,
    ) -> Result<Self, DeltaError> {
        let (anchor_low, anchor_high) = anchor.ends(axis);
        let (test_low, test_high) = test.ends(axis);
        let (low, high) = anchor.shared_with(test, axis)?;
        let overlap = (high - low) / (anchor_high.max(test_high) - anchor_low.min(test_low));

        let anchor = anchor.fit_along(axis, method);
        let test = test.fit_along(axis, method);
        let mean = (test.integral(low, high) - anchor.integral(low, high)) / (high - low);

        let mut caveats = Vec::new();
        if overlap < MIN_OVERLAP {
            caveats.push(Caveat::LittleOverlap {
                axis,
                share: overlap,
            });
        }
        if method == Method::Cubic && !(anchor.rises(low, high) && test.rises(low, high)) {
            caveats.push(Caveat::CubicSwings { axis });
        }
        Ok(Self {
            mean,
            overlap,
            caveats,
        })
    }
}
