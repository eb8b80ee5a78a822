//! Sets each published number and claim beside the computed one.

mod budget;
mod causes;
mod claim;
mod contest;
mod filter;
mod grid;
mod line;
mod printed;
mod published;
mod range;
mod scope;
mod summary;
mod verdict;

use super::{Basis, Column, ColumnKind, Table, TableBuilder};
use crate::error::{Error, Result, bad_input};
use crate::yaml::Scalar;
use claim::Claim;
pub use filter::{Among, IndexedTable};
use indexmap::IndexMap;
use line::{CellPlace, ScoreLine};
pub use published::Published;
use published::{Check, Test};
use scope::Scope;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use verdict::{Grounds, Judgement};

const ITEM: Column = Column::text("item", "Item").key();
const PUBLISHED: Column = Column::text("published", "Published");
const COMPUTED: Column = Column::text("computed", "Computed");
const VERDICT: Column = Column::text("verdict", "Verdict");
const NOTE: Column = Column::text("note", "Note");

pub struct Scorecard {
    /// Those of one part are together.
    lines: Vec<ScoreLine>,
    /// The item of each line.
    items: HashSet<String>,
    /// The heading of each cause that the published file knows.
    causes: IndexMap<String, String>,
    /// The labels of transforms that have a name of the catalogue, but another matrix.
    namesakes: BTreeSet<String>,
}

impl Scorecard {
    pub fn new(published: &Published, namesakes: BTreeSet<String>) -> Self {
        Self {
            lines: Vec::new(),
            items: HashSet::new(),
            causes: published.causes.clone(),
            namesakes,
        }
    }

    /// Adds the lines of one check, and gives what looks misspelt in it. `table` is the one that it
    /// names. `alternatives` has the other algorithms that may reach a cost which that one exceeds.
    pub fn check(
        &mut self,
        part: &str,
        check: &Check,
        table: Option<&IndexedTable>,
        alternatives: Option<&IndexedTable>,
    ) -> Result<Vec<Error>> {
        check.check_keys()?;
        self.check_causes(check)?;
        let scope = table.map(|table| Scope::new(check, table)).transpose()?;
        let lines = match (&scope, &check.published) {
            (None, None) => return Err(bad_input!("a grid needs `from`")),
            (None, Some(Scalar(published))) => {
                let judged = Judgement::not_run("");
                vec![ScoreLine::new(part, check, &[], published, judged)]
            }
            (Some(scope), Some(Scalar(published))) => {
                vec![self.claim_line(part, scope, published)?]
            }
            (Some(scope), None) => {
                let mut lines = self.grid_lines(part, scope)?;
                // A check may name a column that only its own table has.
                if let Some(Ok(others)) = alternatives.map(|table| Scope::new(check, table)) {
                    budget::take_alternatives(&mut lines, self.grid_lines(part, &others)?);
                }
                lines
            }
        };

        let mut doubts = match &scope {
            Some(scope) => scope.unknown_names()?,
            None => Vec::new(),
        };
        doubts.extend(unused_notes(check, &lines));
        for line in lines {
            if !self.items.insert(line.item.clone()) {
                return Err(bad_input!("there are two items called `{}`", line.item));
            }
            self.lines.push(line);
        }
        Ok(doubts)
    }

    /// Refuses a cause that the file does not list.
    fn check_causes(&self, check: &Check) -> Result<()> {
        let causes = check
            .if_differs
            .values()
            .filter_map(|written| written.resolved().cause);
        for cause in causes {
            if self.causes.is_empty() {
                let advice = "list it there, with its heading";
                return Err(
                    bad_input!("`{cause}` is not among the file's `causes`; {advice}")
                        .about(&cause),
                );
            }
            if !self.causes.contains_key(&cause) {
                return Err(Error::unknown("cause", &cause, self.causes.keys()));
            }
        }
        Ok(())
    }

