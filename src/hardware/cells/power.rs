//! Adds up the power of a core's cells, from the library's tables, the slews that OpenSTA found,
//! and the activity that the simulation counted.
//!
//! - *Switching* energy is ½CV² each time that a cell's output changes, where C is that of the pins
//!   on its net. The clock and the inputs are driven from outside, and are charged there.
//! - *Internal* energy is what the library's tables give for each rise and each fall of a pin.
//! - *Leakage* is what the library gives for each state of a cell, over the time spent in it.
//!
//! OpenSTA has a `report_power`, but that of Debian's 2.0.17 cannot be used. It takes no activity
//! for a net inside a design, and its own guess can stop at a register. It also charges a rise and
//! a fall for each single edge of a clock pin, which doubles the largest term.

use super::activity::Activity;
use super::netlist::{CellNetlist, Instance};
use super::timing::Slew;
use crate::hardware::liberty::{
    CellLibrary, CellPin, PinState, Surroundings, SwitchingEnergy, TruthTable, holding,
};

/// The clock rises and falls.
const CLOCK_TOGGLES: f64 = 2.0;

/// A part that the library gives no data for is missing.
pub struct CellPower {
    pub joules_per_clock: Option<f64>,
    pub leakage_watts: Option<f64>,
}

pub fn total(
    netlist: &CellNetlist,
    library: &CellLibrary,
    activity: &Activity,
    slews: &[Slew],
) -> CellPower {
    let loads = netlist.loads();
    let mut energy = 0.0;
    let mut leakage = 0.0;
    for (instance, visits) in netlist.instances.iter().zip(&activity.visits) {
        if !instance.is_in_core {
            continue;
        }
        let working = WorkingCell {
            instance,
            activity,
            slews,
            loads: &loads,
            shares: shares_of_time(instance, visits, activity.clocks),
        };
        energy += working.switching_energy() + working.internal_energy();
        leakage += working.leakage();
    }
    let mut pins = netlist.cells_of_core().flat_map(|cell| &cell.pins);
    let has_internal_energy = pins.any(|pin| !pin.energies.is_empty());
    let leakage_watts = match library.units.leakage_watts {
        Some(unit) if leakage > 0.0 => Some(leakage * unit),
        _ => None,
    };
    CellPower {
        joules_per_clock: has_internal_energy.then_some(energy * library.units.joules),
        leakage_watts,
    }
}

/// The states that an instance was in, each with its share of the time. The simulation holds the
/// clock low, but it is really high for half of each period.
fn shares_of_time(instance: &Instance, visits: &[u32], clocks: u64) -> Vec<(PinState, f64)> {
    let mut shares = Vec::new();
    for (state, &count) in visits.iter().enumerate().filter(|(_, count)| **count > 0) {
        let share = f64::from(count) / clocks as f64;
        match &instance.cell.flip_flop {
            Some(flip_flop) => {
                shares.push((state, share / 2.0));
                shares.push((state | 1 << flip_flop.clock, share / 2.0));
            }
            None => shares.push((state, share)),
        }
    }
    shares
}

/// One instance at work. Its energies are for one clock, on average, in the library's unit.
struct WorkingCell<'a> {
    instance: &'a Instance,
    activity: &'a Activity,
    slews: &'a [Slew],
    loads: &'a [f64],
    shares: Vec<(PinState, f64)>,
}

impl WorkingCell<'_> {
    fn pin(&self, pin: usize) -> &CellPin {
        &self.instance.cell.pins[pin]
    }

    fn is_clock(&self, pin: usize) -> bool {
        let flip_flop = self.instance.cell.flip_flop.as_ref();
        flip_flop.is_some_and(|flip_flop| flip_flop.clock == pin)
    }

    /// On each clock.
    fn toggles(&self, pin: usize) -> f64 {
        if self.is_clock(pin) {
            return CLOCK_TOGGLES;
        }
        self.activity.toggles[self.instance.nets[pin]] as f64 / self.activity.clocks as f64
    }

    fn slew(&self, pin: usize) -> Slew {
        self.slews[self.instance.nets[pin]]
    }

    fn load(&self, pin: usize) -> f64 {
        self.loads[self.instance.nets[pin]]
    }

    fn leakage(&self) -> f64 {
        let mut leakage = 0.0;
        for &(state, share) in &self.shares {
            let rails = holding(&self.instance.cell.leakages, state);
            leakage += share * rails.into_iter().sum::<f64>();
        }
        leakage
    }

    fn switching_energy(&self) -> f64 {
        let supply = self.instance.cell.supply;
        let of_output = |(pin, _)| 0.5 * self.load(pin) * supply * supply * self.toggles(pin);
        self.instance.cell.outputs().map(of_output).sum()
    }

    fn internal_energy(&self) -> f64 {
        let cell = &self.instance.cell;
        let mut energy = 0.0;
        for input in cell.inputs() {
            energy += self.toggles(input) * self.energy_of_input(input);
        }
        for (output, function) in cell.outputs() {
            energy += self.toggles(output) * self.energy_of_output(output, function);
        }
        energy
    }

    /// For one toggle.
    fn energy_of_input(&self, input: usize) -> f64 {
        let no_load = 0.0;
        let mut energy = 0.0;
        for &(state, share) in &self.shares {
            let rails = holding(&self.pin(input).energies, state);
            energy += share * mean_of_edges(&rails, self.slew(input), no_load);
        }
        energy
    }

    /// For one toggle. It depends on which input caused it, so this is a mean over the inputs. Each
    /// is weighted by how often it toggles while the output would follow it.
    fn energy_of_output(&self, output: usize, function: &TruthTable) -> f64 {
        let mut weighted = 0.0;
        let mut weights = 0.0;
        for input in self.instance.cell.inputs() {
            let name = &self.pin(input).name;
            let is_cause = |causes: &[String]| causes.is_empty() || causes.contains(name);
            for &(state, share) in &self.shares {
                let entries = self.pin(output).energies.iter();
                let rails = holding(entries.filter(|entry| is_cause(&entry.value.causes)), state);
                let follows = function.at(state) != function.at(state ^ 1 << input);
                if rails.is_empty() || !(follows || self.is_clock(input)) {
                    continue;
                }
                let weight = share * self.toggles(input);
                let slew = self.slew_behind(input, function, state);
                weighted += weight * mean_of_edges(&rails, slew, self.load(output));
                weights += weight;
            }
        }
        if weights > 0.0 {
            weighted / weights
        } else {
            0.0
        }
    }

    /// The slew of the input's edge that makes the output rise, and of that which makes it fall.
    fn slew_behind(&self, input: usize, function: &TruthTable, state: PinState) -> Slew {
        let Slew { rise, fall } = self.slew(input);
        let is_inverting = !function.at(state | 1 << input);
        if is_inverting {
            Slew {
                rise: fall,
                fall: rise,
            }
        } else {
            Slew { rise, fall }
        }
    }
}

/// Half of a pin's toggles are rises, and half are falls.
fn mean_of_edges(rails: &[&SwitchingEnergy], slew: Slew, load: f64) -> f64 {
    let mut energy = 0.0;
    for rail in rails {
        for (table, slew) in [(&rail.rise, slew.rise), (&rail.fall, slew.fall)] {
            if let Some(table) = table {
                energy += table.at(Surroundings { slew, load }) / 2.0;
            }
        }
    }
    energy
}
