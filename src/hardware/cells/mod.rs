//! A core in standard cells: its netlist, and the activity, timing and power of that netlist.

pub mod activity;
pub mod mapping;
pub mod netlist;
pub mod power;
pub mod timing;
