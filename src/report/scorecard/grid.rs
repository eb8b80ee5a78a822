//! Sets each value of a printed table beside the computed cell.

use super::budget::PrintedCost;
use super::filter::Among;
use super::line::GridName;
use super::printed::{Decimal, Finding, Printed};
use super::scope::Scope;
use crate::error::{Result, bad_input};
use crate::report::ColumnKind;
use crate::yaml::Scalar;
use std::slice;

/// One printed value.
pub struct GridValue<'a> {
    /// Those of its row, and then that of its column.
    pub names: Vec<GridName<'a>>,
    pub published: &'a str,
    /// `None` if the table has no such row.
    pub row: Option<usize>,
    pub column: usize,
    pub finding: Option<Finding>,
}

pub fn values<'a>(scope: &Scope<'a>) -> Result<Vec<GridValue<'a>>> {
    let Scope { check, table, .. } = *scope;
    let places_of_zero: Vec<i32> = (0..scope.columns.len())
        .map(|at| most_places(&check.rows, scope.by.len() + at))
        .collect();
    let mut values = Vec::new();
    for printed_row in &check.rows {
        let (names, texts) = printed_row.split_at(scope.by.len());
        let named = rows_named(scope, names)?;
        let budget = check
            .at_most
            .then(|| PrintedCost::new(table, &scope.columns, texts))
            .transpose()?;
        let row = match &budget {
            Some(budget) => budget.nearest(&named),
            None => only_row(scope, &named)?,
        };
        for (at, (&column, Scalar(published))) in scope.columns.iter().zip(texts).enumerate() {
            let printed = match scope.kind(column) {
                ColumnKind::Decimal(_) if published == "0" => Printed::Decimal(Decimal {
                    value: 0.0,
                    places: places_of_zero[at],
                }),
                kind => Printed::parse(published, kind)?,
            };
            values.push(GridValue {
                names: names_of(scope, names, column),
                published,
                row,
                column,
                finding: row.and_then(|row| match &budget {
                    Some(budget) => budget.finding(row, column),
                    None => printed.against(table, row, column),
                }),
            });
        }
    }
    Ok(values)
}

fn names_of<'a>(scope: &Scope, of_row: &'a [Scalar], column: usize) -> Vec<GridName<'a>> {
    let table = scope.table;
    let mut names = Vec::new();
    for (&by, Scalar(name)) in scope.by.iter().zip(of_row) {
        let mut for_readers = table.as_for_readers(by, name);
        // A bare number would not say what it counts.
        if table.columns[by].is_numeric() {
            for_readers = format!(
                "{} = {for_readers}",
                within_a_sentence(table.columns[by].heading)
            );
        }
        names.push(GridName {
            for_programs: name,
            for_readers,
        });
    }
    let column = table.columns[column];
    names.push(GridName {
        for_programs: column.name,
        for_readers: within_a_sentence(column.heading),
    });
    names
}

/// `Coding gain` loses its capital, but `MSE` and `N` keep theirs.
fn within_a_sentence(heading: &str) -> String {
    let mut letters = heading.chars();
    match (letters.next(), letters.clone().next()) {
        (Some(first), Some(second)) if second.is_lowercase() => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => heading.to_owned(),
    }
}

fn rows_named(scope: &Scope, names: &[Scalar]) -> Result<Vec<usize>> {
    let table = scope.table;
    let mut filters = Vec::new();
    for (&column, name) in scope.by.iter().zip(names) {
        filters.push(Among::new(table, column, slice::from_ref(name))?);
    }
    let mut rows = table.rows_passing(&filters);
    rows.retain(|row| scope.rows.binary_search(row).is_ok());
    Ok(rows)
}

fn only_row(scope: &Scope, rows: &[usize]) -> Result<Option<usize>> {
    match *rows {
        [] => Ok(None),
        [row] => Ok(Some(row)),
        _ if scope.is_open => Ok(None),
        _ => Err(bad_input!(
            "{} rows of the table fit; add to `by` or `where`",
            rows.len()
        )),
    }
}

/// A bare 0 has the most places that a value without an exponent has in its column.
fn most_places(rows: &[Vec<Scalar>], at: usize) -> i32 {
    let texts = rows.iter().map(|row| &row[at].0);
    let plain = texts.filter(|text| !text.contains(['e', 'E']));
    let decimals = plain.filter_map(|text| Decimal::parse(text).ok());
    decimals.map(|decimal| decimal.places).max().unwrap_or(0)
}
