//! A library may come in several files, such as one of gates and one of flip-flops. They are joined
//! into one, since ABC takes no more.

use super::supplies::{named_voltages, nominal_voltage};
use super::syntax::{Attribute, LibertyGroup};
use super::units::{LibraryUnits, UNIT_ATTRIBUTES};
use crate::error::{Result, bad_input};
use crate::files;
use itertools::Itertools;
use std::collections::BTreeMap;
use std::path::Path;

const MAX_MIB: u64 = 256;

/// Where on an edge its times are taken, with Liberty's defaults, which OpenSTA lacks.
const THRESHOLDS: [(&str, &str); 9] = [
    ("input_threshold_pct_rise", "50"),
    ("input_threshold_pct_fall", "50"),
    ("output_threshold_pct_rise", "50"),
    ("output_threshold_pct_fall", "50"),
    ("slew_lower_threshold_pct_rise", "20"),
    ("slew_lower_threshold_pct_fall", "20"),
    ("slew_upper_threshold_pct_rise", "80"),
    ("slew_upper_threshold_pct_fall", "80"),
    ("slew_derate_from_library", "1"),
];

/// One file, or several that have been joined.
pub struct LibraryPart {
    pub group: LibertyGroup,
    pub units: LibraryUnits,
}

impl LibraryPart {
    pub fn read(path: &Path) -> Result<Self> {
        let way_out = match files::extension(path).as_str() {
            "bz2" | "xz" | "zst" | "zip" | "7z" | "tar" | "tgz" => Some("unpack it first"),
            "db" => Some("give the .lib file that it was compiled from"),
            _ => None,
        };
        if let Some(way_out) = way_out {
            return Err(bad_input!(
                "{} is not Liberty text; {way_out}",
                path.display()
            ));
        }
        let text = files::read_text_or_gzip(path, MAX_MIB)?;
        Self::parse(&text).map_err(|error| error.within(path.display()))
    }

    fn parse(text: &str) -> Result<Self> {
        let mut group = LibertyGroup::parse(text)?.into_only("library")?;
        if group.text("delay_model") != Some("table_lookup") {
            return Err(bad_input!("its `delay_model` must be `table_lookup`"));
        }
        if let Some(included) = group.text("include_file") {
            return Err(bad_input!(
                "`include_file` is not followed; put the text of {included} in its place"
            ));
        }
        if let Some(name) = group
            .all("cell")
            .map(LibertyGroup::name)
            .duplicates()
            .next()
        {
            return Err(bad_input!("it has two cells named {name}; keep one"));
        }
        let units = LibraryUnits::settle(&mut group)?;
        nominal_voltage(&group)?;
        for (name, usual) in THRESHOLDS {
            group.set_if_missing(name, usual);
        }
        hand_defaults_to_cells(&mut group);
        Ok(Self { group, units })
    }

    /// Takes in the other's cells, with the templates and the voltages that they name.
    pub fn join(&mut self, other: Self) -> Result<()> {
        let mut other = other.group;
        self.check_that_it_agrees_with(&other)?;
        self.rename_clashing_templates_of(&mut other);
        for attribute in other.attributes {
            let is_namesake = |own: &Attribute| {
                own.name == attribute.name && own.values.first() == attribute.values.first()
            };
            if attribute.name == "voltage_map" && !self.group.attributes.iter().any(is_namesake) {
                self.group.attributes.push(attribute);
            }
        }
        for group in other.groups {
            if group.kind != "cell" && !is_template(&group) {
                continue;
            }
            match self.group.named(&group.kind, group.name()) {
                None => self.group.groups.push(group),
                Some(own) if *own == group => {}
                Some(_) => {
                    return Err(bad_input!(
                        "its cell {} is not that of the files before it; give the files of one \
                         corner only",
                        group.name()
                    ));
                }
            }
        }
        // A template must come before the cells that use it.
        self.group.groups.sort_by_key(|group| group.kind == "cell");
        Ok(())
    }

    fn check_that_it_agrees_with(&self, other: &LibertyGroup) -> Result<()> {
        let own = conditions(&self.group)?;
        for (name, value) in conditions(other)? {
            if let Some(own) = own.get(&name).filter(|own| **own != value) {
                return Err(bad_input!(
                    "its {name} is {value}, where the files before it have {own}; the files of \
                     a library must agree in their units, voltages and thresholds"
                ));
            }
        }
        Ok(())
    }

    /// Two files may give one name to templates that differ.
    fn rename_clashing_templates_of(&self, other: &mut LibertyGroup) {
        let clashes = |template: &&LibertyGroup| {
            let own = self.group.named(&template.kind, template.name());
            is_template(template) && own.is_some_and(|own| own != *template)
        };
        let clashing = other.groups.iter().filter(clashes);
        let names: Vec<String> = clashing.map(|group| group.name().to_owned()).collect();
        // There are more groups after each file, so no two files get the same ending.
        rename_templates(other, &names, &format!("_{}", self.group.groups.len()));
    }
}

/// All that must be the same in each file, by what a message calls it.
fn conditions(library: &LibertyGroup) -> Result<BTreeMap<String, String>> {
    let mut conditions = BTreeMap::new();
    for name in UNIT_ATTRIBUTES {
        let unit = library.values(name).map(<[String]>::concat);
        conditions.insert(format!("`{name}`"), unit.unwrap_or("none".to_owned()));
    }
    for (name, _) in THRESHOLDS {
        let value = library.number(name)?.unwrap_or_default();
        conditions.insert(format!("`{name}`"), value.to_string());
    }
    let nominal = ("supply", nominal_voltage(library)?);
    for (name, voltage) in named_voltages(library)?.into_iter().chain([nominal]) {
        conditions.insert(format!("{name} voltage"), voltage.to_string());
    }
    Ok(conditions)
}

fn is_template(group: &LibertyGroup) -> bool {
    group.kind.ends_with("_template")
}

/// In the templates themselves, and in each table that names one.
fn rename_templates(group: &mut LibertyGroup, names: &[String], ending: &str) {
    if is_template(group) || group.values("values").is_some() {
        for name in group.names.iter_mut().filter(|name| names.contains(name)) {
            *name += ending;
        }
    }
    for inner in &mut group.groups {
        rename_templates(inner, names, ending);
    }
}

/// A file's defaults are for its own cells alone.
fn hand_defaults_to_cells(library: &mut LibertyGroup) {
    let mut take = |name: &str| {
        let value = library.text(name).map(str::to_owned);
        library.attributes.retain(|known| known.name != name);
        value
    };
    let leakage = take("default_cell_leakage_power");
    let of_input = take("default_input_pin_cap");
    let of_output = take("default_output_pin_cap");
    for cell in library
        .groups
        .iter_mut()
        .filter(|group| group.kind == "cell")
    {
        if let Some(leakage) = &leakage {
            cell.set_if_missing("cell_leakage_power", leakage);
        }
        for pin in &mut cell.groups {
            let capacitance = match pin.text("direction") {
                _ if pin.values("rise_capacitance").is_some() => &None,
                Some("input") => &of_input,
                Some("output") => &of_output,
                _ => &None,
            };
            if let Some(capacitance) = capacitance {
                pin.set_if_missing("capacitance", capacitance);
            }
        }
    }
}
