//! What is measured of one core on one target, and the figures that follow from it.

use serde::{Deserialize, Serialize};

/// Nanoseconds in the period of a clock of 1 MHz.
const NS_AT_ONE_MHZ: f64 = 1e3;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct CoreFigures {
    /// The chip, where the tool names it more exactly than the target does.
    pub device: Option<String>,
    /// The tool and its version, where its own report gives them.
    pub tools: Option<String>,
    /// How it was measured, as a clause for under the table.
    pub method: Option<String>,
    /// In the target's unit.
    pub area: Option<f64>,
    pub luts: Option<u64>,
    pub flip_flops: u64,
    /// The highest clock of each placement.
    pub clocks_mhz: Vec<f64>,
    pub slack_ns: Option<f64>,
    pub power: Power,
    pub power_inputs: Option<PowerInputs>,
    /// Why a figure is missing, or is in doubt.
    pub note: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Power {
    pub total_w: Option<f64>,
    pub dynamic_w: Option<f64>,
    pub static_w: Option<f64>,
    /// The paper's D_p, which does not depend on the clock.
    pub dynamic_mw_per_ghz: Option<f64>,
}

/// What a power was measured on.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum PowerInputs {
    /// So many vectors.
    Random(usize),
    /// So many rows of blocks.
    RowsOfImages(usize),
    /// The record of a simulation that was made elsewhere, by its file's name.
    ActivityFile(String),
    /// Nothing was simulated.
    Assumed,
}

impl PowerInputs {
    /// `images` is what to call those, if there were any.
    pub fn described(&self, images: &str) -> String {
        match self {
            Self::Random(count) => format!("{count} random vectors"),
            Self::RowsOfImages(count) => format!("{count} rows of {images}"),
            Self::ActivityFile(name) => format!("the activity in {name}"),
            Self::Assumed => "an activity that the tool assumes".to_owned(),
        }
    }
}

/// The highest clock, over several placements.
#[derive(Clone, Copy)]
pub struct ClockRange {
    pub slowest_mhz: f64,
    pub fastest_mhz: f64,
}

/// A figure that changes with the placement.
#[derive(Clone, Copy)]
pub enum TimedFigure {
    Speed,
    AreaTime,
    AreaTimeSquared,
}

impl TimedFigure {
    /// A number that ranks designs as the figure does. Lower is better.
    fn cost(self, area: f64, clock_mhz: f64) -> f64 {
        match self {
            Self::Speed => 1.0 / clock_mhz,
            Self::AreaTime => area / clock_mhz,
            Self::AreaTimeSquared => area / clock_mhz.powi(2),
        }
    }
}

/// The clock whose period is this path.
pub fn clock_mhz(critical_path_ns: f64) -> f64 {
    NS_AT_ONE_MHZ / critical_path_ns
}

impl CoreFigures {
    pub fn placements(&self) -> usize {
        self.clocks_mhz.len()
    }

    /// The median over the placements.
    pub fn fmax_mhz(&self) -> Option<f64> {
        let clocks = self.ascending_clocks();
        if clocks.is_empty() {
            return None;
        }
        // Of an odd number, both are the one in the middle.
        let below = clocks[(clocks.len() - 1) / 2];
        let above = clocks[clocks.len() / 2];
        Some((below + above) / 2.0)
    }

    /// One placement has no range.
    pub fn clock_range(&self) -> Option<ClockRange> {
        match self.ascending_clocks()[..] {
            [slowest_mhz, .., fastest_mhz] => Some(ClockRange {
                slowest_mhz,
                fastest_mhz,
            }),
            _ => None,
        }
    }

    /// T, which the paper calls the critical path delay.
    pub fn critical_path_ns(&self) -> Option<f64> {
        Some(NS_AT_ONE_MHZ / self.fmax_mhz()?)
    }

    /// AT.
    pub fn area_time(&self) -> Option<f64> {
        Some(self.area? * self.critical_path_ns()?)
    }

    /// AT².
    pub fn area_time_squared(&self) -> Option<f64> {
        Some(self.area? * self.critical_path_ns()?.powi(2))
    }

    /// Whether its worst placement beats the rival's best. A smaller lead may be a lucky seed.
    pub fn clearly_beats(&self, rival: &Self, figure: TimedFigure) -> bool {
        match (self.worst_cost(figure), rival.best_cost(figure)) {
            (Some(own_worst), Some(rivals_best)) => own_worst < rivals_best,
            _ => false,
        }
    }

    fn worst_cost(&self, figure: TimedFigure) -> Option<f64> {
        Some(figure.cost(self.area?, self.clock_range()?.slowest_mhz))
    }

    fn best_cost(&self, figure: TimedFigure) -> Option<f64> {
        Some(figure.cost(self.area?, self.clock_range()?.fastest_mhz))
    }

    fn ascending_clocks(&self) -> Vec<f64> {
        let mut clocks = self.clocks_mhz.clone();
        clocks.sort_by(f64::total_cmp);
        clocks
    }
}
