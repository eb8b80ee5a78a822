//! The table of area, speed and power, which has a row for each core on each target.

use super::Planned;
use super::design::Build;
use crate::engine::Results;
use crate::error::Result;
use crate::experiment::Subject;
use crate::experiment::steps::all;
use crate::hardware::{CoreFigures, Target, TargetSetting, TimedFigure};
use crate::report::{Basis, Cell, Column, Table, TableBuilder, reason};
use crate::words;

const TARGET: Column = Column::text("target", "Target").key();
const AREA: Column = Column::integer("area", "Area").lower();
const AREA_UNIT: Column = Column::text("area_unit", "Unit");
const LUTS: Column = Column::integer("luts", "LUTs");
const FLIP_FLOPS: Column = Column::integer("flip_flops", "FF").lower();
const CRITICAL_PATH: Column = Column::decimal("critical_path_ns", "T", 3)
    .unit("ns")
    .lower();
const FMAX: Column = Column::decimal("fmax_mhz", "Fmax", 1).unit("MHz").higher();
const SLOWEST: Column = Column::decimal("fmax_min_mhz", "from", 1);
const FASTEST: Column = Column::decimal("fmax_max_mhz", "to", 1);
const AT: Column = Column::decimal("at", "AT", 0).lower();
const AT_SQUARED: Column = Column::decimal("at2", "AT²", 0).lower();
const POWER: Column = Column::decimal("power_w", "Power", 3).unit("W");
const DYNAMIC_POWER: Column = Column::decimal("dynamic_power_w", "Dynamic power w", 3).hidden();
const POWER_PER_CLOCK: Column = Column::decimal("dynamic_mw_per_ghz", "Dp", 2)
    .unit("mW/GHz")
    .lower();
const STATIC_POWER: Column = Column::decimal("static_power_w", "Qp", 3).unit("W").lower();
const POWER_INPUTS: Column = Column::text("power_inputs", "Power measured on").hidden();
const SLACK: Column = Column::decimal("slack_ns", "Slack ns", 3).hidden();
const SEEDS: Column = Column::integer("seeds", "Seeds").hidden();
const DEVICE: Column = Column::text("device", "Device").hidden();
const TOOLS: Column = Column::text("tools", "Tools").hidden();

/// The ranked columns that change with the placement.
const TIMED: [(Column, TimedFigure); 4] = [
    (CRITICAL_PATH, TimedFigure::Speed),
    (FMAX, TimedFigure::Speed),
    (AT, TimedFigure::AreaTime),
    (AT_SQUARED, TimedFigure::AreaTimeSquared),
];

struct BuildRow {
    name: Cell,
    target: Target,
    device: String,
    origin: Option<&'static str>,
    /// A row with no figures has no rivals. Nor has an imported design, which may be anything.
    rivalry: Option<Rivalry>,
}

/// Cores are ranked only among those of one size on one chip.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Rivalry {
    device: String,
    /// Points, and rows.
    shape: (usize, usize),
}

struct Measured {
    figures: CoreFigures,
    area_unit: &'static str,
    device: String,
    tools: String,
    power_inputs: Option<String>,
}

type MeasuredRow = (BuildRow, Result<Measured>);

impl Planned {
    pub(super) fn synthesis_table(&self, results: &Results) -> Result<Table> {
        let rows = self.rows(results);
        let figures = || measured(&rows).map(|(_, core)| &core.figures);
        let has_power_per_clock = figures().any(|core| core.power.dynamic_mw_per_ghz.is_some());
        let has_power_inputs = measured(&rows).any(|(_, core)| core.power_inputs.is_some());
        let mut areas = figures().filter_map(|core| core.area);
        let is_whole = areas.all(|area| area.fract() == 0.0);
        let area = if is_whole { AREA } else { AREA.places(1) };
        let mut table = TableBuilder::new(&rows)
            .given(Subject::NAME, |row| row.name.clone())
            .given(TARGET, |row| Cell::labelled(row.target.name(), &row.device))
            .result(area, |core| or_not_measured(core.figures.area))
            .result(AREA_UNIT, |core| core.area_unit)
            .result(LUTS, |core| core.figures.luts)
            .result(FLIP_FLOPS, |core| core.figures.flip_flops)
            .result(CRITICAL_PATH, |core| {
                or_not_measured(core.figures.critical_path_ns())
            })
            .result(FMAX, |core| or_not_measured(core.figures.fmax_mhz()))
            .result(SLOWEST, |core| {
                Some(core.figures.clock_range()?.slowest_mhz)
            })
            .result(FASTEST, |core| {
                Some(core.figures.clock_range()?.fastest_mhz)
            })
            .result(AT, |core| core.figures.area_time())
            .result(AT_SQUARED, |core| core.figures.area_time_squared())
            .result(POWER, |core| or_not_measured(core.figures.power.total_w))
            .result(DYNAMIC_POWER, |core| core.figures.power.dynamic_w)
            .result(POWER_PER_CLOCK.shown_if(has_power_per_clock), |core| {
                core.figures.power.dynamic_mw_per_ghz
            })
            .result(STATIC_POWER.shown_if(has_power_per_clock), |core| {
                core.figures.power.static_w
            })
            .result(SLACK, |core| core.figures.slack_ns)
            .result(SEEDS, |core| core.figures.placements())
            .result(DEVICE, |core| &core.device)
            .result(TOOLS, |core| &core.tools)
            .result(POWER_INPUTS.only_if(has_power_inputs), |core| {
                core.power_inputs.as_ref()
            })
            .given(self.origin_column(), |row| row.origin)
            .notes(|core| core.figures.note.as_ref())
            .best_within(|row| row.rivalry.as_ref())
            .finish(self.basis(&rows))?;
        table.basis.notices.extend(self.origin_notices(results));
        for design in &self.designs {
            let label = &design.subject.label;
            let notice = design
                .size_check
                .as_ref()
                .and_then(|check| check.notice(label, results));
            table.basis.notices.extend(notice);
        }
        for (column, figure) in TIMED {
            let timed = table.column(column.name)?;
            let stands = |row, column| column != timed || is_clear_winner(&rows, row, figure);
            table.best.retain(|&(row, column)| stands(row, column));
        }
        Ok(table)
    }

