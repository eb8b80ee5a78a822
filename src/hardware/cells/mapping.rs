//! Has Yosys and ABC map a core to the cells of a library.

use super::netlist::{CellNetlist, YosysModule};
use crate::error::Result;
use crate::hardware::liberty::CellLibrary;
use crate::hardware::verilog::{Core, Shape};
use crate::tool::Tool;
use crate::{embedded, files};
use serde::Deserialize;
use serde_json::json;
use std::collections::BTreeMap;
use std::path::Path;

/// A net that has more loads than this gets buffers.
const MAX_LOADS: usize = 16;

pub struct CellMapper<'a> {
    pub yosys: &'a Path,
    pub library: &'a CellLibrary,
    /// It holds the library, as `cells.lib`.
    pub folder: &'a Path,
}

#[derive(Deserialize)]
struct YosysDesign {
    modules: BTreeMap<String, YosysModule>,
}

impl CellMapper<'_> {
    /// To ABC a register's output is an input, which it buffers only if it is told what drives it.
    /// It then also buffers registers that have few loads, which makes a core larger and slower. So
    /// it is told only if some register needs it, as one that steers a transpose buffer always does.
    pub fn map(&self, core: &Core) -> Result<CellNetlist> {
        if core.shape == Shape::Vector {
            let netlist = self.map_with_driver(core, None)?;
            if netlist.most_loads_on_a_register() <= MAX_LOADS {
                return Ok(netlist);
            }
        }
        // ABC takes no flip-flop for a driver.
        self.map_with_driver(core, Some(&self.library.smallest_buffer))
    }

    fn map_with_driver(&self, core: &Core, driver: Option<&str>) -> Result<CellNetlist> {
        let folder = self.folder;
        files::write(&folder.join("core.v"), &core.text)?;
        let values = json!({ "core": core, "driver": driver, "max_loads": MAX_LOADS });
        let constraints = driver.map(|_| "cells.constr");
        for name in ["registered.v", "cells.ys"].into_iter().chain(constraints) {
            files::write(&folder.join(name), embedded::render(name, &values)?)?;
        }
        let yosys = Tool::new(self.yosys, folder).with_own_temporary_files();
        let run = yosys.args(["-q", "-s", "cells.ys"]).run()?;
        let design: YosysDesign = files::read_json(&folder.join("netlist.json"))?;
        match design.modules.get("registered") {
            Some(module) => CellNetlist::new(module, self.library),
            None => Err(run.fault("the netlist lacks the core")),
        }
    }
}
