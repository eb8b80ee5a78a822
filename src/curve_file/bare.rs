//! Tells the rate from the PSNR by their values, in a file with no headings.

use super::lines::SheetLine;
use super::logs::OTHER_LOGS;
use super::numbers::{self, Notation, PSNR};
use crate::error::{Result, bad_input};
use crate::words;
use itertools::Itertools;

/// Coding seldom goes beyond these.
const USUAL_TOP_PSNR: f64 = 100.0;
const USUAL_TOP_DB_PER_DOUBLING: f64 = 40.0;

const NAME_THEM: &str = "name the columns with --rate-column and --psnr-column";

/// How well two columns pass for a rate and a PSNR, worst first.
#[derive(PartialEq, PartialOrd)]
enum Plausibility {
    Impossible,
    TooHigh,
    TooSteep,
    Usual,
}

/// The columns of the rate and the PSNR, of which the user may have `named` one.
pub fn find(data: &[&SheetLine], width: usize, named: [Option<usize>; 2]) -> Result<[usize; 2]> {
    // A summary may have a label in a cell that the points lack.
    let rows = data.iter().filter(|line| line.cells.len() == width);
    let cells = |column: usize| rows.clone().map(|line| line.cell(column)).collect_vec();
    let numeric = (0..width).filter(|&at| 2 * numbers::count(&cells(at)) > rows.clone().count());
    let Some([left, right]) = numeric.clone().collect_array() else {
        let columns = words::count(numeric.count(), "column");
        return Err(bad_input!(
            "there are no headings, and {columns} of numbers; {NAME_THEM}. {OTHER_LOGS}"
        ));
    };
    let customary = fit(&cells(left), &cells(right));
    let reversed = fit(&cells(right), &cells(left));
    // The rate comes first by custom, so steepness alone is no reason to reverse them.
    let is_reversed = customary < Plausibility::TooSteep && reversed == Plausibility::Usual;
    let either = format!("column {} or column {}", left + 1, right + 1);
    match named {
        _ if named == [Some(left), None] || named == [None, Some(right)] => Ok([left, right]),
        _ if named == [Some(right), None] || named == [None, Some(left)] => Ok([right, left]),
        [None, None] if customary > reversed => Ok([left, right]),
        [None, None] if is_reversed => Ok([right, left]),
        _ => Err(bad_input!(
            "there are no headings, and the values do not show whether {either} is the PSNR in dB; \
             {NAME_THEM}. {OTHER_LOGS}"
        )),
    }
}

fn fit(rates: &[&str], psnrs: &[&str]) -> Plausibility {
    let notation = Notation::of(rates, psnrs);
    let ends = |cells: &[&str]| {
        let values = cells.iter().filter_map(|cell| notation.value(cell));
        values.filter(|it| it.is_finite()).minmax().into_option()
    };
    let doublings = ends(rates).map_or(0.0, |(least, most)| (most / least).log2());
    let usual_rise = USUAL_TOP_DB_PER_DOUBLING * doublings;
    match ends(psnrs).filter(|(low, high)| PSNR.contains(low) && PSNR.contains(high)) {
        None => Plausibility::Impossible,
        Some((low, high)) if low == high && doublings > 0.0 => Plausibility::Impossible,
        Some((_, high)) if high > USUAL_TOP_PSNR => Plausibility::TooHigh,
        Some((low, high)) if high - low > usual_rise => Plausibility::TooSteep,
        Some(_) => Plausibility::Usual,
    }
}