    /// The rows of each target stand together.
    fn rows(&self, results: &Results) -> Vec<MeasuredRow> {
        let mut rows = Vec::new();
        for design in &self.designs {
            let subject = &design.subject;
            let origin = design.origin(results);
            for (&target, build) in &design.builds {
                let figures = match build {
                    Ok(build) => figures_of(build, results),
                    Err(error) => Err(error.clone()),
                };
                let shape = Some((subject.size, subject.height));
                let (mut row, measured) = self.row(subject.cell(), shape, target, figures);
                row.origin = origin;
                rows.push((row, measured));
            }
        }
        for imported in &self.imported {
            let figures = Ok(imported.figures.clone());
            rows.push(self.row(Cell::from(&imported.name), None, Target::Vivado, figures));
        }
        rows.sort_by_key(|(row, _)| row.target);
        rows
    }

    fn row(
        &self,
        name: Cell,
        shape: Option<(usize, usize)>,
        target: Target,
        figures: Result<CoreFigures>,
    ) -> MeasuredRow {
        let measured = figures.map(|figures| self.measured(target, figures));
        let device = match &measured {
            Ok(measured) => measured.device.clone(),
            Err(_) => target.flow().device().to_owned(),
        };
        let rivalry = match shape {
            Some(shape) if measured.is_ok() => Some(Rivalry {
                device: device.clone(),
                shape,
            }),
            _ => None,
        };
        let row = BuildRow {
            name,
            target,
            device,
            origin: None,
            rivalry,
        };
        (row, measured)
    }

    fn measured(&self, target: Target, figures: CoreFigures) -> Measured {
        let flow = target.flow();
        let programs = target.programs().into_iter();
        let versions = programs.filter_map(|program| self.versions.get(program.name()));
        let inputs = figures.power_inputs.as_ref();
        Measured {
            power_inputs: inputs.map(|inputs| inputs.described(&self.images_name)),
            area_unit: flow.area_unit(),
            device: figures.device.clone().unwrap_or(flow.device().to_owned()),
            tools: figures.tools.clone().unwrap_or(words::join(versions, ", ")),
            figures,
        }
    }

    fn basis(&self, rows: &[MeasuredRow]) -> Basis {
        let mut basis = Basis::default();
        if !self.designs.is_empty() {
            basis.about = self.about.clone();
        }
        let targets = words::distinct(measured(rows).map(|(row, _)| row.target));
        for caveat in targets.iter().filter_map(|target| target.flow().caveat()) {
            basis.about = format!("{} {caveat}", basis.about);
        }
        let inputs = measured(rows).filter_map(|(_, core)| core.power_inputs.as_ref());
        let inputs = words::join(words::distinct(inputs), ", or on ");
        if !inputs.is_empty() {
            let caption = format!("{} Power is measured on {inputs}.", basis.about);
            basis.about = caption.trim_start().to_owned();
        }
        basis.notes = words::distinct(measured(rows).map(|(_, core)| how_measured(core)));
        let has_activity = targets
            .iter()
            .any(|target| target.reads(TargetSetting::Activity));
        if has_activity && !self.images.about.is_empty() {
            basis.notes.push(self.images.about.clone());
            basis.notices = self.images.notices.clone();
        }
        basis.note(
            "T is the critical path, and AT is area times T. Chips are not comparable, and \
             overlapping ranges are not ranked.",
        )
    }
}

/// The rows that have figures.
fn measured(rows: &[MeasuredRow]) -> impl Iterator<Item = (&BuildRow, &Measured)> {
    rows.iter()
        .filter_map(|(row, found)| Some((row, found.as_ref().ok()?)))
}

/// A core that could not be routed still has its area.
fn figures_of(build: &Build, results: &Results) -> Result<CoreFigures> {
    let mut figures = results.get(&build.synthesis)?.figures;
    match build.routes.clone().and_then(|jobs| all(results, &jobs)) {
        Ok(clocks) => figures.clocks_mhz.extend(clocks),
        Err(error) => figures.note = Some(format!("routing {}", reason(&error))),
    }
    Ok(figures)
}

fn or_not_measured(value: Option<f64>) -> Cell {
    value.map_or(Cell::NOT_MEASURED, Cell::from)
}

fn how_measured(measured: &Measured) -> String {
    let Measured { device, tools, .. } = measured;
    let mut clauses = vec![format!("{device}: {tools}")];
    let seeds = measured.figures.placements();
    if seeds > 1 {
        clauses.push(format!("the median and range of {seeds} placements"));
    }
    clauses.extend(measured.figures.method.clone());
    format!("{}.", clauses.join("; "))
}

/// Whether the row at `index` beats each of its rivals, whichever placements are compared.
fn is_clear_winner(rows: &[MeasuredRow], index: usize, figure: TimedFigure) -> bool {
    let (row, Ok(winner)) = &rows[index] else {
        return false;
    };
    for (other_index, (other, measured)) in rows.iter().enumerate() {
        let is_rival = other_index != index && other.rivalry == row.rivalry;
        if let Ok(rival) = measured
            && is_rival
            && !winner.figures.clearly_beats(&rival.figures, figure)
        {
            return false;
        }
    }
    true
}
