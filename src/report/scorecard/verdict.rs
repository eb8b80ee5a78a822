//! Turns a finding into a verdict, going by what the table was measured on.

use super::printed::Finding;
use super::published::Test;
use super::scope::Scope;
use crate::words;
use std::collections::BTreeSet;

const MATCH: &str = "match";
pub const DIFFERS: &str = "differs";
const NOT_COMPARABLE: &str = "not comparable";
const CITED: &str = "cited";
const NOT_RUN: &str = "not run";
pub const VERDICTS: [&str; 5] = [MATCH, DIFFERS, NOT_COMPARABLE, CITED, NOT_RUN];

const NEAR: &str = "The printed value is within one unit of its last place, but is neither our \
                    rounding nor our truncation.";

const ROUGH: &str = "The paper gives this only roughly, so it has no places to hold ours to.";

pub struct Judgement {
    pub computed: String,
    pub verdict: &'static str,
    /// The reason for the verdict, where the two values do not show it.
    pub why: String,
    /// Those of the table, where they may be what keeps it from being compared.
    pub notices: Vec<String>,
}

impl Judgement {
    pub fn not_run(why: &str) -> Self {
        Self {
            computed: String::new(),
            verdict: NOT_RUN,
            why: why.to_owned(),
            notices: Vec::new(),
        }
    }

    /// Whether it differs by no more than one unit of the last printed place.
    pub fn is_near(&self) -> bool {
        self.why == NEAR
    }
}

/// The rows that a finding rests on.
pub struct Grounds<'a> {
    pub scope: &'a Scope<'a>,
    pub rows: &'a [usize],
    pub columns: &'a [usize],
    /// How many of them have a value.
    pub filled: usize,
    /// The labels of transforms that have a name of the catalogue, but another matrix.
    pub namesakes: &'a BTreeSet<String>,
}

impl Grounds<'_> {
    pub fn judge(&self, finding: Option<Finding>) -> Judgement {
        let Some(finding) = finding else {
            return self.without_a_value();
        };
        let mut unmet = self.unmet();
        if unmet.is_empty() {
            let doubt = finding.doubt.filter(|_| finding.holds);
            unmet.extend(finding.lack.or_else(|| self.partial_mean()).or(doubt));
        }
        let mut computed = finding.computed;
        let mut notices = Vec::new();
        let (verdict, why) = if !unmet.is_empty() {
            notices = self.scope.table.basis.notices.clone();
            (NOT_COMPARABLE, format!("Here: {}.", unmet.join("; ")))
        } else if self.scope.check.roughly {
            (NOT_COMPARABLE, ROUGH.to_owned())
        } else if finding.is_near {
            (DIFFERS, NEAR.to_owned())
        } else if !finding.holds {
            (DIFFERS, finding.remark.unwrap_or_default())
        } else if self.found("origin") == [CITED] {
            computed.clear();
            (CITED, "The paper cites it, and so do we.".to_owned())
        } else {
            (MATCH, finding.remark.unwrap_or_default())
        };
        Judgement {
            computed,
            verdict,
            why,
            notices,
        }
    }

    /// A mean that leaves out some of its pictures is not the paper's, unless the check's `needs`
    /// says how many the paper has.
    fn partial_mean(&self) -> Option<String> {
        let Scope { check, table, .. } = *self.scope;
        if check.test == Test::Count {
            return None;
        }
        let mut cells = itertools::iproduct!(self.rows, self.columns);
        cells.find_map(|(&row, &column)| {
            let (count, extent) = table.shortfall(row, column)?;
            let covered = extent.covered.len();
            let is_expected = check.needs.contains_key(count);
            (!is_expected).then(|| {
                format!(
                    "{covered} of {} {count} for {}",
                    extent.items,
                    table.title(row)
                )
            })
        })
    }

    fn without_a_value(&self) -> Judgement {
        let table = self.scope.table;
        match self.rows.iter().find_map(|&row| table.note(row)) {
            Some(note) => Judgement::not_run(&format!("{}.", words::capitalised(&note))),
            None if self.rows.is_empty() => Judgement {
                notices: table.basis.notices.clone(),
                ..Judgement::not_run("There is no such result.")
            },
            None => Judgement::not_run("It is not measured here."),
        }
    }

    /// The values that the rows have in a column, or else the table's fact of that name.
    fn found(&self, name: &str) -> Vec<String> {
        let table = self.scope.table;
        if let Some(column) = table.find_column(name) {
            return words::distinct(self.rows.iter().filter_map(|&row| table.text(row, column)));
        }
        let fact = table.basis.facts.get(name);
        vec![fact.map_or("not known", String::as_str).to_owned()]
    }

    /// Each way in which our rows are not those that the paper speaks of.
    fn unmet(&self) -> Vec<String> {
        let Scope { check, table, .. } = *self.scope;
        let mut unmet = Vec::new();
        for (name, needed) in &check.needs {
            let found = self.found(name);
            if !matches!(&found[..], [only] if is_same(only, &needed.0)) {
                unmet.push(format!("{name} {}, not {}", found.join(" and "), needed.0));
            }
        }
        if self.filled < self.rows.len() {
            unmet.push(format!("{} of its {} rows", self.filled, self.rows.len()));
        }
        if check.published.is_some() && check.test != Test::Count {
            for among in &self.scope.kept {
                unmet.extend(among.lacking_in(table, self.rows));
            }
        }
        for label in self.namesakes {
            let has_label = |&row: &usize| table.title(row).contains(label);
            if self.rows.iter().any(has_label) {
                unmet.push(format!("{label}, not the catalogue's; rename it"));
            }
        }
        unmet
    }
}

/// The same text, or the same number in two spellings.
fn is_same(a: &str, b: &str) -> bool {
    a == b || a.parse::<f64>().is_ok_and(|number| b.parse() == Ok(number))
}
