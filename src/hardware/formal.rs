//! Proves that a core computes the plain matrix product, from any state and for every input.
//!
//! SAT solvers time out on sums in different orders. The miter is unrolled over the latency and
//! collapsed to a binary decision diagram instead, which stays small while the inputs' bits are
//! interleaved.

use super::verilog::{Core, Shape};
use crate::error::{Result, failed, unsuitable};
use crate::tool::Tool;
use crate::transform::Rational;
use crate::{embedded, files};
use num_traits::ToPrimitive;
use serde_json::json;
use std::path::Path;

pub const MAX_PROVEN_SIZE: usize = 8;
/// The diagram grows with the values that a carry can take. A gain of 64 takes seconds, and 512
/// many minutes.
const MAX_GAIN: i64 = 128;
const MAX_NODES: usize = 20_000_000;

/// Where the programs of the proof are.
pub struct Prover<'a> {
    pub yosys: &'a Path,
    pub abc: &'a Path,
}

impl Prover<'_> {
    pub fn prove(&self, core: &Core, folder: &Path) -> Result<()> {
        let matrix = provable_matrix(core)?;
        files::write(&folder.join("core.v"), &core.text)?;
        let values = json!({ "core": core, "matrix": matrix, "frames": core.latency + 1, "nodes": MAX_NODES });
        for name in ["miter.v", "miter.ys", "miter.abc"] {
            files::write(&folder.join(name), embedded::render(name, &values)?)?;
        }
        let yosys = Tool::new(self.yosys, folder).with_own_temporary_files();
        yosys.args(["-q", "-s", "miter.ys"]).run()?;
        let abc = Tool::new(self.abc, folder).with_own_temporary_files();
        let run = abc.args(["-s", "-f", "miter.abc"]).run()?;

        if run.log.contains("UNSATISFIABLE") {
            Ok(())
        } else if run.log.contains("SATISFIABLE") {
            Err(failed!(
                "the proof found an input for which the core is not the matrix product"
            ))
        } else {
            Err(run.fault("the proof reached no verdict"))
        }
    }
}

/// The core's matrix, unless the core is beyond the reach of the proof.
pub fn provable_matrix(core: &Core) -> Result<Vec<Vec<i64>>> {
    let Some(matrix) = core.computes.matrix() else {
        return Err(unsuitable!("the proof takes no core that rounds"));
    };
    let small_row = |row: &Vec<Rational>| {
        let entries: Vec<i32> = row.iter().map(ToPrimitive::to_i32).collect::<Option<_>>()?;
        let entries: Vec<i64> = entries.into_iter().map(i64::from).collect();
        let gain: i64 = entries.iter().map(|entry| entry.abs()).sum();
        (gain <= MAX_GAIN).then_some(entries)
    };
    let rows: Option<_> = matrix.rows().iter().map(small_row).collect();
    match rows {
        Some(rows) if core.shape == Shape::Vector && core.inputs <= MAX_PROVEN_SIZE => Ok(rows),
        _ => Err(unsuitable!(
            "the proof takes 1-D cores of up to {MAX_PROVEN_SIZE} points, with rows whose \
             magnitudes sum to {MAX_GAIN} or less"
        )),
    }
}
