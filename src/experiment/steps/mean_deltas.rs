//! One transform's mean deltas over pictures or clips, as every table of them shows them.

use super::columns::{BD_PSNR, BD_RATE};
use crate::bd::{Deltas, Mean};
use crate::report::{Cell, Column, Extent, TableBuilder};
use crate::words;
use indexmap::IndexMap;

/// What a table shows where curves give the other delta alone.
const NO_OVERLAP: Cell = Cell::Gap("no overlap");
const COVERED_BY_PSNR: Column = Column::integer("bd_psnr_covers", "BD-PSNR covers");

/// A picture's or a clip's name, with its deltas or the reason why it has none.
pub type NamedDeltas<'a> = (&'a str, Result<Deltas, String>);

pub struct MeanDeltas {
    pub rate: Mean,
    pub psnr: Mean,
    /// How much the means cover, and why they leave out the rest. It is empty if they cover all.
    pub remarks: Vec<String>,
}

impl MeanDeltas {
    /// `noun` is what an item is, such as `image`.
    pub fn of(items: &[NamedDeltas], noun: &str) -> Self {
        let each = || items.iter().map(|(_, deltas)| deltas.as_ref().ok());
        let rate = Mean::of(each().map(|deltas| deltas?.rate));
        let psnr = Mean::of(each().map(|deltas| deltas?.psnr));

        let mut left_out: IndexMap<&str, Vec<&str>> = IndexMap::new();
        for (name, deltas) in items {
            let reason = match deltas {
                Ok(deltas) => deltas.lack(),
                Err(reason) => Some(reason.as_str()),
            };
            if let Some(reason) = reason {
                left_out.entry(reason).or_default().push(name);
            }
        }

        let mut remarks = Vec::new();
        if !left_out.is_empty() {
            remarks.push(in_words(&rate, &psnr, words::count(items.len(), noun)));
        }
        for (reason, names) in left_out {
            remarks.push(format!("{}: {reason}", words::some_of(names)));
        }
        Self {
            rate,
            psnr,
            remarks,
        }
    }
}

fn extent_of(mean: &Mean) -> Extent {
    Extent {
        covered: mean.covered.clone(),
        items: mean.items,
    }
}

fn in_words(rate: &Mean, psnr: &Mean, all: String) -> String {
    let by_rate = rate.covered.len();
    let by_psnr = psnr.covered.len();
    if rate.covered == psnr.covered {
        format!("the means cover {by_rate} of {all}")
    } else {
        format!("the BD-rate covers {by_rate} of {all}, and the BD-PSNR {by_psnr}")
    }
}

/// A BD-rate or a BD-PSNR, which is missing if the curves give only the other.
pub fn delta_cell(delta: Option<f64>) -> Cell {
    delta.map_or(NO_OVERLAP, Cell::from)
}

/// Adds all but the keys to a table of means. `count` is the column that says how many items each
/// BD-rate covers. The BD-PSNRs get one of their own only if they cover other numbers.
pub fn with_means<Given>(
    table: TableBuilder<Given, MeanDeltas>,
    count: Column,
) -> TableBuilder<Given, MeanDeltas> {
    let counts_differ = table
        .found()
        .any(|means| means.rate.covered.len() != means.psnr.covered.len());
    table
        .result(count, |means| means.rate.covered.len())
        .result(BD_RATE, |means| delta_cell(means.rate.value))
        .covering(BD_RATE, count, |means| extent_of(&means.rate))
        .result(BD_PSNR, |means| delta_cell(means.psnr.value))
        .covering(BD_PSNR, count, |means| extent_of(&means.psnr))
        .notes(|means| means.remarks.join("; "))
        .result(COVERED_BY_PSNR.only_if(counts_differ), |means| {
            means.psnr.covered.len()
        })
}

/// What a reader must be told if the means of rivals do not all cover the same items.
pub fn notice_if_unlike<'a>(rivals: impl IntoIterator<Item = &'a MeanDeltas>) -> Option<String> {
    let extents = rivals
        .into_iter()
        .map(|means| (&means.rate.covered, &means.psnr.covered));
    let notice = "The means do not all cover the same set, and those that differ in it cannot be \
                  compared; the notes say what each leaves out.";
    (words::distinct(extents).len() > 1).then(|| notice.to_owned())
}
