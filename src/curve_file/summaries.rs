//! Leaves out the rows that sum up others, such as a sheet's average.
//!
//! A known word marks one. So does, in any language, being the mean or the sum of the rows beside
//! it. Each row that is left out gets a notice.

use super::meaning::{is_in, words_of};
use super::numbers::{self, PSNR, mean};
use super::rows::{Interlude, SheetRow, line_numbers};
use super::table::PointTable;
use crate::error::{Result, bad_input};
use crate::words;
use itertools::Itertools;

const WORDS: &str = "average averages avg ave mean means geomean median total totals subtotal sum \
    overall summary std stdev stddev bd bdrate bdbr moyenne moy somme mittelwert mittel \
    durchschnitt summe gesamt gesamtergebnis média media promedio soma suma totale somma \
    gemiddelde totaal medel medelvärde summa średnia razem průměr celkem ortalama toplam среднее \
    итого всего сумма 平均 平均值 均值 平均値 合计 总计 合計 평균 합계";
const FILLERS: &str = "of all the grand value values rate psnr geral général";
/// A summary of more rows than these is looked for only as one of the whole table.
const LONGEST_CURVE: usize = 32;

type Statistic = fn(&[f64]) -> f64;

/// The ways to sum up rows: a name, what is done to the rates, and what to the PSNRs and QPs.
const SUMMARIES: [(&str, Statistic, Statistic); 7] = [
    ("mean", mean, mean),
    ("mean", geometric_mean, mean),
    ("sum", sum, sum),
    ("sum", sum, mean),
    ("median", quantile::<50>, quantile::<50>),
    ("least", quantile::<0>, quantile::<0>),
    ("greatest", quantile::<100>, quantile::<100>),
];
/// A true point may equal one of the rest by chance, so they count only where a QP is lacking.
const TELLING_SUMMARIES: usize = 4;

/// Whether a cell says "average" or the like, and nothing else.
pub fn is_summary_label(cell: &str) -> bool {
    let is_listed = |word: &String| is_in(&[WORDS, FILLERS], word);
    has_summary_word(cell) && words_of(cell).iter().all(is_listed)
}

fn has_summary_word(cell: &str) -> bool {
    words_of(cell).iter().any(|word| is_in(&[WORDS], word))
}

/// The rows that are points.
pub fn leave_out(
    table: &PointTable,
    rows: &[SheetRow],
    notices: &mut Vec<String>,
) -> Result<Vec<SheetRow>> {
    // A file of nothing but averages is the curve of those averages.
    let has_points = (0..rows.len()).any(|at| !is_labelled(table, rows, at));
    let mut points: Vec<SheetRow> = Vec::new();
    // The title over a summary goes to the row below it.
    let mut above = Interlude::default();
    for (at, row) in rows.iter().enumerate() {
        if row.above.is_gap {
            above = row.above.clone();
        }
        let reason = match is_labelled(table, rows, at) {
            true => Some("its label marks a summary".to_owned()),
            false => explain(table, row, &points, &rows[at + 1..]),
        };
        if let Some(reason) = reason.filter(|_| has_points) {
            notices.push(row.line.left_out(&format!("since {reason}")));
            continue;
        }
        let doubt = unexplained_text(table, row, &points, at + 1 == rows.len());
        let outcome = match doubt.filter(|_| has_points) {
            Some(doubt) => Err(bad_input!(
                "{doubt}; remove the row if it is a summary, or put a number there if it is a point"
            )),
            None => table.check(&row.line),
        };
        outcome.map_err(|error| error.within(row.line.place()))?;
        points.push_mut(row.clone()).above = std::mem::take(&mut above);
    }
    Ok(points)
}

/// Whether a word marks the row as a summary. One that belongs to a whole curve of averages is not
/// marked here, but goes with its curve.
fn is_labelled(table: &PointTable, rows: &[SheetRow], at: usize) -> bool {
    let SheetRow { line, setting, .. } = &rows[at];
    if table.setting.is_some() || table.check(line).is_err() {
        return setting.is_none() && line.cells.iter().any(|cell| has_summary_word(cell));
    }
    let is_merged_over_next_row = |column: usize| {
        let next = rows.get(at + 1).map(|next| next.line.cell(column));
        at > 0 && next == Some("") && !rows[0].line.cell(column).is_empty()
    };
    let mut columns = table.other_columns().map(|column| column.at);
    columns.any(|at| is_summary_label(line.cell(at)) && !is_merged_over_next_row(at))
}

