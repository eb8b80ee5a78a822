//! Sees that the two files measure the same thing, and brings their rates to one unit.

use super::columns::RATE_ADVICE;
use super::curves::Sheet;
use super::meaning::{Meaning, SheetColumn};
use super::shapes::PointRows;
use crate::error::{Result, bad_input};
use itertools::Itertools;
use std::path::Path;

/// A rate and a size say the same if their ratio varies by less than this share.
const SAME_RATIO: f64 = 1e-3;

/// Converts the test's rates to the anchor's unit.
pub fn convert(paths: [&Path; 2], files: &mut [Sheet; 2], notices: &mut Vec<String>) -> Result<()> {
    let [anchor, test] = paths.map(Path::display);
    let rates = files.each_ref().map(|file| &file.rows.table.rate);
    let is_size = |rate: &&SheetColumn| rate.meaning() == Meaning::Size && rate.unit.is_none();
    let is_in_time = |rate: &&SheetColumn| rate.is_bit_rate() && rate.unit.is_some();
    if rates.iter().any(is_size) && rates.iter().any(is_in_time) {
        let fault = "one file has sizes, and the other bit rates";
        return Err(bad_input!("{fault}; use one unit"));
    }
    let assumed = "the rate has no unit, and is taken to be in";
    let notice = match rates.map(|rate| rate.unit.clone()) {
        [Some(to), Some(from)] if to != from => {
            let (factor, to, from) = (from.over(&to), &to.name, &from.name);
            let units = format!("{anchor} has rates in {to}, and {test} in {from}");
            let factor = factor.ok_or(bad_input!("{units}; use one unit"))?;
            for row in &mut files[1].rows.all {
                row.point.rate *= factor;
            }
            format!("{test}: the rates are converted from {from} to {to}.")
        }
        [None, Some(unit)] => format!("{anchor}: {assumed} {} as in the other file.", unit.name),
        [Some(unit), None] => format!("{test}: {assumed} {} as in the other file.", unit.name),
        _ => return Ok(()),
    };
    notices.push(notice);
    Ok(())
}

/// A target may go by the heading of a measured rate, but its values are round or are the same in
/// both files. If a rate or a size beside it is neither, the user must choose.
pub fn doubt_target(rows: &PointRows, other: &PointRows, notices: &mut Vec<String>) -> Result<()> {
    let (rate, rates) = (&rows.table.rate, values(rows, &rows.table.rate));
    let is_shared = rates == values(other, &other.table.rate)
        && values(rows, &rows.table.psnr) != values(other, &other.table.psnr);
    let are_round = |all: &[f64]| all.iter().all(|&it| format!("{it:.1e}").parse() == Ok(it));
    let sign = match is_shared {
        true => "the same in both files",
        false => "round",
    };
    let doubt = format!("{rate} may be a target, since its values are {sign}");
    let may_be_rate = |it: &&SheetColumn| matches!(it.meaning(), Meaning::Rate | Meaning::Size);
    for rival in rows.table.other_columns().filter(may_be_rate) {
        let sizes = values(rows, rival);
        let ratios = rates.iter().zip(&sizes).map(|(rate, size)| rate / size);
        let (least, most) = ratios.minmax().into_option().unwrap_or((1.0, 1.0));
        let is_truer = are_round(&rates) && !are_round(&sizes) && most / least > 1.0 + SAME_RATIO;
        let mut in_other = other.table.other_columns();
        let is_own = !in_other.any(|column| values(other, column) == sizes);
        if (is_shared || is_truer) && is_own && !sizes.iter().all_equal() {
            return Err(bad_input!("{doubt}; {RATE_ADVICE}, which may be {rival}"));
        }
    }
    notices.extend(is_shared.then(|| format!("warning: {doubt}")));
    Ok(())
}

/// In ascending order, since the files may differ in the order of their rows.
fn values(rows: &PointRows, column: &SheetColumn) -> Vec<f64> {
    let cells = rows.all.iter().map(|row| row.line.cell(column.at));
    let values = cells.filter_map(|cell| rows.table.notation.value(cell));
    values.sorted_by(f64::total_cmp).collect()
}
