//! Asks OpenSTA for a netlist's critical path, and for how quickly each of its nets changes.

use super::netlist::{CellNetlist, HIGH, LOW, Net};
use crate::error::Result;
use crate::tool::Tool;
use crate::words::pattern;
use crate::{embedded, files};
use serde_json::{Value, json};
use std::path::Path;

/// Any period will do, since the critical path is the period less the slack.
const PERIOD: f64 = 1.0;
/// OpenSTA's infinity is 1e30, and no real time comes near this in any unit.
const LONGEST_TIME: f64 = 1e12;

/// Times are in the library's unit, in which OpenSTA reports.
pub struct NetlistTiming {
    /// From a clock's edge, through a register and gates, to the setup time of another register.
    pub critical_path: f64,
    /// Of each net. The clock is ideal, and so takes no time to change.
    pub slews: Vec<Slew>,
}

/// The time that a net takes to change.
#[derive(Clone, Copy, Default)]
pub struct Slew {
    pub rise: f64,
    pub fall: f64,
}

/// `folder` holds the library, as `cells.lib`.
pub fn analyse(netlist: &CellNetlist, sta: &Path, folder: &Path) -> Result<NetlistTiming> {
    let clock = netlist.clock()?;
    let is_wire = |net: &Net| ![LOW, HIGH, clock].contains(net);
    let wires: Vec<Net> = (0..netlist.nets).filter(is_wire).collect();
    let values = json!({
        "period": PERIOD,
        "clock": clock,
        "wires": wires,
        "instances": instances(netlist),
    });
    for name in ["cells.v", "cells.tcl"] {
        files::write(&folder.join(name), embedded::render(name, &values)?)?;
    }
    let run = Tool::new(sta, folder)
        .with_own_temporary_files()
        .args(["-no_init", "-no_splash", "-exit", "cells.tcl"])
        .run()?;
    // OpenSTA goes on after an error, and exits as if all were well.
    if let Some(error) = run.log.lines().find(|line| line.starts_with("Error")) {
        return Err(run.fault(format!("OpenSTA says: {error}")));
    }
    let Some(slack) = worst_slack(&run.log).filter(|&slack| slack < PERIOD) else {
        return Err(run.fault("OpenSTA timed no path; do the cells have `timing` groups?"));
    };
    let Some(slews) = slews(&run.log, netlist) else {
        return Err(run.fault("OpenSTA did not give the slew of every cell's output"));
    };
    Ok(NetlistTiming {
        critical_path: PERIOD - slack,
        slews,
    })
}

/// Each instance's cell and connections, for the template.
fn instances(netlist: &CellNetlist) -> Vec<Value> {
    let mut instances = Vec::new();
    for instance in &netlist.instances {
        let pins = instance.cell.pins.iter().zip(&instance.nets);
        let pins = pins.map(|(pin, &net)| format!(".{}({})", pin.name, verilog_name(net)));
        let pins: Vec<String> = pins.collect();
        instances.push(json!({ "cell": instance.cell.name, "pins": pins }));
    }
    instances
}

fn verilog_name(net: Net) -> String {
    match net {
        LOW => "1'b0".to_owned(),
        HIGH => "1'b1".to_owned(),
        _ => format!("n{net}"),
    }
}

fn time(text: &str) -> Option<f64> {
    text.parse()
        .ok()
        .filter(|time: &f64| time.abs() < LONGEST_TIME)
}

/// Later versions print `max` before the number.
fn worst_slack(log: &str) -> Option<f64> {
    let found = pattern!(r"(?m)^worst slack (?:max )?(?<slack>\S+)").captures(log)?;
    time(&found["slack"])
}

/// A line such as `c12/Y ^ 0.03:0.04 v 0.02:0.03` has the least and the greatest slew of each edge.
/// We take the greatest, as the critical path does.
fn slews(log: &str, netlist: &CellNetlist) -> Option<Vec<Slew>> {
    let line = pattern!(r"(?m)^c(?<index>\d+)/(?<pin>\S+) \S \S+:(?<rise>\S+) \S \S+:(?<fall>\S+)");
    let mut slews = vec![Slew::default(); netlist.nets];
    let mut outputs_found = 0;
    for found in line.captures_iter(log) {
        let instance = netlist
            .instances
            .get(found["index"].parse::<usize>().ok()?)?;
        let is_meant = |&(pin, _): &(usize, _)| instance.cell.pins[pin].name == found["pin"];
        if let Some((pin, _)) = instance.cell.outputs().find(is_meant) {
            slews[instance.nets[pin]] = Slew {
                rise: time(&found["rise"])?,
                fall: time(&found["fall"])?,
            };
            outputs_found += 1;
        }
    }
    let instances = netlist.instances.iter();
    let outputs: usize = instances.map(|one| one.cell.outputs().count()).sum();
    (outputs_found == outputs).then_some(slews)
}
