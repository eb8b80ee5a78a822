//! The numbers that come from encodes: each frame's quality, the point of a curve, and its deltas.

use super::clip::{ClipFormat, Size};
use super::planes::{Channel, Plane, Yuv};
use crate::bd::{self, DeltaError, Deltas, Method, Point};
use crate::still::psnr;
use serde::{Deserialize, Serialize};

/// The sum of one frame's squared errors against its source, in each plane.
pub type FrameErrors = Yuv<u64>;

/// What is measured of one encode.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Encoded {
    /// The whole stream but its picture hashes.
    pub bits: u64,
    /// One for each frame, in display order.
    pub squared_errors: Vec<FrameErrors>,
}

impl Encoded {
    pub fn rate_point(&self, format: ClipFormat) -> RatePoint {
        let frames = self.squared_errors.len();
        RatePoint {
            kilobits_per_second: self.bits as f64 * format.rate.get() / frames as f64 / 1e3,
            psnr: mean_psnr(&self.squared_errors, format.size),
        }
    }
}

/// Where one encode lies on the rate-distortion curves.
#[derive(Clone, Copy)]
pub struct RatePoint {
    pub kilobits_per_second: f64,
    /// The mean over frames, in dB.
    pub psnr: Yuv<f64>,
}

impl RatePoint {
    pub fn megabits_per_second(&self) -> f64 {
        self.kilobits_per_second / 1e3
    }

    fn in_channel(&self, channel: Channel) -> Point {
        Point {
            rate: self.kilobits_per_second,
            psnr: channel.psnr(self.psnr),
        }
    }
}

#[derive(Clone, Copy)]
pub struct FrameQuality {
    pub mse: Yuv<f64>,
    /// In dB. It is infinite for a plane without error.
    pub psnr: Yuv<f64>,
}

impl FrameQuality {
    pub fn of(errors: FrameErrors, size: Size) -> Self {
        let samples = size.samples();
        let mse = Yuv::from_fn(|plane| errors.get(plane) as f64 / samples.get(plane) as f64);
        Self {
            mse,
            psnr: Yuv::from_fn(|plane| psnr(mse.get(plane))),
        }
    }
}

/// The mean of the frames' PSNRs, as encoders report it. It is not the PSNR of the mean error.
pub fn mean_psnr(frames: &[FrameErrors], size: Size) -> Yuv<f64> {
    let mean = |plane: Plane| {
        let psnr = |&errors| FrameQuality::of(errors, size).psnr.get(plane);
        frames.iter().map(psnr).sum::<f64>() / frames.len() as f64
    };
    Yuv::from_fn(mean)
}

/// The Bjøntegaard deltas between two curves, taken each way.
pub struct BothDeltas {
    /// Of the test against the anchor.
    pub usual: Deltas,
    /// Of the anchor against the test, as in the paper's Table 10.
    pub reversed: Deltas,
}

impl BothDeltas {
    pub fn between(
        anchor: &[RatePoint],
        test: &[RatePoint],
        channel: Channel,
        method: Method,
    ) -> Result<Self, DeltaError> {
        let curve = |points: &[RatePoint]| -> Vec<Point> {
            points
                .iter()
                .map(|point| point.in_channel(channel))
                .collect()
        };
        let anchor = curve(anchor);
        let test = curve(test);
        Ok(Self {
            usual: bd::deltas(&anchor, &test, method)?,
            reversed: bd::deltas(&test, &anchor, method)?,
        })
    }
}
