//! `dctlab bd` gives the Bjøntegaard deltas between the curves of two files.

use crate::bd::{self, Deltas, Method};
use crate::cli::options::Options;
use crate::cli::output;
use crate::curve_file::{self, ColumnChoice, CurvePair, Pairs};
use crate::error::{Error, Result, bad_input};
use crate::experiment::steps::columns::{BD_PSNR, BD_RATE, OVERLAP};
use crate::experiment::steps::mean_deltas::{MeanDeltas, NamedDeltas, delta_cell};
use crate::report::{Basis, Column, Table, TableBuilder};
use crate::words::{self, say};
use std::path::PathBuf;

const SIGN: &str = "a positive BD-rate is a loss.";
const CURVE: Column = Column::text("curve", "Curve").key();
const METHOD: Column = Column::text("method", "Fit").key();

#[derive(clap::Args)]
pub struct BdCommand {
    #[arg(value_name = "ANCHOR.csv")]
    anchor: PathBuf,
    #[arg(value_name = "TEST.csv")]
    test: PathBuf,
    /// How curves are fitted
    #[arg(long, value_delimiter = ',', default_value = "cubic")]
    method: Vec<Method>,
    /// The rate's heading, or its number from 1. Given twice: the anchor's, then the test's
    #[arg(long, value_name = "COLUMN")]
    rate_column: Vec<String>,
    /// The same for the PSNR [default: the luma's]
    #[arg(long, value_name = "COLUMN")]
    psnr_column: Vec<String>,
    /// The columns that tell a sheet's curves apart, or `none` for one curve
    #[arg(long, value_name = "COLUMN", value_delimiter = ',')]
    label_column: Vec<String>,
}

impl BdCommand {
    pub fn run(self, options: &Options) -> Result<u8> {
        let mut notices = Vec::new();
        let pairs =
            curve_file::read_pairs([&self.anchor, &self.test], self.choices()?, &mut notices);
        // How the files were read explains an error as much as a result.
        for notice in words::distinct(notices) {
            say!("{notice}");
        }
        let pairs = pairs?;
        let table = match &pairs.both[..] {
            [only] if only.name.is_none() => self.table_of_one(only)?,
            _ => self.table_of_several(&pairs)?,
        };
        output::print(&table, options.format)?;
        Ok(output::report_errors(&table.faults))
    }

    /// What the options say of the anchor, and of the test.
    fn choices(&self) -> Result<[ColumnChoice; 2]> {
        let rates = for_each_file(&self.rate_column, "--rate-column")?;
        let psnrs = for_each_file(&self.psnr_column, "--psnr-column")?;
        let labels = match &self.label_column[..] {
            [] => None,
            [only] if only == "none" => Some(Vec::new()),
            names => Some(names.to_vec()),
        };
        Ok([0, 1].map(|side| ColumnChoice {
            rate: rates[side].clone(),
            psnr: psnrs[side].clone(),
            labels: labels.clone(),
        }))
    }

    fn delta(&self, pair: &CurvePair, method: Method) -> Result<Deltas> {
        let place = match &pair.name {
            Some(name) => name.clone(),
            None => format!("{} against {}", self.test.display(), self.anchor.display()),
        };
        bd::deltas(&pair.anchor, &pair.test, method)
            .map_err(|error| Error::from(error).within(place))
    }

    fn table_of_one(&self, pair: &CurvePair) -> Result<Table> {
        let mut rows = Vec::new();
        let mut basis = Basis::about(format!("The test against the anchor: {SIGN}"));
        for &method in &self.method {
            let delta = self.delta(pair, method)?;
            basis.notices.extend(warnings(&delta, method.name()));
            rows.push(((None, method), Ok(DeltaRow::of(&delta))));
        }
        finish(TableBuilder::new(&rows), basis)
    }

    /// For each fit, a row for each curve and one for their mean.
    fn table_of_several(&self, pairs: &Pairs) -> Result<Table> {
        let mut rows = Vec::new();
        let curves = words::count(pairs.both.len(), "curve");
        let mut basis = Basis::about(format!("The test against the anchor, on {curves}: {SIGN}"));
        for unpaired in &pairs.unpaired {
            basis
                .notices
                .push(format!("Warning: {unpaired}, and is left out."));
        }
        for &method in &self.method {
            let mut of_curves: Vec<NamedDeltas> = Vec::new();
            for pair in &pairs.both {
                let name = pair.name.as_deref().unwrap_or_default();
                let outcome = self.delta(pair, method);
                if let Ok(delta) = &outcome {
                    let subject = format!("{name} with {}", method.name());
                    basis.notices.extend(warnings(delta, &subject));
                }
                of_curves.push((name, outcome.clone().or(Err("no delta".to_owned()))));
                let row = outcome.map(|delta| DeltaRow::of(&delta));
                rows.push(((Some(name), method), row));
            }
            let mean = DeltaRow::mean(MeanDeltas::of(&of_curves, "curve"), pairs);
            rows.push(((Some("mean"), method), Ok(mean)));
        }
        finish(
            TableBuilder::new(&rows).given(CURVE, |(curve, _)| *curve),
            basis,
        )
    }
}

/// Adds the columns that both tables have. A row is for a curve, if there are several, and a fit.
fn finish(table: TableBuilder<(Option<&str>, Method), DeltaRow>, basis: Basis) -> Result<Table> {
    table
        .given(METHOD, |(_, method)| method.name())
        .result(BD_RATE, |row| delta_cell(row.rate))
        .result(BD_PSNR, |row| delta_cell(row.psnr))
        .result(OVERLAP, |row| row.overlap)
        .notes(|row| &row.note)
        .finish(basis)
}

/// An option that is given once holds for both files.
fn for_each_file(values: &[String], option: &str) -> Result<[Option<String>; 2]> {
    if values.len() > 2 {
        return Err(bad_input!(
            "{option} is given {} times; give it once for both files, or for the anchor and then \
             for the test",
            values.len()
        ));
    }
    Ok([values.first(), values.last()].map(Option::<&String>::cloned))
}

fn warnings(delta: &Deltas, subject: &str) -> Vec<String> {
    let mut remarks = delta.remarks();
    if delta.psnr.is_none() {
        remarks.push("the BD-rate holds only if both files give rates in one unit".to_owned());
    }
    let sentence = |remark| format!("Warning, for {subject}: {remark}.");
    remarks.iter().map(sentence).collect()
}

struct DeltaRow {
    rate: Option<f64>,
    psnr: Option<f64>,
    overlap: Option<f64>,
    note: String,
}

impl DeltaRow {
    fn of(delta: &Deltas) -> Self {
        Self {
            rate: delta.rate,
            psnr: delta.psnr,
            overlap: Some(delta.overlap),
            note: delta.remarks().join("; "),
        }
    }

    /// Its note says how many curves it covers, unless that is all those of both files.
    fn mean(means: MeanDeltas, pairs: &Pairs) -> Self {
        let mut remarks = means.remarks;
        if !pairs.unpaired.is_empty() {
            let curves = words::count(pairs.both.len(), "curve");
            let unpaired = words::some_of(&pairs.unpaired);
            remarks.insert(0, format!("of {curves}: {unpaired}"));
        }
        Self {
            rate: means.rate.value,
            psnr: means.psnr.value,
            overlap: None,
            note: remarks.join("; "),
        }
    }
}
