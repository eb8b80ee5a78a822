//! One kind of standard cell: its pins, logic and power. Numbers are in the library's units.

mod reading;

use super::logic::{PinState, TruthTable};
use super::lookup::EnergyTable;

pub struct StandardCell {
    pub name: String,
    pub area: f64,
    /// The voltage to which it charges its outputs.
    pub supply: f64,
    pub pins: Vec<CellPin>,
    pub flip_flop: Option<FlipFlop>,
    /// How many values a [`PinState`] can have.
    pub states: usize,
    /// What it leaks in some states, or in those that no other entry names.
    pub leakages: Vec<Conditional<f64>>,
}

pub struct CellPin {
    pub name: String,
    pub capacitance: f64,
    /// Only an output has one.
    pub function: Option<TruthTable>,
    pub energies: Vec<Conditional<SwitchingEnergy>>,
}

pub struct FlipFlop {
    /// The pin on whose rising edge it stores a bit.
    pub clock: usize,
    pub next_bit: TruthTable,
    /// Whether it only stores one pin, and has at most one more each to clear and to preset it.
    pub is_plain: bool,
}

/// An entry that may hold only in some states of the cell.
pub struct Conditional<Value> {
    when: Option<TruthTable>,
    /// The supply pin that it is for.
    rail: String,
    pub value: Value,
}

/// An `internal_power` group.
pub struct SwitchingEnergy {
    /// For an output, the inputs that cause the change. If none is named, any may.
    pub causes: Vec<String>,
    pub rise: Option<EnergyTable>,
    pub fall: Option<EnergyTable>,
}

/// The values that hold in this state, of every rail. An entry with no condition is its rail's
/// default, and holds only where no other of that rail does.
pub fn holding<'a, Value: 'a>(
    entries: impl IntoIterator<Item = &'a Conditional<Value>>,
    state: PinState,
) -> Vec<&'a Value> {
    let mut met = Vec::new();
    let mut defaults = Vec::new();
    for entry in entries {
        match &entry.when {
            Some(when) if when.at(state) => met.push(entry),
            Some(_) => {}
            None => defaults.push(entry),
        }
    }
    defaults.retain(|default| met.iter().all(|entry| entry.rail != default.rail));
    let entries = met.into_iter().chain(defaults);
    entries.map(|entry| &entry.value).collect()
}

impl StandardCell {
    /// The place of each input among the pins.
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        (0..self.pins.len()).filter(|&pin| self.pins[pin].function.is_none())
    }

    /// The place of each output among the pins, with its function.
    pub fn outputs(&self) -> impl Iterator<Item = (usize, &TruthTable)> {
        let pins = self.pins.iter().enumerate();
        pins.filter_map(|(place, pin)| Some((place, pin.function.as_ref()?)))
    }
}
