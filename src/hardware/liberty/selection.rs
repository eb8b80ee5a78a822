//! Chooses the cells that a core may be built from. The tools are shown no others, since ABC takes
//! any cell for a gate if it has a function, and Yosys fails late on a flip-flop that it cannot use.

use super::cell::StandardCell;
use super::logic::TruthTable;
use super::lookup;
use super::special::is_special;
use super::syntax::LibertyGroup;
use crate::error::{Error, ErrorKind, Result, bad_input, unsuitable};
use crate::words;

/// A cell with one of these groups is a latch, a gate for clocks, or several bits wide.
const OTHER_KINDS: [&str; 6] = [
    "latch",
    "statetable",
    "ff_bank",
    "latch_bank",
    "bus",
    "bundle",
];

/// A core needs a cell of each.
#[derive(Clone, Copy, PartialEq)]
enum CellRole {
    FlipFlop,
    Inverter,
    Buffer,
    Gate,
}

const ROLES: [(CellRole, &str); 4] = [
    (CellRole::FlipFlop, "flip-flop"),
    (CellRole::Inverter, "inverter"),
    (CellRole::Buffer, "buffer"),
    (CellRole::Gate, "AND, OR, NAND or NOR of two inputs"),
];

pub struct CellSelection {
    pub usable: Vec<String>,
    /// How many were left out for being no ordinary cells.
    pub special: usize,
    /// Those that were left out for a fault, each with its fault.
    pub faulty: Vec<String>,
    pub smallest_buffer: String,
}

struct UsableCell {
    cell: StandardCell,
    role: Option<CellRole>,
}

impl CellSelection {
    /// Refuses a library that no core can be built from.
    pub fn of(library: &LibertyGroup) -> Result<Self> {
        let mut usable = Vec::new();
        let mut unusable = Vec::new();
        for group in library.all("cell") {
            match UsableCell::read(group, library) {
                Ok(cell) => usable.push(cell),
                Err(fault) => unusable.push((group, fault)),
            }
        }
        let faulty = unusable
            .iter()
            .filter(|(_, fault)| fault.kind != ErrorKind::Unsuitable)
            .map(|(cell, fault)| format!("{}: {fault}", cell.name()))
            .collect();

        let playing = |role| usable.iter().filter(move |cell| cell.role == Some(role));
        let mut lacking = ROLES.to_vec();
        lacking.retain(|&(role, _)| playing(role).next().is_none());
        let buffers = playing(CellRole::Buffer).map(|buffer| &buffer.cell);
        match buffers.min_by(|a, b| a.area.total_cmp(&b.area)) {
            Some(buffer) if lacking.is_empty() => Ok(Self {
                smallest_buffer: buffer.name.clone(),
                usable: usable.iter().map(|one| one.cell.name.clone()).collect(),
                special: library.all("cell").filter(|cell| is_special(cell)).count(),
                faulty,
            }),
            _ => Err(lack_of(&lacking, &unusable, library.name())),
        }
    }
}

fn lack_of(
    lacking: &[(CellRole, &str)],
    unusable: &[(&LibertyGroup, Error)],
    library: &str,
) -> Error {
    let could_have_served = |cell: &LibertyGroup| {
        let is_flip_flop = cell.first("ff").is_some();
        let fits = |&(role, _): &(CellRole, &str)| (role == CellRole::FlipFlop) == is_flip_flop;
        cell.first("latch").is_none() && lacking.iter().any(fits)
    };
    let candidates = unusable.iter().filter(|(cell, _)| could_have_served(cell));
    let faulty_first = candidates.min_by_key(|(_, fault)| fault.kind == ErrorKind::Unsuitable);
    let example = match faulty_first {
        Some((cell, fault)) => format!(
            "; one that cannot be used is the cell {} of {library}: {fault}",
            cell.name()
        ),
        None => String::new(),
    };
    bad_input!(
        "it has no {}, which a core needs{example}; if the library comes in several files, give \
         them all",
        words::join(lacking.iter().map(|(_, name)| name), " and no ")
    )
}

impl UsableCell {
    fn read(group: &LibertyGroup, library: &LibertyGroup) -> Result<Self> {
        if is_special(group) {
            return Err(unsuitable!(
                "it is marked `dont_use`, or is made for a special purpose"
            ));
        }
        let is_odd = |pin: &LibertyGroup| {
            pin.text("three_state").is_some() || pin.text("direction") == Some("inout")
        };
        if group.all("pin").any(is_odd) {
            return Err(unsuitable!("it has a pin of three states, or of both ways"));
        }
        if let Some(kind) = OTHER_KINDS.iter().find(|kind| group.first(kind).is_some()) {
            return Err(unsuitable!("it has a `{kind}` group"));
        }
        let cell = StandardCell::read(group, library)?;
        let role = role_of(&cell)?;
        let is_constant = cell.inputs().next().is_none();
        if !is_constant {
            check_timing(group, library)?;
        }
        Ok(Self { cell, role })
    }
}

/// The mapping would prefer a cell that seems to take no time.
fn check_timing(cell: &LibertyGroup, library: &LibertyGroup) -> Result<()> {
    for pin in cell.all("pin") {
        if pin.text("direction") == Some("output") && pin.first("timing").is_none() {
            return Err(bad_input!("its output {} has no `timing`", pin.name()));
        }
        for timing in pin.all("timing") {
            lookup::check_times(timing, library)?;
        }
    }
    Ok(())
}

fn role_of(cell: &StandardCell) -> Result<Option<CellRole>> {
    if let Some(flip_flop) = &cell.flip_flop {
        if !flip_flop.is_plain {
            return Err(unsuitable!(
                "it has scan, an enable or other logic, and only a plain flip-flop can be mapped to"
            ));
        }
        return Ok(Some(CellRole::FlipFlop));
    }
    let outputs: Vec<&TruthTable> = cell.outputs().map(|(_, function)| function).collect();
    let [function] = outputs[..] else {
        return Ok(None);
    };
    let high_states = (0..cell.states).filter(|&state| function.at(state)).count();
    let high_quarters = 4 * high_states / cell.states;
    let all_low = 0;
    Ok(match (cell.inputs().count(), high_quarters) {
        (1, 2) if function.at(all_low) => Some(CellRole::Inverter),
        (1, 2) => Some(CellRole::Buffer),
        (2, 1 | 3) => Some(CellRole::Gate),
        _ => None,
    })
}