    fn claim_line(&self, part: &str, scope: &Scope, published: &str) -> Result<ScoreLine> {
        let Scope { check, table, .. } = *scope;
        let has_value = |row: usize, column: usize| match table.number(row, column) {
            Some(number) => !number.is_nan(),
            None => table.text(row, column).is_some(),
        };
        let is_filled = |&row: &usize| scope.columns.iter().all(|&at| has_value(row, at));
        let filled: Vec<usize> = scope.rows.iter().copied().filter(is_filled).collect();
        let claim = Claim {
            scope,
            published,
            rows: &filled,
        };
        let grounds = Grounds {
            scope,
            rows: &scope.rows,
            columns: &scope.columns,
            filled: filled.len(),
            namesakes: &self.namesakes,
        };
        let judged = grounds.judge(claim.evaluate()?);
        let published = match check.test {
            Test::Value => as_shown(published, scope.kind(scope.columns[0]))?,
            _ => published.to_owned(),
        };
        let line = ScoreLine::new(part, check, &[], &published, judged);
        let column = match (&check.read, check.test) {
            (Some(read), _) => table.column(read)?,
            (None, Test::Value | Test::Least | Test::Greatest) => scope.columns[0],
            // The other tests give words or numbers of their own, and no cell's value.
            (None, _) => return Ok(line),
        };
        Ok(line.with_values_shown(|value| table.as_for_readers(column, value)))
    }

    fn grid_lines(&self, part: &str, scope: &Scope) -> Result<Vec<ScoreLine>> {
        let check = scope.check;
        let mut lines = Vec::new();
        for value in grid::values(scope)? {
            let rows = value.row.as_slice();
            let grounds = Grounds {
                scope,
                rows,
                columns: &[value.column],
                filled: rows.len(),
                namesakes: &self.namesakes,
            };
            let judged = grounds.judge(value.finding);
            let published = as_shown(value.published, scope.kind(value.column))?;
            let place = |(view, row)| CellPlace {
                view,
                row,
                column: value.column,
            };
            let line = ScoreLine {
                cell: check.from.clone().zip(value.row).map(place),
                ..ScoreLine::new(part, check, &value.names, &published, judged)
            };
            lines.push(
                line.with_values_shown(|text| scope.table.as_for_readers(value.column, text)),
            );
        }
        Ok(lines)
    }

    pub fn table(&self) -> Result<Table> {
        TableBuilder::of_facts(&self.lines)
            .given(ITEM, |line| &line.item)
            .given(PUBLISHED, |line| &line.published)
            .given(COMPUTED, |line| &line.judged.computed)
            .given(VERDICT, |line| line.judged.verdict)
            .given(NOTE, ScoreLine::note)
            .finish(Basis::default())
    }

    /// The published value of each cell of a view that differs from it, by row and column.
    pub fn differing_cells(&self, view: &str) -> BTreeMap<(usize, usize), String> {
        let mut cells = BTreeMap::new();
        for line in self.lines.iter().filter(|line| line.differs()) {
            if let Some(cell) = &line.cell
                && cell.view == view
            {
                cells.insert((cell.row, cell.column), line.published.clone());
            }
        }
        cells
    }
}

/// A warning for each key of `if_differs` that is the end of no item.
fn unused_notes(check: &Check, lines: &[ScoreLine]) -> Vec<Error> {
    let mut unused: BTreeSet<&str> = check.if_differs.keys().map(String::as_str).collect();
    unused.remove(line::ANY_ITEM);
    for end in lines.iter().flat_map(|line| line::endings(&line.item)) {
        unused.remove(end);
    }
    let warning = |end| bad_input!("no item ends in `{end}`, so its note is never shown.");
    unused.into_iter().map(warning).collect()
}

/// A matrix goes on one line, and any other value stays as it was printed.
fn as_shown(published: &str, kind: ColumnKind) -> Result<String> {
    match kind {
        ColumnKind::Matrix => printed::spelling(published, kind),
        _ => Ok(published.to_owned()),
    }
}
