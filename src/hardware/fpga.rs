//! What the FPGAs with open tools share: area from Yosys, and routed speed from nextpnr.

use super::figures::CoreFigures;
use super::flow::{Router, Synthesised, Workshop};
use super::program::{Program, YOSYS};
use super::verilog::Core;
use crate::error::{AtPath, Error, Result, unsuitable};
use crate::tool::Tool;
use crate::version::Least;
use crate::{embedded, files};
use itertools::Itertools;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

const NETLIST: &str = "netlist.json";
/// From Yosys 0.49, a note of each module that was flattened.
const SCOPE_NOTE: &str = "$scopeinfo";
/// What nextpnr says of a design that is too large for the chip.
const SIGNS_OF_A_FULL_CHIP: [&str; 3] = [
    "no BELs remaining",
    "Failed to expand region",
    "Unable to find legal placement",
];

pub const LEAST_NEXTPNR: Least = Least {
    version: "0.3",
    lacking: "--threads",
    newer: "Debian 12, Ubuntu 24.04 and the OSS CAD Suite have one",
};

/// What one cell of a netlist takes of the chip.
enum Resource {
    Luts(u64),
    FlipFlop,
    /// A carry chain or a multiplexer, which comes with the LUTs beside it.
    Nothing,
}

fn resource(cell: &str) -> Option<Resource> {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| cell.starts_with(prefix));
    // An ECP5 carry cell is two LUTs. A Xilinx inverter or shift register takes one.
    if cell == "CCU2C" {
        Some(Resource::Luts(2))
    } else if starts(&["LUT", "SB_LUT", "SRL", "INV"]) {
        Some(Resource::Luts(1))
    } else if starts(&["FD", "SB_DFF", "TRELLIS_FF"]) {
        Some(Resource::FlipFlop)
    } else if cell == SCOPE_NOTE || starts(&["CARRY", "SB_CARRY", "MUXF", "PFUMX", "L6MUX"]) {
        Some(Resource::Nothing)
    } else {
        None
    }
}

/// Maps the core with one of Yosys's `synth_` commands, whose top may be the core or `harness`. The
/// figures are of the core alone, without the harness that is routed with it.
pub fn synthesise(core: &Core, command: &str, workshop: &Workshop) -> Result<Synthesised<PathBuf>> {
    let folder = workshop.folder;
    let values = json!({ "core": core, "command": command });
    files::write(&folder.join("core.v"), &core.text)?;
    for name in ["harness.v", "synth.ys"] {
        files::write(&folder.join(name), embedded::render(name, &values)?)?;
    }
    let yosys = Tool::new(workshop.path(YOSYS)?, folder).with_own_temporary_files();
    let run = yosys.args(["-q", "-s", "synth.ys"]).run()?;

    let file = folder.join(NETLIST);
    let netlist: Value = files::read_json(&file)?;
    let Some(cells) = netlist["modules"][&core.module]["cells"].as_object() else {
        return Err(run.fault("the netlist lacks the core"));
    };
    let types = cells
        .values()
        .map(|cell| cell["type"].as_str().unwrap_or_default());
    let mut luts = 0;
    let mut flip_flops = 0;
    for cell in types.sorted() {
        match resource(cell) {
            Some(Resource::Luts(count)) => luts += count,
            Some(Resource::FlipFlop) => flip_flops += 1,
            Some(Resource::Nothing) => {}
            None => {
                let what = format!("the netlist has a {cell}, whose area is not known");
                return Err(run.fault(what));
            }
        }
    }
    let figures = CoreFigures {
        area: Some(luts as f64),
        luts: Some(luts),
        flip_flops,
        ..CoreFigures::default()
    };
    Ok(Synthesised {
        figures,
        netlist: Some(file),
    })
}

/// nextpnr, for one chip.
pub struct Nextpnr {
    pub program: Program,
    pub prerequisite: Option<Program>,
    pub device: &'static str,
    /// The flags that choose the chip and its package.
    pub device_flags: &'static [&'static str],
}

impl Router for Nextpnr {
    fn program(&self) -> Program {
        self.program
    }

    fn prerequisite(&self) -> Option<Program> {
        self.prerequisite
    }

    fn route(&self, program: &Path, netlist: &Path, seed: u32, folder: &Path) -> Result<f64> {
        // A copy: the WebAssembly build follows no link out of its folder.
        std::fs::copy(netlist, folder.join(NETLIST)).at(folder)?;
        let run = Tool::new(program, folder)
            .with_own_temporary_files()
            .args(self.device_flags)
            .args(["--json", NETLIST, "--report", "report.json"])
            .args(["--freq", "100", "--timing-allow-fail"])
            .args(["--threads", "1", "--seed", &seed.to_string()])
            .run()
            .map_err(|error| self.explain(error))?;
        let report: Value = files::read_json(&folder.join("report.json"))?;
        let clocks = achieved_clocks(&report);
        match clocks[..] {
            [fmax] => Ok(fmax),
            _ => Err(run.fault(format!("the report has {} clocks, not one", clocks.len()))),
        }
    }
}

impl Nextpnr {
    /// A core that is too large is no failure of the tool's.
    fn explain(&self, error: Error) -> Error {
        let is_said = |sign: &&str| error.message.contains(sign);
        if SIGNS_OF_A_FULL_CHIP.iter().any(is_said) {
            unsuitable!("the core does not fit the {}", self.device)
        } else {
            error
        }
    }
}

fn achieved_clocks(report: &Value) -> Vec<f64> {
    let Some(clocks) = report["fmax"].as_object() else {
        return Vec::new();
    };
    let achieved = |clock: &Value| clock["achieved"].as_f64();
    clocks.values().filter_map(achieved).collect()
}
