//! One axis of a scatter plot: a number for each transform, read from another step's table.

use crate::engine::Results;
use crate::error::{Error, Result, bad_input};
use crate::experiment::Planner;
use crate::experiment::step::Draw;
use crate::report::{Basis, Column, Table};
use crate::yaml::Scalar;
use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;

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
    /// Leaves out the points that lie beyond this.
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
}

pub struct AxisValue {
    pub label: String,
    pub value: Option<f64>,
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
        let table = (self.table)(results)?;
        let at = table.column(column)?;
        if !table.columns[at].is_numeric() {
            return Err(bad_input!("the column `{column}` holds no numbers").about(column));
        }
        let names = table.column("transform").or_else(|_| table.column("name"));
        let names =
            names.map_err(|_| bad_input!("`{from}` has no column of transforms").about(from))?;

        let mut rows: Vec<usize> = (0..table.height()).collect();
        for (column, Scalar(value)) in among {
            let column = table.column(column)?;
            rows.retain(|&row| table.text(row, column).as_ref() == Some(value));
        }
        let mut values = IndexMap::new();
        for row in rows {
            let Some(name) = table.text(row, names) else {
                continue;
            };
            let value = AxisValue {
                label: table.shown(row, names),
                value: table.number(row, at).filter(|value| value.is_finite()),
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
            basis: table.basis,
        })
    }
}

fn summed(
    sums: &BTreeMap<String, Vec<String>>,
    rows: &IndexMap<String, AxisValue>,
) -> Result<IndexMap<String, AxisValue>> {
    let mut values = IndexMap::new();
    for (name, parts) in sums {
        let value_of = |part: &String| match rows.get(part) {
            Some(row) => Ok(row.value),
            None => Err(Error::unknown("row", part, rows.keys())),
        };
        let parts: Vec<Option<f64>> = parts.iter().map(value_of).collect::<Result<_>>()?;
        let label = name.clone();
        values.insert(
            name.clone(),
            AxisValue {
                label,
                value: parts.into_iter().sum(),
            },
        );
    }
    Ok(values)
}
