//! Knows the cells that are no ordinary gates, though they may have the function of one.

use super::supplies;
use super::syntax::LibertyGroup;

/// A cell is no ordinary one if any of these is true of it.
const SPECIAL_FLAGS: [&str; 8] = [
    "dont_use",
    "is_isolation_cell",
    "is_clock_isolation_cell",
    "is_level_shifter",
    "always_on",
    "is_macro_cell",
    "is_pad",
    "pad_cell",
];
/// Nor is it if it has any of these.
const SPECIAL_ATTRIBUTES: [&str; 3] = ["retention_cell", "switch_cell_type", "level_shifter_type"];
/// Nor if one of its pins has such a part to play.
const SPECIAL_PIN_FLAGS: [&str; 4] = [
    "isolation_cell_enable_pin",
    "isolation_cell_data_pin",
    "level_shifter_enable_pin",
    "level_shifter_data_pin",
];
/// SkyWater marks some of its cells for power domains, and its probes, only by their names.
const SPECIAL_NAMES: [&str; 2] = ["lpflow", "__probe"];

pub fn is_special(cell: &LibertyGroup) -> bool {
    let is_special_pin =
        |pin: &LibertyGroup| SPECIAL_PIN_FLAGS.iter().any(|flag| pin.is_true(flag));
    let main_supplies = supplies::rails(cell, "primary_power").count();
    let backup_supplies = supplies::rails(cell, "backup_power").count();
    SPECIAL_FLAGS.iter().any(|flag| cell.is_true(flag))
        || SPECIAL_ATTRIBUTES
            .iter()
            .any(|name| cell.text(name).is_some())
        || SPECIAL_NAMES.iter().any(|part| cell.name().contains(part))
        || cell.all("pin").any(is_special_pin)
        || main_supplies > 1
        || backup_supplies > 0
}
