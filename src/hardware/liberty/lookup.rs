//! A cell's tables: of the energy that it uses inside itself when a pin switches, and of its times.

use super::syntax::LibertyGroup;
use crate::error::{Result, bad_input};

const TIME_TABLES: [&str; 6] = [
    "cell_rise",
    "cell_fall",
    "rise_transition",
    "fall_transition",
    "rise_constraint",
    "fall_constraint",
];

/// The surroundings of a switching pin, in the library's units.
#[derive(Clone, Copy)]
pub struct Surroundings {
    /// The time that the input takes to change.
    pub slew: f64,
    /// The capacitance that the output drives.
    pub load: f64,
}

enum Quantity {
    Slew,
    Load,
}

struct LookupAxis {
    quantity: Quantity,
    /// Ascending.
    points: Vec<f64>,
}

pub struct EnergyTable {
    axes: Vec<LookupAxis>,
    /// The last axis changes fastest.
    values: Vec<f64>,
}

impl EnergyTable {
    pub fn read(table: &LibertyGroup, library: &LibertyGroup) -> Result<Self> {
        let Grid { indices, values } = Grid::read(table, "power_lut_template", library)?;
        let mut axes = Vec::new();
        for (variable, points) in indices {
            let quantity = match variable {
                "input_transition_time" | "input_net_transition" => Quantity::Slew,
                "total_output_net_capacitance" => Quantity::Load,
                _ => {
                    return Err(bad_input!(
                        "power that depends on `{variable}` is not supported"
                    ));
                }
            };
            axes.push(LookupAxis { quantity, points });
        }
        Ok(Self { axes, values })
    }

    /// It is linear between the points, and beyond them, as it is in timing tools.
    pub fn at(&self, surroundings: Surroundings) -> f64 {
        interpolate(&self.axes, &self.values, surroundings)
    }
}

/// Only the tools use these tables. They take a word for 0, and crash on a table that is too short.
pub fn check_times(timing: &LibertyGroup, library: &LibertyGroup) -> Result<()> {
    for table in TIME_TABLES.iter().flat_map(|kind| timing.all(kind)) {
        Grid::read(table, "lu_table_template", library)?;
    }
    Ok(())
}

/// A table of any kind, which has a value for each choice of a point on every axis.
struct Grid<'a> {
    /// The variable and the points of each axis.
    indices: Vec<(&'a str, Vec<f64>)>,
    values: Vec<f64>,
}

impl<'a> Grid<'a> {
    /// `table` names a template of `library`, which says what its axes are.
    fn read(table: &LibertyGroup, template_kind: &str, library: &'a LibertyGroup) -> Result<Self> {
        let name = table.name();
        let template = library.named(template_kind, name);
        let indices = match template.or(library.named("lu_table_template", name)) {
            Some(template) => read_indices(table, template)?,
            None if name == "scalar" => Vec::new(),
            None => return Err(bad_input!("there is no template `{name}`")),
        };
        let values = table.numbers("values")?.unwrap_or_default();
        let needed: usize = indices.iter().map(|(_, points)| points.len()).product();
        if values.len() != needed {
            let kind = &table.kind;
            let found = values.len();
            return Err(bad_input!(
                "a `{kind}` table has {found} values, not {needed}"
            ));
        }
        Ok(Self { indices, values })
    }
}

fn read_indices<'a>(
    table: &LibertyGroup,
    template: &'a LibertyGroup,
) -> Result<Vec<(&'a str, Vec<f64>)>> {
    let mut indices = Vec::new();
    while let Some(variable) = template.text(&format!("variable_{}", indices.len() + 1)) {
        let index = format!("index_{}", indices.len() + 1);
        let points = table.numbers(&index)?.or(template.numbers(&index)?);
        let points = points.unwrap_or_default();
        if points.is_empty() || !points.is_sorted_by(|a, b| a < b) {
            return Err(bad_input!(
                "the `{index}` of a `{}` table must ascend",
                table.kind
            ));
        }
        indices.push((variable, points));
    }
    Ok(indices)
}

/// Along the first axis, between two slices that are each interpolated along the others.
fn interpolate(axes: &[LookupAxis], values: &[f64], surroundings: Surroundings) -> f64 {
    let Some((axis, other_axes)) = axes.split_first() else {
        return values[0];
    };
    let points = &axis.points;
    let stride = values.len() / points.len();
    let slice = |at: usize| interpolate(other_axes, &values[at * stride..][..stride], surroundings);
    if points.len() == 1 {
        return slice(0);
    }
    let wanted = match axis.quantity {
        Quantity::Slew => surroundings.slew,
        Quantity::Load => surroundings.load,
    };
    let upper = points
        .partition_point(|&point| point < wanted)
        .clamp(1, points.len() - 1);
    let lower = upper - 1;
    let fraction = (wanted - points[lower]) / (points[upper] - points[lower]);
    slice(lower) + fraction * (slice(upper) - slice(lower))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_is_read_along_the_axes_of_its_template() {
        let text = r#"
            power_lut_template (t) {
                variable_1 : total_output_net_capacitance;
                variable_2 : input_transition_time;
                index_1 ("1000, 1001");
                index_2 ("1, 2, 4");
            }
            power (t) { index_1 ("10, 20"); values ("1, 2, 8", "11, 12, 18"); }"#;
        let library = LibertyGroup::parse(text).unwrap();
        let table = EnergyTable::read(library.first("power").unwrap(), &library).unwrap();
        for (load, slew, expected) in [(20.0, 2.0, 12.0), (15.0, 3.0, 10.0), (30.0, 0.0, 20.0)] {
            assert_eq!(table.at(Surroundings { slew, load }), expected);
        }
    }
}
