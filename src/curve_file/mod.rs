//! Rate-distortion curves as people keep them: in a CSV file, a pasted table or an encoder's logs.
//!
//! A file is read in these steps. Each says in a notice what it guessed or left out, and stops
//! where two readings fit.
//!
//! 1. [`lines`] or [`logs`] splits the text into cells.
//! 2. [`table`] finds the [`headings`], and the [`columns`] of the rate and the PSNR.
//! 3. [`summaries`] leaves out the [`rows`] that sum up others.
//! 4. [`curves`] divides the rest by their [`labels`], or else by their [`shapes`].
//!
//! Then the two files are made [`comparable`], and [`pairs`] matches their curves.

mod bare;
mod choice;
mod columns;
mod comparable;
mod curves;
mod headings;
mod labels;
mod lines;
mod log_lines;
mod logs;
mod markup;
mod meaning;
mod numbers;
mod pairs;
mod rows;
mod shapes;
mod summaries;
mod table;
mod units;

use crate::error::{Result, bad_input};
use crate::files;
use crate::words::pattern;
pub use choice::ColumnChoice;
use curves::Sheet;
use lines::SheetLine;
use meaning::{SheetColumn, columns_of};
pub use pairs::{CurvePair, Pairs};
use std::path::Path;

/// Reads the anchor and the test, and pairs their curves with the rates in one unit.
///
/// `notices` gets a sentence for each guess, even if the reading then fails.
pub fn read_pairs(
    paths: [&Path; 2],
    mut choices: [ColumnChoice; 2],
    notices: &mut Vec<String>,
) -> Result<Pairs> {
    let mut lines = [Vec::new(), Vec::new()];
    for (path, lines) in paths.into_iter().zip(&mut lines) {
        let text = files::read_pasted_logs(path)?;
        *lines = in_file(path, notices, |own| split(&text, own))?;
    }
    settle(&mut choices, &lines);
    let mut read = |side: usize| {
        let read = |own: &mut _| Sheet::read(&mut lines[side], &choices[side], own);
        in_file(paths[side], notices, read)
    };
    let mut sheets = [read(0)?, read(1)?];
    for side in (0..2).filter(|&side| choices[side].rate.is_none()) {
        let (rows, other) = (&sheets[side].rows, &sheets[1 - side].rows);
        let check = |own: &mut _| comparable::doubt_target(rows, other, own);
        in_file(paths[side], notices, check)?;
    }
    comparable::convert(paths, &mut sheets, notices)?;
    pairs::pair(&sheets, notices)
}

/// Reads one text alone, for the fuzzer.
#[cfg(any(test, feature = "fuzzing"))]
pub fn parse(text: &str, choice: &ColumnChoice, notices: &mut Vec<String>) -> Result<Sheet> {
    Sheet::read(&mut split(text, notices)?, choice, notices)
}

/// Puts the file's name before the notices and the error of a step.
fn in_file<T>(
    path: &Path,
    notices: &mut Vec<String>,
    step: impl FnOnce(&mut Vec<String>) -> Result<T>,
) -> Result<T> {
    let path = path.display();
    let mut own = Vec::new();
    let outcome = step(&mut own);
    notices.extend(own.iter().map(|notice| format!("{path}: {notice}.")));
    outcome.map_err(|error| error.within(path))
}

fn split(text: &str, notices: &mut Vec<String>) -> Result<Vec<SheetLine>> {
    if pattern!(r#"^\s*(\[\s*)?\{\s*""#).is_match(text) {
        let way_out = "save the points as CSV, with the headings `rate,psnr`";
        return Err(bad_input!("this is JSON; {way_out}"));
    }
    Ok(logs::lines(text, notices)?.unwrap_or_else(|| lines::split(text)))
}

/// Fits what the user says of the columns to the headings that the two files have.
fn settle([anchor, test]: &mut [ColumnChoice; 2], files: &[Vec<SheetLine>; 2]) {
    let has = |side: usize, name: &str| {
        let mut text_lines = files[side].iter().filter(|line| !line.is_data());
        text_lines.any(|line| !choice::headed(name, &columns_of(&line.cells)).is_empty())
    };
    let rates = [&mut anchor.rate, &mut test.rate];
    for options in [rates, [&mut anchor.psnr, &mut test.psnr]] {
        // A heading that is named for both files, but that only one has, is meant for that one.
        // The exception is a PSNR of other channels, which must not be compared with the luma's.
        if let Some(name) = options[0].clone().filter(|_| options[0] == options[1])
            && name.trim().parse::<usize>().is_err()
            && !SheetColumn::new(0, &name).is_another_psnr()
            && has(0, &name) != has(1, &name)
        {
            *options[usize::from(has(0, &name))] = None;
        }
    }
    // x265 prints no PSNR of the luma for a whole run, so two of its logs go by the one it does.
    let global = log_lines::GLOBAL_PSNR.to_owned();
    let is_of_x265 = |lines: &Vec<SheetLine>| lines.iter().any(|it| it.cells.contains(&global));
    if files.iter().all(is_of_x265) && anchor.psnr.is_none() {
        (anchor.psnr, test.psnr) = (Some(global.clone()), Some(global));
    }
}
