//! The claim that one transform beats the rest at each value of a column, such as r or ρ.

use super::contest::Contest;
use super::printed::Finding;
use super::scope::Scope;
use crate::error::{Result, bad_input};
use crate::report::{Column, ColumnKind, Table};
use crate::words;
use indexmap::IndexMap;

/// The contest at one value of the column.
struct Sample {
    at: f64,
    /// Whether the claim holds there, or may.
    is_won: bool,
    /// Why it only may.
    doubt: Option<String>,
    rivals: usize,
}

/// One loss refutes the claim, but only the whole range confirms it. `None` if neither is there.
///
/// `certain` are the rows that are sure to be picked, and `filled` are those that have values.
pub fn beats_over(scope: &Scope, certain: &[usize], filled: &[usize]) -> Result<Option<Finding>> {
    let Scope { check, table, .. } = *scope;
    let over = table.column(check.over.as_deref().unwrap_or_default())?;
    let column = table.columns[over];
    if !column.is_numeric() {
        return Err(bad_input!("`{}` has no numbers to range over", column.name).about(column.name));
    }
    // This finds a `who` that is in several rows of a group, even while they have no values.
    for rows in groups(table, certain, over) {
        Contest::among(scope, &rows)?;
    }
    let Some(samples) = samples(scope, filled, over)? else {
        return Ok(None);
    };

    let is_claimed = |sample: &&Sample| match check.within[..] {
        [least, greatest] => (least..=greatest).contains(&sample.at),
        _ => true,
    };
    let claimed: Vec<&Sample> = samples.iter().filter(is_claimed).collect();
    let holds = claimed.iter().all(|sample| sample.is_won);
    let is_covered = match check.within[..] {
        _ if claimed.is_empty() => false,
        [least, greatest] if column.kind == ColumnKind::Integer => {
            claimed.len() as f64 > greatest.floor() - least.ceil()
        }
        [least, greatest] => {
            samples.iter().any(|sample| sample.at <= least)
                && samples.iter().any(|sample| sample.at >= greatest)
        }
        _ => true,
    };
    if holds && !is_covered {
        return Ok(None);
    }

    let most_rivals = samples.iter().map(|sample| sample.rivals).max();
    let short = claimed
        .iter()
        .find(|sample| Some(sample.rivals) < most_rivals);
    let short = short.map(|sample| format!("fewer rivals at {} {}", column.name, sample.at));
    let doubt = claimed.iter().find_map(|sample| sample.doubt.clone());
    Ok(Some(Finding {
        doubt: short.or(doubt),
        ..Finding::new(where_won(&samples, &column), holds)
    }))
}

/// The contest at each value of the column `over`. `None` if some value has no contest.
fn samples(scope: &Scope, rows: &[usize], over: usize) -> Result<Option<Vec<Sample>>> {
    let mut samples = Vec::new();
    for rows in groups(scope.table, rows, over) {
        let contest = Contest::among(scope, &rows)?;
        let Some((contest, at)) = contest.zip(scope.table.number(rows[0], over)) else {
            return Ok(None);
        };
        let finding = contest.beats();
        samples.push(Sample {
            at,
            is_won: finding.holds,
            doubt: finding.doubt,
            rivals: contest.rival_count(),
        });
    }
    Ok(Some(samples))
}

fn where_won(samples: &[Sample], column: &Column) -> String {
    let won = samples
        .iter()
        .filter(|sample| sample.is_won && sample.doubt.is_none());
    let won: Vec<usize> = won.map(|sample| sample.at as usize).collect();
    if column.kind == ColumnKind::Integer && !won.is_empty() {
        format!("{} = {}", column.heading, words::ranges(&won))
    } else {
        format!("at {} of {} values", won.len(), samples.len())
    }
}

/// The rows that share each value of a column.
fn groups(table: &Table, rows: &[usize], column: usize) -> Vec<Vec<usize>> {
    let mut groups: IndexMap<Option<String>, Vec<usize>> = IndexMap::new();
    for &row in rows {
        groups.entry(table.text(row, column)).or_default().push(row);
    }
    groups.into_values().collect()
}
