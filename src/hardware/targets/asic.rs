//! Standard cells, before layout. Yosys maps the core to the cells of a Liberty library, and
//! OpenSTA times the netlist. The netlist is also simulated, which checks it against the matrix and
//! gives the activity of each net, from which its power follows.

use crate::error::{Result, unsuitable};
use crate::hardware::cells::mapping::CellMapper;
use crate::hardware::cells::netlist::CellNetlist;
use crate::hardware::cells::power::{self, CellPower};
use crate::hardware::cells::{activity, timing};
use crate::hardware::figures::{self, CoreFigures, Power, PowerInputs};
use crate::hardware::flow::{Flow, Setup, Synthesised, TargetSetting, Workload, Workshop};
use crate::hardware::liberty::CellLibrary;
use crate::hardware::stimulus::{self, Vector};
use crate::hardware::{Core, Program, YOSYS, companions};
use crate::version::Least;
use crate::{files, tool, words};
use fastrand::Rng;
use std::path::PathBuf;

/// The 180 nm library of Oklahoma State University, as Debian installs it and as qflow itself does.
const USUAL_LIBRARIES: [&str; 2] = [
    "/usr/share/qflow/tech/osu018/osu018_stdcells.lib",
    "/usr/local/share/qflow/tech/osu018/osu018_stdcells.lib",
];
/// The netlist is checked on this many random vectors, since an image may try very little of it.
const RANDOM_CHECKS: usize = 256;
const NS_PER_SECOND: f64 = 1e9;
/// One picojoule on each clock is one milliwatt for each gigahertz.
const PICOJOULES_PER_JOULE: f64 = 1e12;
const NM2_PER_UM2: f64 = 1e6;
const HZ_PER_MHZ: f64 = 1e6;

const OPENSTA: Program = Program {
    names: &["sta"],
    install: "apt install opensta",
    version_flags: &["-version"],
    least: Some(Least {
        version: "2.0.17",
        lacking: "-exit and report_worst_slack",
        newer: "Debian 12 has one",
    }),
    // It is run with `-no_init`, and so reads no `.sta`.
    companions: companions::none,
};

/// The library that is taken when the user gives none.
pub fn usual_library() -> Result<PathBuf> {
    let mut paths = USUAL_LIBRARIES.iter().map(PathBuf::from);
    paths.find(|path| path.is_file()).ok_or_else(|| {
        unsuitable!(
            "no cell library is installed (apt install qflow-tech-osu018, or give --liberty)"
        )
    })
}

pub struct StandardCells;

impl Flow for StandardCells {
    fn device(&self) -> &'static str {
        "Standard cells"
    }

    fn area_unit(&self) -> &'static str {
        "µm²"
    }

    fn caveat(&self) -> Option<&'static str> {
        Some("Standard cells are measured before layout, with no wires, clock tree or glitches.")
    }

    fn programs(&self) -> &'static [Program] {
        &[YOSYS, OPENSTA]
    }

    fn settings(&self) -> &'static [TargetSetting] {
        &[TargetSetting::Liberty, TargetSetting::Activity]
    }

    fn only_by_default_with(&self) -> Option<Program> {
        Some(OPENSTA)
    }

    fn workload(&self) -> Workload {
        Workload {
            seconds: 8.0,
            megabytes: 800,
        }
    }

    fn synthesise(&self, core: &Core, workshop: &Workshop) -> Result<Synthesised<PathBuf>> {
        let library = CellLibrary::read(&workshop.setup.liberty)?;
        let stream = stream(core, &workshop.setup)?;
        // Yosys puts the whole path of the library into ABC's script.
        let plain = tool::plain_folder(workshop.folder)?;
        let folder = plain.path();
        files::write(&folder.join("cells.lib"), library.text())?;

        let mapper = CellMapper {
            yosys: workshop.path(YOSYS)?,
            library: &library,
            folder,
        };
        let netlist = mapper.map(core)?;
        let activity = activity::measure(&netlist, core, &checks(core), &stream)?;
        let timing = timing::analyse(&netlist, workshop.path(OPENSTA)?, folder)?;
        let power = power::total(&netlist, &library, &activity, &timing.slews);

        let critical_path_ns = timing.critical_path * library.units.seconds * NS_PER_SECOND;
        let fmax_mhz = figures::clock_mhz(critical_path_ns);
        let flip_flops = netlist
            .cells_of_core()
            .filter(|cell| cell.flip_flop.is_some());
        let inputs = if workshop.setup.images.is_empty() {
            PowerInputs::Random(stream.len())
        } else {
            PowerInputs::RowsOfImages(stream.len())
        };
        let figures = CoreFigures {
            device: Some(library.name.clone()),
            method: Some(method(&inputs, &library)),
            area: Some(area(&netlist)),
            flip_flops: flip_flops.count() as u64,
            clocks_mhz: vec![fmax_mhz],
            power: power_at(fmax_mhz, &power),
            power_inputs: Some(inputs),
            note: note(&library, &power),
            ..CoreFigures::default()
        };
        Ok(Synthesised {
            figures,
            netlist: None,
        })
    }
}

