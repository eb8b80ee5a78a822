//! A circuit as a pipelined Verilog core, alone or twice over around a transpose buffer.

mod wiring;

use super::width::Width;
use crate::circuit::{Computation, Datapath, Pipeline};
use crate::code::{CodeNames, Identifier};
use crate::embedded;
use crate::error::{Result, unsuitable};
use serde::{Deserialize, Serialize};
use serde_json::json;
use wiring::CoreWiring;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    /// y = T·x, a vector on each clock.
    Vector,
    /// Y = T·X·Tᵀ, a row of X in and a column of Y out on each clock.
    Block,
}

impl Shape {
    pub fn of(is_two_dimensional: bool) -> Self {
        if is_two_dimensional {
            Self::Block
        } else {
            Self::Vector
        }
    }
}

/// Verilog, with what a test bench must know of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Core {
    pub text: String,
    pub module: String,
    pub shape: Shape,
    pub width: Width,
    pub computes: Computation,
    pub names: CodeNames,
    /// How many samples it takes on each clock.
    pub inputs: usize,
    /// Clocks from an input, or a block's last row, to the first output.
    pub latency: usize,
    /// Each output's bits beyond `width`.
    pub growths: Vec<u32>,
    /// The most bits beyond `width` that any register has.
    pub greatest_growth: u32,
    /// For each input, sum and output in turn, the signs of the inputs that drive it furthest.
    pub directions: Vec<Vec<i64>>,
}

impl Core {
    pub fn generate(
        datapath: &Datapath,
        name: &Identifier,
        label: &str,
        width: Width,
        shape: Shape,
    ) -> Result<Self> {
        let pipeline = Pipeline::of(datapath, width.bits());
        let names = CodeNames::of(datapath.computes.form());
        let growths = pipeline.stages.iter().flatten().map(|slot| slot.growth);
        let mut core = Self {
            text: String::new(),
            module: format!("{}_{}", name.as_str(), names.direction),
            shape,
            width,
            computes: datapath.computes.clone(),
            names,
            inputs: datapath.inputs,
            latency: pipeline.latency(),
            growths: pipeline.output_growths.clone(),
            greatest_growth: growths
                .chain(pipeline.output_growths.clone())
                .max()
                .unwrap_or(0),
            directions: pipeline.directions.clone(),
        };
        // A 2-D core's inner module has a name of its own, so that the 1-D core can stand beside it.
        let pass_module = match shape {
            Shape::Vector => core.module.clone(),
            Shape::Block => format!("{}_2d_pass", core.module),
        };
        let pass = json!({
            "module": pass_module,
            "latency": core.latency,
            "growths": core.growths,
            "wiring": CoreWiring::of(&pipeline, core.names.input),
        });
        let mut buffer = None;
        if shape == Shape::Block {
            buffer = Some(core.put_twice_around_a_buffer()?);
        }
        let values = json!({
            "core": core,
            "pass": pass,
            "buffer": buffer,
            "description": crate::code::head(datapath, label),
            "rounds": core.computes.form().rounded,
            "round_trip": core.round_trip(datapath),
        });
        core.text = embedded::render("core.v", values)?;
        Ok(core)
    }

    /// What it is checked against, as the subject of a sentence.
    pub fn reference(&self) -> &'static str {
        match self.computes {
            Computation::Rounded { .. } => "the result of the steps",
            _ => "the matrix product",
        }
    }

    /// Makes this 1-D core into the 2-D one, but for its text.
    fn put_twice_around_a_buffer(&mut self) -> Result<TransposeBuffer> {
        let coefficients = self.growths.len();
        if coefficients > self.inputs {
            return Err(unsuitable!(
                "the inverse of a pruned transform gives more rows than it takes, so it has no \
                 2-D core"
            ));
        }
        let bits_to_count = |count: usize| (count - 1).max(1).ilog2() + 1;
        let growth = self.widest_growth();
        let results = self.growths.iter().enumerate();
        let stored = results.map(|(at, &own)| wiring::extended(&format!("r{at}"), own, growth));
        let buffer = TransposeBuffer {
            growth,
            stored: stored.collect(),
            row_bits: bits_to_count(self.inputs),
            column_bits: bits_to_count(coefficients),
            address_bits: bits_to_count(2 * coefficients),
        };
        self.module += "_2d";
        // The buffer takes one clock to write, and one to read.
        self.latency = 2 * self.latency + 2;
        self.greatest_growth += growth;
        for of_output in &mut self.growths {
            *of_output += growth;
        }
        Ok(buffer)
    }

    fn widest_growth(&self) -> u32 {
        self.growths.iter().copied().max().unwrap_or(0)
    }

    /// No input overflows an inverse core, so it returns x whenever each y fits in its inputs.
    fn round_trip(&self, datapath: &Datapath) -> Option<RoundTrip> {
        let forward = datapath.rounded_pair()?.forward;
        if !self.computes.form().inverse {
            return Some(RoundTrip::WithGrowth(self.widest_growth()));
        }
        let of_one_pass = forward.input_limit_of_outputs(self.width.limit() - 1);
        Some(RoundTrip::UpTo(match self.shape {
            Shape::Vector => of_one_pass,
            Shape::Block => forward.input_limit_of_outputs(of_one_pass),
        }))
    }
}

/// What stands between the two passes of a 2-D core.
#[derive(Serialize)]
struct TransposeBuffer {
    /// The bits of each of its words beyond those of an input.
    growth: u32,
    /// Each output of the first pass, at that width.
    stored: Vec<String>,
    row_bits: u32,
    column_bits: u32,
    /// Of a word of one row, in either bank.
    address_bits: u32,
}

/// When a rounded pair of cores returns its input.
#[derive(Serialize)]
enum RoundTrip {
    /// For a forward core: when the inputs of the inverse have this many more bits.
    WithGrowth(u32),
    /// For an inverse core: when no x exceeds this in magnitude.
    UpTo(i64),
}
