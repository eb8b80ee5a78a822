//! A graph in stages of one adder each, with every path equally long. It is both the registers of a
//! core and the columns of a drawing.

use super::reach;
use super::{Datapath, Operand};

/// One value that a stage holds.
#[derive(Clone, Debug)]
pub struct Slot {
    /// Two for an adder; one for a delay or a negation; none for an input. Signals index the stage
    /// before.
    pub operands: Vec<Operand>,
    /// Its bits beyond those of an input.
    pub growth: u32,
}

impl Slot {
    pub fn is_delay(&self) -> bool {
        matches!(self.operands[..], [only] if !only.negative)
    }
}

pub struct Pipeline {
    /// The inputs, then each stage.
    pub stages: Vec<Vec<Slot>>,
    /// Signals index the last stage. None is negative.
    pub outputs: Vec<Operand>,
    /// Each output's bits beyond those of an input.
    pub output_growths: Vec<u32>,
    /// For each input, sum and output, the signs of the inputs that drive it to its greatest
    /// value.
    pub directions: Vec<Vec<i64>>,
}

impl Datapath {
    /// The bits of all the adders and registers of its pipeline, for inputs of `width` bits.
    pub fn bits(&self, width: u32) -> u32 {
        Pipeline::of(self, width).bits(width)
    }
}

/// A signal's bits beyond those of an input, as it is and when it is negated.
struct Growths {
    own: u32,
    negated: u32,
}

/// A signal, and the stages that hold it.
struct Lifetime {
    operands: Vec<Operand>,
    growth: u32,
    /// The stage that computes it.
    first: usize,
    /// Each stage after the first, up to this one, delays it.
    last: usize,
}

impl Pipeline {
    /// Its registers hold the values that inputs of `width` bits or more can give.
    pub fn of(datapath: &Datapath, width: u32) -> Self {
        let mut growths = Vec::new();
        let mut directions = Vec::new();
        for reach in reach::of_each_signal(datapath) {
            growths.push(Growths {
                own: reach.growth(width),
                negated: reach.negated().growth(width),
            });
            directions.push(reach.signs());
        }
        let of_outputs = &growths[growths.len() - datapath.outputs.len()..];
        let (mut signals, outputs) = with_negations_as_signals(datapath, &growths);
        let latency = signals
            .iter()
            .map(|signal| signal.first)
            .max()
            .unwrap_or(0)
            .max(1);
        hold_until_used(&mut signals, &outputs, latency);

        let mut held = vec![Vec::new(); latency + 1];
        for (at, signal) in signals.iter().enumerate() {
            for in_stage in &mut held[signal.first..=signal.last] {
                in_stage.push(at);
            }
        }
        let within = |stage: usize, term: Operand| Operand {
            signal: held[stage].partition_point(|&other| other < term.signal),
            ..term
        };
        let slot = |stage: usize, at: usize| {
            let signal = &signals[at];
            let delay = [Operand::of(at)];
            let terms = if signal.first == stage {
                &signal.operands[..]
            } else {
                &delay
            };
            Slot {
                operands: terms.iter().map(|&term| within(stage - 1, term)).collect(),
                growth: signal.growth,
            }
        };
        let slots_of = |stage: usize| held[stage].iter().map(|&at| slot(stage, at)).collect();

        Self {
            stages: (0..=latency).map(slots_of).collect(),
            outputs: outputs.iter().map(|&term| within(latency, term)).collect(),
            output_growths: of_outputs.iter().map(|growths| growths.own).collect(),
            directions,
        }
    }

    /// The bits of all its registers and adders, for inputs of `width` bits. Each slot after the
    /// inputs is a register, and each that is no mere delay has an adder of the same width.
    pub fn bits(&self, width: u32) -> u32 {
        let bits_of = |slot: &Slot| {
            let parts = if slot.is_delay() { 1 } else { 2 };
            parts * (width + slot.growth)
        };
        self.stages[1..].iter().flatten().map(bits_of).sum()
    }

    /// In clock cycles.
    pub fn latency(&self) -> usize {
        self.stages.len() - 1
    }
}

/// The graph's signals and its outputs. A negative output gets a signal of its own, which takes one
/// more stage.
fn with_negations_as_signals(
    datapath: &Datapath,
    growths: &[Growths],
) -> (Vec<Lifetime>, Vec<Operand>) {
    let mut signals: Vec<Lifetime> = Vec::new();
    let mut push = |operands: Vec<Operand>, growth: u32| {
        let stages = operands
            .iter()
            .map(|operand| signals[operand.signal].first + 1);
        let first = stages.max().unwrap_or(0);
        signals.push(Lifetime {
            operands,
            growth,
            first,
            last: first,
        });
        Operand::of(signals.len() - 1)
    };
    let inputs = std::iter::repeat_n(Vec::new(), datapath.inputs);
    for (operands, growths) in inputs.chain(datapath.nodes.iter().cloned()).zip(growths) {
        push(operands, growths.own);
    }
    let mut outputs = datapath.outputs.clone();
    for output in outputs.iter_mut().filter(|output| output.negative) {
        let left = output.left;
        let negation = push(
            vec![Operand { left: 0, ..*output }],
            growths[output.signal].negated,
        );
        *output = Operand { left, ..negation };
    }
    (signals, outputs)
}

fn hold_until_used(signals: &mut [Lifetime], outputs: &[Operand], latency: usize) {
    for user in 0..signals.len() {
        for operand in signals[user].operands.clone() {
            let needed_until = signals[user].first - 1;
            let last = &mut signals[operand.signal].last;
            *last = needed_until.max(*last);
        }
    }
    for output in outputs {
        signals[output.signal].last = latency;
    }
}
