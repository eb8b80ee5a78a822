//! Evaluates a claim of the text on the rows of a table.

use super::contest::{Contest, too_close_to_rank};
use super::printed::{Decimal, Finding, Printed, spelling};
use super::published::Test;
use super::range;
use super::scope::Scope;
use crate::error::{Result, bad_input};
use crate::noise::nearly_equal;
use crate::report::ColumnKind;
use crate::words;

pub struct Claim<'a> {
    pub scope: &'a Scope<'a>,
    pub published: &'a str,
    /// Those that the check picks and that have values.
    pub rows: &'a [usize],
}

impl Claim<'_> {
    /// `None` if a row that it needs is missing. A claim that is wrongly written is an error even
    /// then, so that it is found before the jobs run.
    pub fn evaluate(&self) -> Result<Option<Finding>> {
        self.check_columns()?;
        let check = self.scope.check;
        let mut finding = match check.test {
            Test::Count => self.count()?,
            Test::Value => self.value()?,
            Test::Least | Test::Greatest => self.extreme()?,
            Test::Ratio | Test::Excess => self.ratio()?,
            Test::Place | Test::Top => {
                let claimed = self.claimed_place()?;
                self.contest()?.map(|contest| contest.place(claimed))
            }
            Test::Beats if check.over.is_some() => {
                range::beats_over(self.scope, self.certain_rows(), self.rows)?
            }
            Test::Beats | Test::BeatsMost => self.contest()?.map(|contest| contest.beats()),
            Test::Beaten => self.contest()?.map(|contest| contest.beaten()),
        };
        if let Some(finding) = &mut finding
            && self.scope.is_open()
            && check.test != Test::Value
        {
            finding.lack = Some("rows with no result, which the claim may cover".to_owned());
        }
        Ok(finding)
    }

    fn check_columns(&self) -> Result<()> {
        let Scope { check, table, .. } = *self.scope;
        for column in self.scope.columns.iter().map(|&at| table.columns[at]) {
            let name = column.name;
            if !column.is_numeric() && !matches!(check.test, Test::Value | Test::Count) {
                return Err(bad_input!("`{name}` has no numbers to compare").about(name));
            }
            if check.test.ranks() && column.better.is_none() {
                let advice = "use `least` or `greatest`";
                return Err(bad_input!(
                    "in `{name}` no value is better than another; {advice}"
                ));
            }
        }
        Ok(())
    }

    fn count(&self) -> Result<Option<Finding>> {
        let Scope { table, rows, .. } = self.scope;
        let claimed = spelling(self.published, ColumnKind::Integer)?;
        let is_truly_none = rows.is_empty() && table.height() > 0 && table.faults.is_empty();
        if self.rows.is_empty() && !is_truly_none {
            return Ok(None);
        }
        // A name that is misspelt picks no rows, whatever the results are.
        let every_row: Vec<usize> = (0..table.height()).collect();
        let lack = self.scope.kept.iter().find_map(|among| {
            let column = table.columns[among.column];
            let absent = *among.absent(table, &every_row).first()?;
            column.key.then(|| format!("no {} {absent}", column.name))
        });
        let count = self.rows.len().to_string();
        let holds = count == claimed;
        Ok(Some(Finding {
            lack,
            ..Finding::new(count, holds)
        }))
    }

    /// Those that are sure to be picked, whether or not they have values yet.
    fn certain_rows(&self) -> &[usize] {
        if self.scope.is_open() {
            self.rows
        } else {
            &self.scope.rows
        }
    }

    fn value(&self) -> Result<Option<Finding>> {
        let column = self.scope.columns[0];
        let printed = Printed::parse(self.published, self.scope.kind(column))?;
        let picked = self.certain_rows().len();
        if picked > 1 {
            return Err(bad_input!("`where` picks {picked} rows, not one"));
        }
        let row = self.rows.first();
        Ok(row.and_then(|&row| printed.against(self.scope.table, row, column)))
    }

    /// Any of the rows that tie for the least or the greatest value may bear the claim out.
    /// A claim that names the winner is in doubt if another is too close to it to rank.
    fn extreme(&self) -> Result<Option<Finding>> {
        let Scope { check, table, .. } = *self.scope;
        let column = self.scope.columns[0];
        let read = match &check.read {
            Some(name) => table.column(name)?,
            None => column,
        };
        let printed = Printed::parse(self.published, self.scope.kind(read))?;

        let value = |row: usize| table.number(row, column).unwrap_or(f64::NAN);
        let further = match check.test {
            Test::Least => f64::min,
            _ => f64::max,
        };
        let rows = self.rows.iter().copied();
        let extreme = rows.clone().map(value).fold(f64::NAN, further);
        let tied: Vec<usize> = rows
            .filter(|&row| nearly_equal(value(row), extreme))
            .collect();
        let margin = table.basis.margin;
        let names_winner = margin.is_some_and(|margin| margin.between == table.columns[read].name);

        let mut contenders = tied.clone();
        let mut doubt = None;
        if names_winner && let Some(&winner) = tied.first() {
            let is_close = |row: &&usize| table.are_too_close(winner, **row);
            contenders.extend(self.rows.iter().filter(is_close));
            doubt = too_close_to_rank(table, winner, self.rows);
        }
        let findings = contenders
            .iter()
            .filter_map(|&row| printed.against(table, row, read));
        let best = findings.min_by_key(|finding| !finding.holds);

        let has_no_rival = self.rows.len() == 1 && table.columns[read].key;
        let lack = if has_no_rival {
            Some("one row, with none to compare".to_owned())
        } else {
            doubt
        };
        Ok(best.map(|finding| Finding { lack, ..finding }))
    }

    fn ratio(&self) -> Result<Option<Finding>> {
        let printed = Decimal::parse(self.published)?;
        let picked = self.certain_rows().len();
        if picked > 2 {
            return Err(bad_input!("a ratio is between two rows, not {picked}"));
        }
        Ok(self.contest()?.map(|contest| {
            let ratio = contest.ratio();
            match self.scope.check.test {
                Test::Excess => printed.against(100.0 * (ratio - 1.0)),
                _ => printed.against(ratio),
            }
        }))
    }

    fn claimed_place(&self) -> Result<usize> {
        let place = self.published.parse().ok().filter(|&place| place > 0);
        place.ok_or_else(|| {
            let shown = words::excerpt(self.published);
            bad_input!("`{shown}` is not a place; the best is 1").about(self.published)
        })
    }

    fn contest(&self) -> Result<Option<Contest<'_>>> {
        // This finds a `who` that is in several rows, even while they have no values.
        Contest::among(self.scope, self.certain_rows())?;
        Contest::among(self.scope, self.rows)
    }
}
