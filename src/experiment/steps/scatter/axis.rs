//! One axis of a scatter plot: a number for each transform, read from another step's table.

use crate::engine::Results;
use crate::error::{Error, Result, bad_input};
use crate::experiment::Planner;
use crate::experiment::step::Draw;
use crate::report::scorecard::{Among, IndexedTable};
use crate::report::{Basis, Column, Table};
use crate::words;
use crate::yaml::Scalar;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::slice;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AxisSpec {
    /// The table to read, as `step.view`.
    from: String,
    column: String,
    /// Keeps the rows that have these values in these columns, so that each transform has one.
    #[serde(default, rename = "where")]
    among: BTreeMap<String, Scalar>,
    /// In place of the rows themselves: points that are each the sum of the rows with these names.
    #[serde(default)]
    sums: BTreeMap<String, Vec<String>>,
    /// Leaves the points that lie beyond this out of the plot and its table. The correlations are
    /// still of all points.
    up_to: Option<f64>,
    /// By default, the column's heading.
    title: Option<String>,
}

pub struct PlannedAxis {
    spec: AxisSpec,
    pub step: String,
    table: Draw<Table>,
}

pub struct Readings {
    pub column: Column,
    /// By name.
    pub values: IndexMap<String, AxisValue>,
    pub basis: Basis,
    /// The values of `where` that no row will have, whatever the results.
    pub unknown: Vec<Error>,
}

pub struct AxisValue {
    pub label: String,
    pub value: Option<f64>,
    /// Whether it is a mean of other pictures or clips than the fullest means are.
    pub is_unlike: bool,
}

impl AxisSpec {
    pub fn plan(self, planner: &mut Planner) -> Result<PlannedAxis> {
        let Some((step, view)) = self.from.split_once('.') else {
            return Err(
                bad_input!("`{}` is not of the form step.view", self.from).about(&self.from)
            );
        };
        planner
            .take_from(step)
            .map_err(|error| error.about(&self.from))?;
        let table = planner
            .step(step)?
            .table_view(view)
            .map_err(|error| error.about(&self.from))?;
        Ok(PlannedAxis {
            step: step.to_owned(),
            table,
            spec: self,
        })
    }
}

impl PlannedAxis {
    pub fn shows(&self, value: f64) -> bool {
        self.spec.up_to.is_none_or(|most| value <= most)
    }

    pub fn title(&self, column: Column) -> String {
        self.spec.title.clone().unwrap_or(column.title())
    }

    pub fn read(&self, results: &Results) -> Result<Readings> {
        let AxisSpec {
            from,
            column,
            among,
            sums,
            ..
        } = &self.spec;
        let table = IndexedTable::new((self.table)(results)?);
        let at = table.column(column)?;
        if !table.columns[at].is_numeric() {
            return Err(bad_input!("the column `{column}` holds no numbers").about(column));
        }
        let names = table.column("transform").or_else(|_| table.column("name"));
        let names =
            names.map_err(|_| bad_input!("`{from}` has no column of transforms").about(from))?;

        let mut filters = Vec::new();
        for (column, value) in among {
            let column = table.column(column)?;
            filters.push(Among::new(&table, column, slice::from_ref(value))?);
        }
        let rows = table.rows_passing(&filters);
        let mut basis = table.basis.clone();
        if rows.is_empty() && !filters.is_empty() {
            let wanted = among
                .iter()
                .map(|(name, value)| format!("{name} {}", value.0));
            let wanted = words::join(wanted, " and ");
            let notice =
                format!("Warning: no row of `{from}` has {wanted}, so there are no points.");
            basis.notices.push(notice);
        }
        let rankable = table.rankable(&rows, at);
        let mut values = IndexMap::new();
        for row in rows {
            let Some(name) = table.text(row, names) else {
                continue;
            };
            let value = AxisValue {
                label: table.shown(row, names),
                value: table.number(row, at).filter(|value| value.is_finite()),
                is_unlike: rankable.binary_search(&row).is_err(),
            };
            if values.insert(name.clone(), value).is_some() {
                return Err(bad_input!(
                    "`{from}` has several rows for {name}; pick one with `where`"
                )
                .about(from));
            }
        }
        if !sums.is_empty() {
            values = summed(sums, &values)?;
        }
        Ok(Readings {
            column: table.columns[at],
            values,
            basis,
            unknown: filters
                .iter()
                .flat_map(|among| among.unknown_values(&table))
                .collect(),
        })
    }
}

fn summed(
    sums: &BTreeMap<String, Vec<String>>,
    rows: &IndexMap<String, AxisValue>,
) -> Result<IndexMap<String, AxisValue>> {
    let mut values = IndexMap::new();
    for (name, parts) in sums {
        let row_of = |part: &String| {
            let unknown = || Error::unknown("row", part, rows.keys());
            rows.get(part).ok_or_else(unknown)
        };
        let parts: Vec<&AxisValue> = parts.iter().map(row_of).collect::<Result<_>>()?;
        let label = name.clone();
        values.insert(
            name.clone(),
            AxisValue {
                label,
                value: parts.iter().map(|part| part.value).sum(),
                is_unlike: parts.iter().any(|part| part.is_unlike),
            },
        );
    }
    Ok(values)
}
