//! Reads a library of standard cells from Liberty files.
//!
//! Each library chooses its own units, so every number stays in those until a result is complete,
//! and is then multiplied by one of [`LibraryUnits`].

mod cell;
mod logic;
mod lookup;
mod parts;
mod reader;
mod selection;
mod special;
mod supplies;
mod syntax;
mod units;
mod writer;

use crate::error::{Result, bad_input};
use crate::words;
pub use cell::{CellPin, StandardCell, SwitchingEnergy, holding};
pub use logic::{PinState, TruthTable};
pub use lookup::Surroundings;
use parts::LibraryPart;
use selection::CellSelection;
use std::path::PathBuf;
use syntax::LibertyGroup;
use units::LibraryUnits;

/// It has only the cells that a core may be built from.
pub struct CellLibrary {
    /// Those of all its files.
    pub name: String,
    pub units: LibraryUnits,
    pub smallest_buffer: String,
    /// How many cells were left out for being no ordinary ones, such as level shifters.
    pub special_cells: usize,
    /// The ordinary cells that were left out, each with its fault.
    pub faulty_cells: Vec<String>,
    group: LibertyGroup,
}

impl CellLibrary {
    /// Refuses a library that no core can be built from.
    pub fn read(paths: &[PathBuf]) -> Result<Self> {
        let Some((first, others)) = paths.split_first() else {
            return Err(bad_input!("`liberty` names no file"));
        };
        let mut whole = LibraryPart::read(first)?;
        let mut names = vec![whole.group.name().to_owned()];
        for path in others {
            let part = LibraryPart::read(path)?;
            names.push(part.group.name().to_owned());
            whole
                .join(part)
                .map_err(|error| error.within(path.display()))?;
        }
        let LibraryPart { mut group, units } = whole;
        let files = words::join(paths.iter().map(|path| path.display()), " with ");
        let selection = CellSelection::of(&group).map_err(|error| error.within(files))?;
        let is_usable =
            |cell: &LibertyGroup| selection.usable.iter().any(|name| name == cell.name());
        group
            .groups
            .retain(|inner| inner.kind != "cell" || is_usable(inner));
        Ok(Self {
            name: words::distinct(names).join(" + "),
            units,
            smallest_buffer: selection.smallest_buffer,
            special_cells: selection.special,
            faulty_cells: selection.faulty,
            group,
        })
    }

    /// As one Liberty file, for the tools.
    pub fn text(&self) -> String {
        self.group.to_string()
    }

    pub fn cell(&self, name: &str) -> Result<StandardCell> {
        let cell = match self.group.named("cell", name) {
            Some(cell) => StandardCell::read(cell, &self.group),
            None => Err(bad_input!("there is no such cell")),
        };
        cell.map_err(|error| error.within(format!("cell {name} of {}", self.name)))
    }
}