/// Liberty has no unit of area, but libraries give it in µm². The sum is rounded to the nearest
/// nm², to be rid of the noise in its last bits.
fn area(netlist: &CellNetlist) -> f64 {
    let sum: f64 = netlist.cells_of_core().map(|cell| cell.area).sum();
    (sum * NM2_PER_UM2).round() / NM2_PER_UM2
}

/// Inputs that only check the netlist.
fn checks(core: &Core) -> Vec<Vector> {
    let random = stimulus::random(core, RANDOM_CHECKS, &mut Rng::with_seed(1));
    [stimulus::extremes(core), random].concat()
}

/// The inputs whose power is measured.
fn stream(core: &Core, setup: &Setup<PathBuf>) -> Result<Vec<Vector>> {
    let count = setup.vectors.unwrap_or_default();
    if count < 2 {
        return Err(unsuitable!(
            "power is measured on 2 or more vectors, not {count}"
        ));
    }
    if setup.images.is_empty() {
        // These are the vectors that the core's Verilog was simulated on.
        return Ok(stimulus::random(core, count, &mut Rng::with_seed(0)));
    }
    stimulus::rows_of_images(core, &setup.images, setup.bits, count)
}

fn method(inputs: &PowerInputs, library: &CellLibrary) -> String {
    let mut clauses = Vec::new();
    if library.special_cells > 0 {
        let cells = words::count(library.special_cells, "cell");
        clauses.push(format!(
            "without {cells} marked dont_use or made for a special purpose"
        ));
    }
    clauses.push(format!(
        "power is from simulating the netlist on {}, and its total is at Fmax. Dp is the dynamic \
         power, and Qp the static",
        inputs.described("the images' blocks")
    ));
    clauses.join("; ")
}

fn power_at(clock_mhz: f64, power: &CellPower) -> Power {
    let joules = power.joules_per_clock;
    let dynamic_w = joules.map(|joules| joules * clock_mhz * HZ_PER_MHZ);
    let static_w = power.leakage_watts;
    Power {
        total_w: dynamic_w
            .zip(static_w)
            .map(|(dynamic, leakage)| dynamic + leakage),
        dynamic_w,
        static_w,
        dynamic_mw_per_ghz: joules.map(|joules| joules * PICOJOULES_PER_JOULE),
    }
}

fn note(library: &CellLibrary, power: &CellPower) -> Option<String> {
    let left_out = library.faulty_cells.first().map(|first| {
        let cells = words::count(library.faulty_cells.len(), "faulty cell");
        format!("built without {cells} of the library, such as {first}")
    });
    let remarks: Vec<String> = lack_of_power(power).into_iter().chain(left_out).collect();
    (!remarks.is_empty()).then(|| remarks.join("; "))
}

fn lack_of_power(power: &CellPower) -> Option<String> {
    let lack = match (power.joules_per_clock, power.leakage_watts) {
        (Some(_), Some(_)) => return None,
        (None, Some(_)) => "internal power, so there is no dynamic power",
        (Some(_), None) => "leakage or no unit for it, so there is no static power",
        (None, None) => "internal power and no leakage, so there is no power",
    };
    Some(format!("the library gives no {lack}"))
}
