//! One result against another, for the transforms that have both.

mod axis;
mod statistics;

use crate::engine::Results;
use crate::error::{Result, unsuitable};
use crate::experiment::{Planner, Spec, Step, Subject};
use crate::report::figure::scatter::{self, Mark};
use crate::report::{Basis, Cell, Column, ColumnKind, Extent, Figure, Table, TableBuilder};
use crate::words;
use axis::{AxisSpec, PlannedAxis, Readings};
use schemars::JsonSchema;
use serde::Deserialize;

const POINTS: Column = Column::integer("transforms", "Transforms");
const SPEARMAN: Column = Column::decimal("spearman", "Spearman", 3);
const PEARSON: Column = Column::decimal("pearson", "Pearson", 3);

/// A column of one step's table against a column of another's, with a point for each transform.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ScatterSpec {
    x: AxisSpec,
    y: AxisSpec,
    /// The names of the points to draw in colour.
    #[serde(default)]
    highlight: Vec<String>,
}

struct Planned {
    x: PlannedAxis,
    y: PlannedAxis,
    highlight: Vec<String>,
}

struct ScatterPoint {
    name: String,
    label: String,
    at: (f64, f64),
}

struct Scattered {
    points: Vec<ScatterPoint>,
    /// How many transforms are on both axes, but give no point.
    left_out: usize,
    columns: [Column; 2],
    basis: Basis,
}

impl Spec for ScatterSpec {
    fn plan(self, planner: &mut Planner) -> Result<Step> {
        let planned = Planned {
            x: self.x.plan(planner)?,
            y: self.y.plan(planner)?,
            highlight: self.highlight,
        };
        // Tables have their columns before they have results, so a wrong one is found now.
        let pending = Results::pending(&planner.graph, &planner.settings.resources.cache);
        let mut unknown = planned.x.read(&pending)?.unknown;
        unknown.extend(planned.y.read(&pending)?.unknown);
        let step_name = planner.current_step();
        for error in unknown {
            let warning = format!("Warning: `where` keeps no row in step `{step_name}`: {error}");
            planner.notices.insert(warning);
        }
        let draws_on = vec![planned.x.step.clone(), planned.y.step.clone()];
        let step = Step::over(planned)
            .figure("plot", Planned::plot)
            .table("table", Planned::table)
            .table("correlation", Planned::correlation)
            .offering(Vec::new())?;
        Ok(Step { draws_on, ..step })
    }
}

impl Planned {
    /// Every point that has both values, wherever it lies.
    fn scattered(&self, results: &Results) -> Result<Scattered> {
        let across = self.x.read(results)?;
        let up = self.y.read(results)?;
        let mut points = Vec::new();
        let mut lacking = Vec::new();
        let mut unlike = Vec::new();
        for (name, y) in &up.values {
            let Some(x) = across.values.get(name) else {
                continue;
            };
            match x.value.zip(y.value) {
                None => lacking.push(y.label.as_str()),
                Some(_) if x.is_unlike || y.is_unlike => unlike.push(y.label.as_str()),
                Some(at) => points.push(ScatterPoint {
                    name: name.clone(),
                    label: y.label.clone(),
                    at,
                }),
            }
        }
        let mut basis = both_bases(&across, &up);
        leave_out(&mut basis, "a value is missing", &lacking);
        leave_out(
            &mut basis,
            "their means cover other pictures or clips",
            &unlike,
        );
        Ok(Scattered {
            points,
            left_out: lacking.len() + unlike.len(),
            columns: [across.column, up.column],
            basis,
        })
    }

    /// Only the points that `up_to` leaves in view.
    fn shown(&self, results: &Results) -> Result<Scattered> {
        let mut all = self.scattered(results)?;
        let is_beyond =
            |point: &mut ScatterPoint| !self.x.shows(point.at.0) || !self.y.shows(point.at.1);
        let beyond = all.points.extract_if(.., is_beyond);
        let labels: Vec<String> = beyond.map(|point| point.label).collect();
        leave_out(&mut all.basis, "they lie beyond the range shown", &labels);
        Ok(all)
    }

