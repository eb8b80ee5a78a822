//! A pipeline's registers and outputs, as Verilog expressions.
//!
//! Verilog would widen and narrow each operand unasked, but a linter cannot tell that from a
//! mistake. So each operand is given the width of the register that it goes to. The one exception
//! is the usual one: a sum may be one bit wider than an operand, for its carry.
//!
//! A width is given by its *growth*, which is its bits beyond the parameter `W`.

use crate::circuit::{Operand, Pipeline};
use serde::Serialize;
use std::collections::BTreeSet;

#[derive(Serialize)]
pub struct CoreWiring {
    /// The registers of each stage after the inputs.
    stages: Vec<Vec<Register>>,
    outputs: Vec<String>,
    /// The signals that nothing reads whole.
    partly_unused: Vec<String>,
}

#[derive(Serialize)]
struct Register {
    name: String,
    growth: u32,
    /// The expression that it takes on each clock.
    value: String,
}

impl CoreWiring {
    /// `input` is the letter of the inputs' names.
    pub fn of(pipeline: &Pipeline, input: char) -> Self {
        let mut writer = VerilogWriter {
            pipeline,
            input,
            read_whole: BTreeSet::new(),
        };
        let mut stages = Vec::new();
        for (stage, slots) in pipeline.stages.iter().enumerate().skip(1) {
            let registers = slots.iter().enumerate().map(|(index, slot)| Register {
                name: writer.name(stage, index),
                growth: slot.growth,
                value: writer.sum(stage - 1, &slot.operands, slot.growth),
            });
            stages.push(registers.collect());
        }
        let mut outputs = Vec::new();
        for (&output, &growth) in pipeline.outputs.iter().zip(&pipeline.output_growths) {
            outputs.push(writer.sum(pipeline.latency(), &[output], growth));
        }
        Self {
            stages,
            outputs,
            partly_unused: writer.partly_unused(),
        }
    }
}

struct VerilogWriter<'a> {
    pipeline: &'a Pipeline,
    input: char,
    /// Each is a stage, and a signal's index in it.
    read_whole: BTreeSet<(usize, usize)>,
}

impl VerilogWriter<'_> {
    fn name(&self, stage: usize, index: usize) -> String {
        if stage == 0 {
            format!("{}{index}", self.input)
        } else {
            format!("s{stage}_{index}")
        }
    }

    /// The operands are signals of `stage`, and the result has this growth.
    fn sum(&mut self, stage: usize, operands: &[Operand], growth: u32) -> String {
        let is_sum = operands.len() > 1;
        let mut text = String::new();
        for &operand in operands {
            text += match (text.is_empty(), operand.negative) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let own_growth = self.pipeline.stages[stage][operand.signal].growth;
            let is_shifted = operand.right > 0 || operand.left > 0;
            let only_carries = is_sum && !is_shifted && own_growth + 1 == growth;
            let wanted = if only_carries { own_growth } else { growth };
            let magnitude = self.magnitude(stage, operand, wanted);
            text += &bracketed_if(is_sum || operand.negative, magnitude);
        }
        text
    }

    /// The operand without its sign, at the width of this growth.
    fn magnitude(&mut self, stage: usize, operand: Operand, growth: u32) -> String {
        let name = self.name(stage, operand.signal);
        let own_growth = self.pipeline.stages[stage][operand.signal].growth;
        // A signal that is too wide first loses the bits that its shift drops. It then loses its
        // highest ones, which can have no effect on a result that is known to fit.
        let lowest = own_growth.saturating_sub(growth).min(operand.right);
        let mut text = if own_growth > growth {
            format!("$signed({name}[{}:{lowest}])", top_bit(growth + lowest))
        } else {
            self.read_whole.insert((stage, operand.signal));
            extended(&name, own_growth, growth)
        };
        if operand.right > lowest {
            text = format!("{text} >>> {}", operand.right - lowest);
        }
        if operand.left > 0 {
            text = format!("{} <<< {}", bracketed_if(true, text), operand.left);
        }
        text
    }

    fn partly_unused(&self) -> Vec<String> {
        let mut names = Vec::new();
        for (stage, slots) in self.pipeline.stages.iter().enumerate() {
            let indices = (0..slots.len()).filter(|&at| !self.read_whole.contains(&(stage, at)));
            names.extend(indices.map(|index| self.name(stage, index)));
        }
        names
    }
}

/// A signal with copies of its sign before it, which take it from its own growth to a greater one.
pub fn extended(name: &str, own_growth: u32, growth: u32) -> String {
    let sign = format!("{name}[{}]", top_bit(own_growth));
    match growth - own_growth {
        0 => name.to_owned(),
        1 => format!("$signed({{{sign}, {name}}})"),
        copies => format!("$signed({{{{{copies}{{{sign}}}}}, {name}}})"),
    }
}

fn top_bit(growth: u32) -> String {
    match growth {
        0 => "W-1".to_owned(),
        1 => "W".to_owned(),
        _ => format!("W+{}", growth - 1),
    }
}

/// Only a shift needs brackets, and only if it is part of more.
fn bracketed_if(is_part: bool, text: String) -> String {
    if is_part && text.contains(['<', '>']) {
        format!("({text})")
    } else {
        text
    }
}
