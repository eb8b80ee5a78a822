//! Any AMD part that Vivado has. One run in batch mode synthesises, places and routes the core, and
//! the figures are read from its reports.

use crate::embedded;
use crate::error::{Result, failed};
use crate::files;
use crate::hardware::companions::{ProgramHome, each_in, inside};
use crate::hardware::flow::{Flow, Synthesised, TargetSetting, Workload, Workshop};
use crate::hardware::{Core, Program, vivado_reports};
use crate::tool::{self, Tool};
use std::path::PathBuf;

/// The second is the name before Vivado 2017.1.
const START_UP_SCRIPTS: [&str; 2] = ["Vivado_init.tcl", "init.tcl"];

const VIVADO: Program = Program {
    names: &["vivado"],
    install: "AMD publishes it",
    version_flags: &["-version"],
    // No Vivado is known to be too old.
    least: None,
    companions: start_up_scripts,
};

/// The installation's scripts, and the user's for all versions and for each one.
fn start_up_scripts(home: &ProgramHome) -> Vec<PathBuf> {
    let mut folders = vec![home.prefix.join("scripts")];
    if let Some(home) = dirs::home_dir() {
        let own = home.join(".Xilinx/Vivado");
        folders.extend(inside(&own));
        folders.push(own);
    }
    each_in(&folders, &START_UP_SCRIPTS)
}

pub struct Vivado;

impl Flow for Vivado {
    fn device(&self) -> &'static str {
        "Vivado"
    }

    fn area_unit(&self) -> &'static str {
        "slice"
    }

    fn programs(&self) -> &'static [Program] {
        &[VIVADO]
    }

    fn settings(&self) -> &'static [TargetSetting] {
        &[TargetSetting::Part]
    }

    fn only_by_default_with(&self) -> Option<Program> {
        Some(VIVADO)
    }

    fn workload(&self) -> Workload {
        Workload {
            seconds: 120.0,
            megabytes: 4000,
        }
    }

    fn synthesise(&self, core: &Core, workshop: &Workshop) -> Result<Synthesised<PathBuf>> {
        // AMD allows no space or punctuation in the path of a design.
        let plain = tool::plain_folder(workshop.folder)?;
        let folder = plain.path();
        let Some(part) = &workshop.setup.part else {
            return Err(failed!("Vivado was given no part"));
        };
        files::write(&folder.join("core.v"), &core.text)?;
        for script in embedded::VIVADO.files() {
            files::write(&folder.join(script.path()), script.contents())?;
        }
        let run = Tool::new(workshop.path(VIVADO)?, folder)
            .env("TMPDIR", folder)
            .args(["-mode", "batch", "-source", "build.tcl"])
            .args(["-tclargs", "core.v", &core.module, part])
            .run()?;
        Ok(Synthesised {
            figures: vivado_reports::read(folder).map_err(|error| run.fault(error))?,
            netlist: None,
        })
    }
}