/// Says which of the rows next to it a row sums up, and how. Only a first row sums up those below.
fn explain(
    table: &PointTable,
    row: &SheetRow,
    above: &[SheetRow],
    below: &[SheetRow],
) -> Option<String> {
    let lacks_qp = table.setting.is_some() && row.setting.is_none();
    if lacks_qp && row.point.psnr < PSNR.start {
        return Some("it has neither a QP nor a PSNR".to_owned());
    }
    let (fewest_rows, fewest_values, summaries) = match lacks_qp {
        true => (2, 1, &SUMMARIES[..]),
        false => (3, 2, &SUMMARIES[..TELLING_SUMMARIES]),
    };
    let shown = row.values();
    if shown[..2].iter().filter(|value| value.is_finite()).count() < fewest_values {
        return None;
    }
    let columns = [table.rate.at, table.psnr.at, table.setting.unwrap_or(0)];
    let slack = [0, 1, 2].map(|at| rounding(row.line.cell(columns[at]), shown[at]));

    let is_first = above.is_empty();
    let others = if is_first { below } else { above };
    // Summing the whole table for each row would take long, and only its ends have that sum.
    let whole = (is_first || below.len() < LONGEST_CURVE).then_some(others.len());
    let lengths = (1..=others.len().min(LONGEST_CURVE)).chain(whole);
    for length in lengths.filter(|&length| length >= fewest_rows) {
        let start = if is_first { 0 } else { others.len() - length };
        let stretch = &others[start..start + length];
        let summands = [0, 1, 2].map(|at| stretch.iter().map(|row| row.values()[at]).collect_vec());
        for (name, of_rates, of_others) in summaries {
            let result = |at: usize| [of_rates, of_others, of_others][at](&summands[at]);
            let fits = |at: usize| shown[at].is_nan() || (result(at) - shown[at]).abs() < slack[at];
            if (0..3).rev().all(fits) {
                let lines = line_numbers(stretch);
                return Some(format!("it is the {name} of lines {lines}"));
            }
        }
    }
    None
}

/// A row may be a summary of a kind that we cannot check, if it has a word in place of its QP. With
/// no QPs, so may a last row that alone has a word in some column and breaks the order of rates.
fn unexplained_text(
    table: &PointTable,
    row: &SheetRow,
    above: &[SheetRow],
    is_last: bool,
) -> Option<String> {
    if let Some(cell) = table.setting.map(|column| row.line.cell(column)) {
        let is_word = numbers::is_text(cell) && !numbers::has_digit(cell);
        let doubt = "stands where the QPs are, but the row is no mean or sum of others";
        return is_word.then(|| format!("`{}` {doubt}", words::excerpt(cell)));
    }
    let rates = is_last.then(|| above.iter().map(|row| row.point.rate))?;
    let are_in_order = rates.clone().is_sorted() || rates.clone().rev().is_sorted();
    let (least, greatest) = rates.minmax().into_option()?;
    let is_among = least < row.point.rate && row.point.rate < greatest;
    let has_text = |row: &SheetRow, at| numbers::is_text(row.line.cell(at));
    let is_alone = |&at: &usize| has_text(row, at) && !above.iter().any(|row| has_text(row, at));
    let mut columns = table.other_columns().map(|column| column.at);
    let text = words::excerpt(row.line.cell(columns.find(is_alone)?));
    (are_in_order && is_among).then(|| format!("`{text}` may mark a summary or a point"))
}

/// How far a result may lie from the `value` that a spreadsheet shows for it as `cell`: one unit of
/// the last place, but never more than one per cent.
fn rounding(cell: &str, value: f64) -> f64 {
    let (figure, _) = numbers::split_unit(cell);
    let (_, places) = figure.rsplit_once(['.', ',']).unwrap_or_default();
    let last_place = 0.1f64.powi(places.len().min(20) as i32);
    last_place.max(1e-5 * value.abs()).min(0.01 * value.abs())
}

fn sum(values: &[f64]) -> f64 {
    values.iter().sum()
}

fn geometric_mean(values: &[f64]) -> f64 {
    mean(&values.iter().map(|value| value.ln()).collect_vec()).exp()
}

fn quantile<const PER_CENT: usize>(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let place = (sorted.len() - 1) * PER_CENT;
    mean(&sorted[place / 100..=place.div_ceil(100)])
}
