//! Reads one `cell` group.

use super::{CellPin, Conditional, FlipFlop, StandardCell, SwitchingEnergy};
use crate::error::{Result, bad_input, unsuitable};
use crate::hardware::liberty::logic::{TruthTable, Variables};
use crate::hardware::liberty::lookup::EnergyTable;
use crate::hardware::liberty::supplies;
use crate::hardware::liberty::syntax::LibertyGroup;

/// Each state of a cell's pins gets an entry in its tables.
const MAX_PINS: usize = 12;

impl StandardCell {
    /// A sound cell of a kind that no core needs is *unsuitable*, and a faulty one is bad input.
    pub(in crate::hardware::liberty) fn read(
        cell: &LibertyGroup,
        library: &LibertyGroup,
    ) -> Result<Self> {
        let pins = signal_pins(cell);
        if pins.len() > MAX_PINS {
            return Err(unsuitable!("it has more than {MAX_PINS} pins"));
        }
        let names: Vec<&str> = pins.iter().map(|(name, _)| *name).collect();
        let reader = CellReader {
            library,
            main_rail: supplies::main_rail(cell),
            variables: variables(&names, cell)?,
        };
        let pins = pins.iter().map(|(name, pin)| reader.pin(name, pin));
        let flip_flop = cell
            .first("ff")
            .map(|group| reader.flip_flop(group, &names));
        Ok(Self {
            name: cell.name().to_owned(),
            area: cell
                .number("area")?
                .ok_or_else(|| bad_input!("it has no `area`"))?,
            supply: supplies::voltage_of(cell, library)?,
            pins: pins.collect::<Result<_>>()?,
            flip_flop: flip_flop.transpose()?,
            states: reader.variables.states(),
            leakages: reader.leakages(cell)?,
        })
    }
}

/// The inputs and outputs, by name. One group may declare several.
fn signal_pins(cell: &LibertyGroup) -> Vec<(&str, &LibertyGroup)> {
    let mut pins = Vec::new();
    for pin in cell.all("pin") {
        if matches!(pin.text("direction"), Some("input" | "output")) {
            pins.extend(pin.names.iter().map(|name| (name.as_str(), pin)));
        }
    }
    pins
}

/// The group `ff (IQ, IQN)` names the stored bit and its opposite. A condition may name a rail too,
/// and the power is always on.
fn variables(pins: &[&str], cell: &LibertyGroup) -> Result<Variables> {
    let state = cell.first("ff").map_or(&[][..], |group| &group.names);
    let stored = state.first().map(String::as_str);
    let mut variables = Variables::new(&[pins, stored.as_slice()].concat());
    if let [stored, opposite] = state {
        variables.define(opposite, variables.evaluate(stored)?.not());
    }
    for (kind, level) in [("primary_power", "1"), ("primary_ground", "0")] {
        for rail in supplies::rails(cell, kind) {
            variables.define(rail.name(), variables.evaluate(level)?);
        }
    }
    Ok(variables)
}

struct CellReader<'a> {
    library: &'a LibertyGroup,
    main_rail: &'a str,
    variables: Variables,
}

impl CellReader<'_> {
    fn conditional<Value>(&self, entry: &LibertyGroup, value: Value) -> Result<Conditional<Value>> {
        let rail = supplies::rail_named_by(entry).unwrap_or(self.main_rail);
        Ok(Conditional {
            when: self.expression(entry, "when")?,
            rail: rail.to_owned(),
            value,
        })
    }

    fn expression(&self, group: &LibertyGroup, name: &str) -> Result<Option<TruthTable>> {
        let text = group.text(name);
        text.map(|text| self.variables.evaluate(text)).transpose()
    }

    fn pin(&self, name: &str, pin: &LibertyGroup) -> Result<CellPin> {
        let mut function = None;
        if pin.text("direction") == Some("output") {
            let missing = || bad_input!("its output {name} has no `function`");
            function = Some(self.expression(pin, "function")?.ok_or_else(missing)?);
        }
        let capacitance = pin
            .number("capacitance")?
            .or(pin.number("rise_capacitance")?);
        let energies = pin.all("internal_power").map(|group| self.energy(group));
        Ok(CellPin {
            name: name.to_owned(),
            capacitance: capacitance.unwrap_or(0.0),
            function,
            energies: energies.collect::<Result<_>>()?,
        })
    }

    fn energy(&self, group: &LibertyGroup) -> Result<Conditional<SwitchingEnergy>> {
        // A `power` table is for both edges.
        let table = |kind: &str| {
            let table = group.first(kind).or(group.first("power"));
            table
                .map(|table| EnergyTable::read(table, self.library))
                .transpose()
        };
        let causes = group.text("related_pin").unwrap_or_default();
        let energy = SwitchingEnergy {
            causes: causes.split_whitespace().map(str::to_owned).collect(),
            rise: table("rise_power")?,
            fall: table("fall_power")?,
        };
        self.conditional(group, energy)
    }

    /// `clear` and `preset` are taken at the clock's edge. That is enough to show whether they are
    /// tied off, which is all that a core asks of them.
    fn flip_flop(&self, group: &LibertyGroup, pins: &[&str]) -> Result<FlipFlop> {
        let edge = self.expression(group, "clocked_on")?;
        let is_clock = |pin: &&str| self.variables.evaluate(pin).ok() == edge;
        let Some(clock) = pins.iter().position(is_clock) else {
            return Err(unsuitable!(
                "it is not clocked on the rising edge of one pin"
            ));
        };
        let next_bit = self.expression(group, "next_state")?;
        let mut next_bit = next_bit.ok_or_else(|| bad_input!("it has no `next_state`"))?;
        let preset = self.expression(group, "preset")?;
        let clear = self.expression(group, "clear")?;
        let is_one_pin = |table: &TruthTable| {
            let mut levels = pins
                .iter()
                .filter_map(|pin| self.variables.evaluate(pin).ok());
            levels.any(|level| level == *table || level.not() == *table)
        };
        let is_plain = is_one_pin(&next_bit) && preset.iter().chain(&clear).all(is_one_pin);
        if let Some(preset) = preset {
            next_bit = next_bit.combine(&preset, |next, preset| next || preset);
        }
        if let Some(clear) = clear {
            next_bit = next_bit.combine(&clear, |next, clear| next && !clear);
        }
        Ok(FlipFlop {
            clock,
            next_bit,
            is_plain,
        })
    }

    fn leakages(&self, cell: &LibertyGroup) -> Result<Vec<Conditional<f64>>> {
        let mut leakages = Vec::new();
        for group in cell.all("leakage_power") {
            leakages.push(self.conditional(group, group.number("value")?.unwrap_or(0.0))?);
        }
        let is_default =
            |entry: &Conditional<f64>| entry.when.is_none() && entry.rail == self.main_rail;
        if let Some(value) = cell.number("cell_leakage_power")?
            && !leakages.iter().any(is_default)
        {
            leakages.push(self.conditional(cell, value)?);
        }
        Ok(leakages)
    }
}
