//! Evaluates a claim of the text on the rows of a table.

use super::contest::{Contest, tie_at_infinity, too_close_to_rank};
use super::filter::Among;
use super::printed::{Decimal, Finding, Printed, spelling};
use super::published::Test;
use super::range;
use super::scope::Scope;
use crate::error::{Result, bad_input};
use crate::noise::nearly_equal;
use crate::report::ColumnKind;
use crate::words;

const ROWS_WITH_NO_RESULT: &str = "rows with no result, which the claim may cover";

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
            && check.test != Test::Value
        {
            let of_open_rows = self.scope.is_open.then(|| ROWS_WITH_NO_RESULT.to_owned());
            finding.lack = of_open_rows.or(self.unlike_means()).or(finding.lack.take());
        }
        Ok(finding)
    }

    /// Means of different pictures or clips can be neither ranked nor divided.
    fn unlike_means(&self) -> Option<String> {
        let Scope { check, table, .. } = *self.scope;
        if check.test == Test::Count {
            return None;
        }
        let (&first, others) = self.rows.split_first()?;
        let columns = &self.scope.columns;
        let is_like = |row| {
            columns
                .iter()
                .all(|&at| table.cover_the_same(first, row, at))
        };
        let &unlike = others.iter().find(|&&row| !is_like(row))?;
        Some(format!(
            "the means of {} and of {} cover different pictures or clips",
            table.title(first),
            table.title(unlike)
        ))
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
        let count = self.rows.len().to_string();
        let holds = count == claimed;
        // A job that gave nothing leaves one row of gaps, in place of however many it would give.
        let has_gap = |&row: &usize| (0..table.columns.len()).any(|at| table.is_gap(row, at));
        let may_lack_rows = !holds && !table.faults.is_empty() && rows.iter().any(has_gap);
        let lack = self.missing_rows();
        Ok(Some(Finding {
            lack: lack.or(may_lack_rows.then(|| ROWS_WITH_NO_RESULT.to_owned())),
            ..Finding::new(count, holds)
        }))
    }

    /// The rows that `where` names by their keys, and that the table lacks whatever its results.
    fn missing_rows(&self) -> Option<String> {
        let Scope { table, kept, .. } = self.scope;
        let is_by_key = |among: &&Among| table.columns[among.column].key;
        let by_key: Vec<&Among> = kept.iter().filter(is_by_key).collect();
        let named = table.rows_passing(by_key.iter().copied());
        let missing = by_key
            .iter()
            .flat_map(|among| among.lacking_in(table, &named));
        Some(words::join(missing, "; ")).filter(|text| !text.is_empty())
    }

    /// Those that are sure to be picked, whether or not they have values yet.
    fn certain_rows(&self) -> &[usize] {
        if self.scope.is_open {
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
        if let [winner, others @ ..] = &tied[..]
            && table.columns[read].key
        {
            doubt = doubt.or(tie_at_infinity(self.scope, *winner, others));
        }
        let findings = contenders
            .iter()
            .filter_map(|&row| printed.against(table, row, read));
        let best = findings.min_by_key(|finding| !finding.holds);

        let lack = if table.columns[read].key {
            self.lack_for_a_winner(read)?
        } else {
            None
        };
        Ok(best.map(|finding| Finding {
            lack,
            doubt,
            ..finding
        }))
    }

    /// A claim that names the winner by a key needs that row, and another to compare it with.
    fn lack_for_a_winner(&self, key: usize) -> Result<Option<String>> {
        let table = self.scope.table;
        let winner = spelling(self.published, self.scope.kind(key))?;
        let is_rounded = matches!(self.scope.kind(key), ColumnKind::Decimal(_));
        if !is_rounded && table.rows_with(key, &winner).is_empty() {
            return Ok(Some(format!("no {} {winner}", table.columns[key].name)));
        }
        Ok((self.rows.len() == 1).then(|| "one row, with none to compare".to_owned()))
    }

    fn ratio(&self) -> Result<Option<Finding>> {
        let printed = Decimal::parse(self.published)?;
        let picked = self.certain_rows().len();
        if picked > 2 {
            return Err(bad_input!("a ratio is between two rows, not {picked}"));
        }
        let finding = |contest: Contest| match (contest.ratio(), self.scope.check.test) {
            (Ok(ratio), Test::Excess) => printed.against(100.0 * (ratio - 1.0)),
            (Ok(ratio), _) => printed.against(ratio),
            (Err(why_none), _) => Finding {
                lack: Some(why_none),
                ..Finding::default()
            },
        };
        Ok(self.contest()?.map(finding))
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
