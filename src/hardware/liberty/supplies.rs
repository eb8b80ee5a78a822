//! The supply voltage of a library, and the supply pins, or *rails*, of its cells.

use super::syntax::{self, LibertyGroup};
use crate::error::{Result, bad_input};

/// The voltage at which the library was characterised, in its own unit.
pub fn nominal_voltage(library: &LibertyGroup) -> Result<f64> {
    let name = library.text("default_operating_conditions");
    let voltage = match name.and_then(|name| library.named("operating_conditions", name)) {
        Some(conditions) => conditions.number("voltage")?,
        None => None,
    };
    match voltage.or(library.number("nom_voltage")?) {
        Some(voltage) if voltage > 0.0 => Ok(voltage),
        _ => Err(bad_input!(
            "it gives no supply voltage; add its `nom_voltage`"
        )),
    }
}

/// Each name and value of lines such as `voltage_map (VDD, 1.2)`.
pub fn named_voltages(library: &LibertyGroup) -> Result<Vec<(&str, f64)>> {
    let mut voltages = Vec::new();
    for attribute in &library.attributes {
        if let ("voltage_map", [name, value]) = (attribute.name.as_str(), &attribute.values[..]) {
            voltages.push((name.as_str(), syntax::number("voltage_map", value)?));
        }
    }
    Ok(voltages)
}

/// Those of one `pg_type`, such as `primary_power`.
pub fn rails<'a>(cell: &'a LibertyGroup, kind: &str) -> impl Iterator<Item = &'a LibertyGroup> {
    let is_of_kind = move |rail: &&LibertyGroup| rail.text("pg_type") == Some(kind);
    cell.all("pg_pin").filter(is_of_kind)
}

/// The voltage to which a cell charges its outputs.
pub fn voltage_of(cell: &LibertyGroup, library: &LibertyGroup) -> Result<f64> {
    let name = rails(cell, "primary_power").find_map(|rail| rail.text("voltage_name"));
    let voltages = named_voltages(library)?;
    match voltages.iter().find(|(known, _)| Some(*known) == name) {
        Some(&(_, voltage)) if voltage > 0.0 => Ok(voltage),
        _ => nominal_voltage(library),
    }
}

/// The rail that an entry of power is for, if it says so.
pub fn rail_named_by(entry: &LibertyGroup) -> Option<&str> {
    entry.text("related_pg_pin").or(entry.text("power_level"))
}

/// The rail that an entry is for if it names none. Where the cell declares no rails, it is the
/// first that its entries name and that is not called as a ground is.
pub fn main_rail(cell: &LibertyGroup) -> &str {
    let declared = rails(cell, "primary_power").map(LibertyGroup::name);
    let of_pins = cell.all("pin").flat_map(|pin| pin.all("internal_power"));
    let named = cell
        .all("leakage_power")
        .chain(of_pins)
        .filter_map(rail_named_by);
    let is_ground = |name: &str| {
        ["VSS", "GND"]
            .iter()
            .any(|part| name.to_uppercase().contains(part))
    };
    let mut candidates = declared.chain(named.filter(|name| !is_ground(name)));
    candidates.next().unwrap_or_default()
}
