//! The netlist that Yosys maps a core to.
//!
//! It has a register before each of the core's inputs, so that the first adders are driven and
//! timed as the later ones are. Those registers count towards neither area nor power.

use crate::error::{Result, failed};
use crate::hardware::liberty::{CellLibrary, StandardCell};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Nets are numbered as Yosys numbers them, which leaves the first two for the constants.
pub type Net = usize;
pub const LOW: Net = 0;
pub const HIGH: Net = 1;

pub struct CellNetlist {
    pub instances: Vec<Instance>,
    /// The nets of each port, from its lowest bit.
    ports: BTreeMap<String, Vec<Net>>,
    pub nets: usize,
}

pub struct Instance {
    pub cell: Rc<StandardCell>,
    /// The net on each of the cell's pins.
    pub nets: Vec<Net>,
    pub is_in_core: bool,
}

/// A module, as Yosys writes it in JSON.
#[derive(Deserialize)]
pub struct YosysModule {
    ports: BTreeMap<String, YosysPort>,
    cells: BTreeMap<String, YosysCell>,
}

#[derive(Deserialize)]
struct YosysPort {
    bits: Vec<YosysBit>,
}

#[derive(Deserialize)]
struct YosysCell {
    #[serde(rename = "type")]
    kind: String,
    attributes: BTreeMap<String, serde_json::Value>,
    connections: BTreeMap<String, Vec<YosysBit>>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum YosysBit {
    Net(Net),
    Constant(String),
}

impl YosysBit {
    fn net(&self) -> Net {
        match self {
            Self::Net(net) => *net,
            Self::Constant(value) if value == "1" => HIGH,
            Self::Constant(_) => LOW,
        }
    }
}

impl YosysModule {
    fn highest_net(&self) -> Net {
        let of_ports = self.ports.values().map(|port| &port.bits);
        let of_cells = self
            .cells
            .values()
            .flat_map(|cell| cell.connections.values());
        let bits = of_ports.chain(of_cells).flatten();
        bits.map(YosysBit::net).fold(HIGH, Net::max)
    }
}

impl CellNetlist {
    pub fn new(module: &YosysModule, library: &CellLibrary) -> Result<Self> {
        let mut netlist = Self {
            instances: Vec::new(),
            ports: BTreeMap::new(),
            nets: module.highest_net() + 1,
        };
        for (name, port) in &module.ports {
            let nets = port.bits.iter().map(YosysBit::net).collect();
            netlist.ports.insert(name.clone(), nets);
        }
        let mut cells: BTreeMap<&str, Rc<StandardCell>> = BTreeMap::new();
        for mapped in module.cells.values() {
            let kind = mapped.kind.as_str();
            if !cells.contains_key(kind) {
                cells.insert(kind, Rc::new(library.cell(kind)?));
            }
            netlist.add(mapped, cells[kind].clone())?;
        }
        netlist.check_clocking()?;
        Ok(netlist)
    }

    fn add(&mut self, mapped: &YosysCell, cell: Rc<StandardCell>) -> Result<()> {
        let mut nets = Vec::new();
        for pin in &cell.pins {
            match mapped.connections.get(&pin.name).map(Vec::as_slice) {
                Some([bit]) => nets.push(bit.net()),
                // An output that nothing reads still switches, so it gets a net of its own.
                _ if pin.function.is_some() => {
                    nets.push(self.nets);
                    self.nets += 1;
                }
                _ => return Err(failed!("nothing drives {} of a {}", pin.name, cell.name)),
            }
        }
        self.instances.push(Instance {
            cell,
            nets,
            is_in_core: mapped.attributes.contains_key("in_core"),
        });
        Ok(())
    }

    pub fn port(&self, name: &str) -> Result<&[Net]> {
        match self.ports.get(name) {
            Some(nets) if !nets.is_empty() => Ok(nets),
            _ => Err(failed!("the netlist has no port {name}")),
        }
    }

    pub fn clock(&self) -> Result<Net> {
        Ok(self.port("clk")?[0])
    }

    pub fn cells_of_core(&self) -> impl Iterator<Item = &StandardCell> {
        let in_core = self.instances.iter().filter(|instance| instance.is_in_core);
        in_core.map(|instance| &*instance.cell)
    }

    /// The most pins that any one register drives.
    pub fn most_loads_on_a_register(&self) -> usize {
        let mut loads = vec![0; self.nets];
        for instance in &self.instances {
            for pin in instance.cell.inputs() {
                loads[instance.nets[pin]] += 1;
            }
        }
        let instances = self.instances.iter();
        let registers = instances.filter(|instance| instance.cell.flip_flop.is_some());
        let outputs = registers.flat_map(|one| one.cell.outputs().map(|(pin, _)| one.nets[pin]));
        outputs.map(|net| loads[net]).max().unwrap_or(0)
    }

    /// The places of the flip-flops, and then of each gate after those that drive it.
    pub fn order_of_evaluation(&self) -> Result<Vec<usize>> {
        let is_flip_flop = |&index: &usize| self.instances[index].cell.flip_flop.is_some();
        let (mut order, mut waiting): (Vec<usize>, Vec<usize>) =
            (0..self.instances.len()).partition(is_flip_flop);
        while !waiting.is_empty() {
            let mut is_unsettled = vec![false; self.nets];
            for gate in waiting.iter().map(|&index| &self.instances[index]) {
                for (pin, _) in gate.cell.outputs() {
                    is_unsettled[gate.nets[pin]] = true;
                }
            }
            let is_ready = |&index: &usize| {
                let gate = &self.instances[index];
                !gate.cell.inputs().any(|pin| is_unsettled[gate.nets[pin]])
            };
            let (ready, later): (Vec<usize>, Vec<usize>) = waiting.into_iter().partition(is_ready);
            if ready.is_empty() {
                return Err(failed!("the netlist has a loop of gates"));
            }
            order.extend(ready);
            waiting = later;
        }
        Ok(order)
    }

    /// The simulation steps every flip-flop on every clock, so each must be on the clock itself.
    fn check_clocking(&self) -> Result<()> {
        let clock = self.clock()?;
        for Instance { cell, nets, .. } in &self.instances {
            if let Some(flip_flop) = &cell.flip_flop
                && nets[flip_flop.clock] != clock
            {
                return Err(failed!(
                    "a {} of the netlist is not on the clock",
                    cell.name
                ));
            }
        }
        Ok(())
    }

    /// The capacitance of the pins on each net, in the library's unit. There are no wires.
    pub fn loads(&self) -> Vec<f64> {
        let mut loads = vec![0.0; self.nets];
        for instance in &self.instances {
            for (pin, &net) in instance.cell.pins.iter().zip(&instance.nets) {
                loads[net] += pin.capacitance;
            }
        }
        loads
    }
}
