//! Drives a core in Icarus Verilog and compares every clock with the plain matrix product, or
//! with the steps of a rounded transform.

use super::stimulus::{self, Vector};
use super::verilog::{Core, Shape};
use crate::error::{Result, failed, unsuitable};
use crate::tool::Tool;
use crate::{embedded, files, words};
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::path::Path;

/// One clock in this many carries no input.
const IDLE_ONE_IN: u8 = 16;

/// The expected values are worked out in 128 bits, which must hold a product too.
const MAX_BITS: u32 = 120;

/// What the core is given on one clock. An idle clock has nothing.
pub(super) type Clock<'a> = Option<&'a Vector>;

/// How many vectors of each kind the core got right.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Simulated {
    pub random: usize,
    pub extreme: usize,
}

/// Where the simulator's two programs are.
pub struct Icarus<'a> {
    pub iverilog: &'a Path,
    pub vvp: &'a Path,
}

impl Icarus<'_> {
    /// Tries the extreme inputs and then `vectors` random ones, with idle clocks among them.
    pub fn simulate(&self, core: &Core, vectors: usize, folder: &Path) -> Result<Simulated> {
        let bits = core.width.bits() + core.greatest_growth;
        if bits > MAX_BITS {
            return Err(unsuitable!(
                "the core has values of {bits} bits, and the simulation checks up to {MAX_BITS}; \
                 a transform of `steps` has a narrow form with --rounded"
            ));
        }
        let mut generator = fastrand::Rng::with_seed(0);
        let extreme = stimulus::extremes(core);
        let random = stimulus::random(core, vectors, &mut generator);

        let mut clocks = Vec::new();
        for input in extreme.iter().chain(&random) {
            if generator.u8(..IDLE_ONE_IN) == 0 {
                clocks.push(None);
            }
            clocks.push(Some(input));
        }
        let clocks_to_drain = core.latency + core.inputs + 1;
        clocks.resize(clocks.len() + clocks_to_drain, None);

        let transcript = self.play(core, &clocks, folder)?;
        compare(core, &transcript, &expected(core, &clocks))?;
        Ok(Simulated {
            random: random.len(),
            extreme: extreme.len(),
        })
    }

    /// What the test bench prints: a line for each clock.
    fn play(&self, core: &Core, clocks: &[Clock], folder: &Path) -> Result<String> {
        let inputs: String = clocks.iter().map(|&clock| hex_line(core, clock)).collect();
        let bench = embedded::render("bench.v", json!({ "core": core, "clocks": clocks.len() }))?;
        files::write(&folder.join("inputs.hex"), inputs)?;
        files::write(&folder.join("core.v"), &core.text)?;
        files::write(&folder.join("bench.v"), bench)?;
        Tool::new(self.iverilog, folder)
            .with_own_temporary_files()
            .args(["-g2001", "-s", "bench", "-o", "bench.vvp"])
            .args(["bench.v", "core.v"])
            .run()?;
        Tool::new(self.vvp, folder)
            .with_own_temporary_files()
            .args(["-n", "bench.vvp"])
            .run()?;
        Ok(std::fs::read_to_string(folder.join("outputs.txt")).unwrap_or_default())
    }
}

/// The valid flag, and then each sample in two's complement.
fn hex_line(core: &Core, clock: Clock) -> String {
    let idle = vec![-1; core.inputs];
    let all_bits = 2 * core.width.limit() - 1;
    let samples = clock.unwrap_or(&idle).iter();
    let words = words::join(
        samples.map(|sample| format!("{:x}", sample & all_bits)),
        " ",
    );
    let valid = u8::from(clock.is_some());
    format!("{valid} {words}\n")
}

/// A line of outputs in two's complement, as [`printed`] would have it. `None` for any other line,
/// and for one with a bit that is unknown.
fn in_decimals(core: &Core, line: &str) -> Option<String> {
    let mut values = Vec::new();
    for (digits, &growth) in line.split(' ').zip(&core.growths) {
        let spare_bits = i128::BITS - core.width.bits() - growth;
        let unsigned = i128::from_str_radix(digits, 16).ok()?;
        values.push(unsigned << spare_bits >> spare_bits);
    }
    Some(printed(Some(&values)))
}

/// One clock's output, as messages give it.
pub(super) fn printed(output: Option<&[i128]>) -> String {
    match output {
        Some(values) => words::join(values, " "),
        None => "idle".to_owned(),
    }
}

fn compare(core: &Core, transcript: &str, outputs: &[Option<Vec<i128>>]) -> Result<()> {
    let mut lines = transcript.lines();
    for (clock, output) in outputs.iter().enumerate() {
        let expected = printed(output.as_deref());
        let line = lines.next().unwrap_or("nothing");
        let found = in_decimals(core, line).unwrap_or_else(|| line.to_owned());
        if found != expected {
            return Err(failed!(
                "at clock {clock} the core gives `{found}`, where {} is `{expected}`",
                core.reference()
            ));
        }
    }
    Ok(())
}

/// What must come out on each clock. It is in 128 bits, which hold a block's second pass.
pub(super) fn expected(core: &Core, clocks: &[Clock]) -> Vec<Option<Vec<i128>>> {
    let transform = core.computes.definition();
    let mut outputs = vec![None; clocks.len()];
    let mut block: Vec<Vec<i128>> = Vec::new();
    for (clock, input) in clocks.iter().enumerate() {
        let Some(input) = input else {
            continue;
        };
        let samples: Vec<i128> = input.iter().map(|&sample| sample.into()).collect();
        let transformed = transform(&samples);
        let due = clock + core.latency;
        if core.shape == Shape::Vector {
            outputs[due] = Some(transformed);
            continue;
        }
        block.push(transformed);
        if block.len() == core.inputs {
            for column in 0..core.growths.len() {
                let samples: Vec<i128> = block.iter().map(|row| row[column]).collect();
                outputs[due + column] = Some(transform(&samples));
            }
            block.clear();
        }
    }
    outputs
}
