//! Fast algorithms: a transform computed with additions and shifts alone.
//!
//! A [`Circuit`] is a graph of adders. Each adder takes two earlier signals, either of which may be
//! negated or shifted left, which is to say multiplied by a power of two. [`derive()`] searches for
//! a cheap circuit, and checks in exact arithmetic that it computes the matrix. The same graph
//! gives the program's counts, its drawings, its C and its Verilog, so those cannot drift apart.
//!
//! Fewer additions often take more shifts and a longer path. [`front`] gives the whole trade-off.
//!
//! ```
//! use dctlab::{circuit, transform::Matrix};
//!
//! let h264: Matrix = "1 1 1 1; 2 1 -1 -2; 1 -1 -1 1; 1 -2 2 -1".parse()?;
//! let fast = circuit::derive(&h264)?;
//! assert_eq!((fast.cost().additions, fast.cost().shifts), (8, 2));
//! assert_eq!(fast.apply(&[5, 1, 0, 2])?, [8, 7, 6, 1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algorithms;
mod builder;
mod choice;
mod computation;
mod datapath;
mod derivation;
mod error;

mod graph;
mod integer_matrix;
mod pipeline;
mod polarity;
mod reach;
mod recipe;
mod rescale;
mod rounded;
mod term;
mod unbeaten;
mod verified;

pub(crate) use algorithms::{
    Algorithm, AlgorithmOrigin, Algorithms, NoAlgorithm, ShiftCount, derive_for,
};
pub(crate) use choice::{AlgorithmChoice, BeyondLimits, CostLimits, Preference};
pub(crate) use computation::{CodeForm, Computation, WholeMatrix};
pub(crate) use datapath::{Datapath, Operand};
pub(crate) use derivation::estimate;
pub use error::CircuitError;
pub(crate) use graph::AdderGraph;
pub use graph::Cost;
pub(crate) use pipeline::{Pipeline, Slot};
pub(crate) use recipe::cost_of_steps;
pub(crate) use term::{Term, digits};
pub(crate) use verified::USUAL_WIDTH;
pub use verified::{Circuit, derive, front};
