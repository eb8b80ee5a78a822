//! The file of published values. Only the scorecard reads it.

use super::causes::WrittenExplanation;
use crate::error::{Result, bad_input};
use crate::yaml::Scalar;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;

/// Columns, and the values that pick a row.
pub type Filter = BTreeMap<String, Vec<Scalar>>;

/// What a paper prints and claims.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Published {
    /// The format's version: 1.
    #[serde(rename = "version")]
    _version: Option<u32>,
    /// The kinds of cause that differences have, each with its heading in the summary, in the
    /// order in which the summary gives them.
    #[serde(default)]
    #[schemars(with = "BTreeMap<String, String>")]
    pub causes: IndexMap<String, String>,
    /// By the part of the paper, such as `Table 5`.
    #[schemars(with = "BTreeMap<String, Vec<Check>>")]
    pub parts: IndexMap<String, Vec<Check>>,
}

impl Published {
    /// The tables, as `step.view`, in which a printed cost is looked for.
    pub fn tables_of_costs(&self) -> impl Iterator<Item = &String> {
        let checks = self.parts.values().flatten();
        let of_costs = checks.filter(|check| check.at_most);
        of_costs.filter_map(|check| check.from.as_ref())
    }
}

/// A grid of printed values, or one claim.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Check {
    /// What is claimed, or what sets this grid apart from others in its part.
    pub item: Option<String>,
    /// The table to look in, as `step.view`. Without it, the item is not run.
    pub from: Option<String>,
    /// Keeps the rows that have one of these values in each of these columns.
    #[serde(default, rename = "where")]
    pub among: Filter,
    /// Drops the rows that have any of these values.
    #[serde(default)]
    pub except: Filter,
    /// What the paper measured on: columns of the rows, or facts of the table. Anything else is
    /// not comparable.
    #[serde(default)]
    pub needs: BTreeMap<String, Scalar>,
    /// The columns that name a row of `rows`, or the one in which `who` is found.
    #[serde(default)]
    pub by: Vec<String>,
    /// The columns that are checked.
    #[serde(default)]
    pub columns: Vec<String>,
    /// A grid: the values of `by`, then those of `columns`, as printed.
    #[serde(default)]
    pub rows: Vec<Vec<Scalar>>,
    /// A claim's value, or for `beats` its words.
    pub published: Option<Scalar>,
    #[serde(default)]
    pub test: Test,
    /// The row that a claim is about.
    pub who: Option<Scalar>,
    /// For `beats`: the column at each of whose values the rows are compared.
    pub over: Option<String>,
    /// The least and the greatest value of `over` that the claim covers.
    #[serde(default)]
    pub within: Vec<f64>,
    /// For `least` and `greatest`: the column to read from that row.
    pub read: Option<String>,
    /// For a grid of costs: a printed row matches if any row of that name is at or under all of
    /// its values. In the table of a `cost` step, any algorithm of the transform's front will do.
    #[serde(default)]
    pub at_most: bool,
    /// For a value that the paper gives only in words, such as "about half". Ours is shown beside
    /// it, as not comparable.
    #[serde(default)]
    pub roughly: bool,
    /// Always shown.
    pub note: Option<String>,
    /// Shown where the verdict is `differs` and the item ends in the key, or under `any` for every
    /// other. Each is a note, or a `cause` with a `note`.
    #[serde(default)]
    pub if_differs: BTreeMap<String, WrittenExplanation>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Test {
    /// The one row has the published value.
    #[default]
    Value,
    /// There are this many rows.
    Count,
    /// The least value of the column.
    Least,
    /// The greatest value of the column.
    Greatest,
    /// `who` is better than every other row, in every column.
    Beats,
    /// `who` is better than more than half of the other rows.
    BeatsMost,
    /// `who` has this place in every column. Equal values share a place, and the next follows on.
    Place,
    /// `who` has this place or a better one in every column.
    Top,
    /// Some other row is better than `who`.
    Beaten,
    /// The value of `who` over that of the other row.
    Ratio,
    /// By how many per cent `who` exceeds the other row.
    Excess,
}

impl Test {
    /// Whether it asks which rows are better.
    pub fn ranks(self) -> bool {
        matches!(
            self,
            Self::Beats | Self::BeatsMost | Self::Place | Self::Top | Self::Beaten
        )
    }

    /// Whether it sets the row of `who` against others.
    fn has_who(self) -> bool {
        self.ranks() || matches!(self, Self::Ratio | Self::Excess)
    }
}

impl Check {
    /// Refuses a key that is missing, and one that would have no effect.
    pub fn check_keys(&self) -> Result<()> {
        // An item with no table is only listed, as not run.
        if self.from.is_none() {
            return Ok(());
        }
        let mut faults = self.faults().into_iter();
        if let Some((_, message)) = faults.find(|(applies, _)| *applies) {
            return Err(bad_input!("{message}"));
        }
        let width = self.by.len() + self.columns.len();
        match self.rows.iter().find(|row| row.len() != width) {
            Some(row) => {
                let values = row.len();
                let message = format!("a row has {values} values, where `by` and `columns` name");
                let first = row.first().map_or("", Scalar::as_ref);
                Err(bad_input!("{message} {width}").about(first))
            }
            None => Ok(()),
        }
    }

    /// Each way to write a check wrongly, with whether this one is written so.
    fn faults(&self) -> Vec<(bool, &'static str)> {
        let test = self.test;
        let is_claim = self.published.is_some();
        let is_grid = !self.rows.is_empty();
        let is_range = match self.within[..] {
            [] => true,
            [least, greatest] => least.is_finite() && greatest.is_finite() && least <= greatest,
            _ => false,
        };
        let takes_one_column = is_claim && !test.ranks() && test != Test::Count;
        let is_extreme = matches!(test, Test::Least | Test::Greatest);
        let mut filters = self.among.values();
        vec![
            (
                is_claim == is_grid,
                "give `rows` or `published`, and only one of them",
            ),
            (
                is_grid && test != Test::Value,
                "`test` goes with `published`, not with `rows`",
            ),
            (self.at_most && !is_grid, "`at_most` goes with `rows`"),
            (
                self.columns.is_empty() && test != Test::Count,
                "the key `columns` is missing",
            ),
            (
                self.over.is_some() && test != Test::Beats,
                "`over` goes with `test: beats`",
            ),
            (
                self.over.is_none() && !self.within.is_empty(),
                "`within` goes with `over`",
            ),
            (
                !is_range,
                "`within` has two finite numbers, the lesser first",
            ),
            (
                self.who.is_none() && test.has_who(),
                "the key `who` is missing",
            ),
            (
                self.who.is_some() && !test.has_who(),
                "this test takes no `who`; pick rows with `where`",
            ),
            (
                is_claim && self.by.len() > usize::from(test.has_who()),
                "in a claim, `by` names only the one column in which `who` is found",
            ),
            (
                self.read.is_some() && !is_extreme,
                "`read` goes with `test: least` or `test: greatest`",
            ),
            (
                takes_one_column && self.columns.len() > 1,
                "this test takes one column; write a claim for each",
            ),
            (
                filters.any(Vec::is_empty),
                "a column of `where` has no values, so it keeps no row",
            ),
        ]
    }
}