    fn plot(&self, results: &Results) -> Result<Figure> {
        let Scattered {
            points,
            columns,
            basis,
            ..
        } = self.shown(results)?;
        let (coloured, plain): (Vec<_>, Vec<_>) = points
            .into_iter()
            .partition(|point| self.highlight.contains(&point.name));
        let marks = |points: Vec<ScatterPoint>| {
            let mark = |ScatterPoint { label, at, .. }| Mark {
                label,
                at,
                hollow: false,
            };
            points.into_iter().map(mark).collect()
        };
        let x = self.x.title(columns[0]);
        let y = self.y.title(columns[1]);
        let svg = scatter::draw_labelled(marks(coloured), marks(plain), [&x, &y])?;
        Ok(Figure::new(svg, basis))
    }

    fn table(&self, results: &Results) -> Result<Table> {
        let Scattered {
            points,
            columns,
            basis,
            ..
        } = self.shown(results)?;
        let [x, y] = [("x", columns[0]), ("y", columns[1])].map(|(name, column)| {
            let renamed = Column::new(name, column.heading, column.kind);
            column.unit.map_or(renamed, |unit| renamed.unit(unit))
        });
        TableBuilder::of_facts(&points)
            .given(Subject::NAME, |point| {
                Cell::labelled(&point.name, &point.label)
            })
            .given(x, |point| point.at.0)
            .given(y, |point| point.at.1)
            .finish(basis)
    }

    fn correlation(&self, results: &Results) -> Result<Table> {
        let Scattered {
            points,
            left_out,
            columns,
            basis,
        } = self.scattered(results)?;
        let pairs: Vec<(f64, f64)> = points.iter().map(|point| point.at).collect();
        let both = statistics::spearman(&pairs).zip(statistics::pearson(&pairs));
        let found = both.ok_or_else(|| {
            unsuitable!("a correlation needs three points, with values that differ")
        });
        let rows = [(columns[0].heading, found)];
        let all = pairs.len() + left_out;
        let extent = |_| Extent {
            covered: (0..pairs.len()).collect(),
            items: all,
        };
        let remark =
            (left_out > 0).then(|| format!("it covers {} of {all} transforms", pairs.len()));
        TableBuilder::new(&rows)
            .given(
                Column::new("predictor", "Predictor", ColumnKind::Text).key(),
                |heading| *heading,
            )
            .result(POINTS, |_| pairs.len())
            .result(SPEARMAN, |(spearman, _)| *spearman)
            .covering(SPEARMAN, POINTS, extent)
            .result(PEARSON, |(_, pearson)| *pearson)
            .covering(PEARSON, POINTS, extent)
            .notes(|_| remark.clone())
            .finish(basis.note(format!(
                "Each is its correlation with {}. Spearman's is of the ranks, and is ±1 if it \
                 orders the transforms rightly.",
                columns[1].heading
            )))
    }
}

/// Notes which points are not there, and why.
fn leave_out(basis: &mut Basis, why: &str, labels: &[impl std::fmt::Display]) {
    if !labels.is_empty() {
        let labels = words::join(labels, ", ");
        basis
            .notes
            .push(format!("Left out, since {why}: {labels}."));
    }
}

/// What each axis was measured on. The tables' own notes stay with them.
fn both_bases(across: &Readings, up: &Readings) -> Basis {
    let bases = [&up.basis, &across.basis];
    let abouts = bases.iter().map(|basis| basis.about.as_str());
    Basis {
        notices: words::distinct(bases.iter().flat_map(|basis| basis.notices.clone())),
        marks: bases.iter().flat_map(|basis| basis.marks.clone()).collect(),
        ..Basis::about(words::join(
            words::distinct(abouts.filter(|about| !about.is_empty())),
            " ",
        ))
    }
}
