//! Writes a tree of groups as Liberty text.
//!
//! Yosys, ABC and OpenSTA each have a reader of their own, and each takes only some of what the
//! format allows. They are all given this one spelling, so that they see the library that we saw.

use super::syntax::{Attribute, LibertyGroup};
use crate::words;
use std::fmt;

/// Each of these names a group, which OpenSTA must have read first.
const REFERENCES: [&str; 3] = [
    "default_operating_conditions",
    "default_wire_load",
    "default_wire_load_selection",
];
/// A Boolean expression is text even if it is only `0` or `1`.
const EXPRESSIONS: [&str; 3] = ["function", "state_function", "when"];

impl fmt::Display for LibertyGroup {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        // Only OpenSTA takes one group for several pins.
        let headings = match self.kind.as_str() {
            "pin" => self.names.iter().map(|name| bare_if_word(name)).collect(),
            _ => vec![words::join(
                self.names.iter().map(|name| bare_if_word(name)),
                ", ",
            )],
        };
        let is_reference = |attribute: &&Attribute| REFERENCES.contains(&attribute.name.as_str());
        let (references, others): (Vec<_>, Vec<_>) = self.attributes.iter().partition(is_reference);
        for heading in headings {
            writeln!(formatter, "{} ({heading}) {{", self.kind)?;
            for attribute in &others {
                writeln!(formatter, "{attribute}")?;
            }
            for group in &self.groups {
                write!(formatter, "{group}")?;
            }
            for attribute in &references {
                writeln!(formatter, "{attribute}")?;
            }
            writeln!(formatter, "}}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = self.name.as_str();
        let values = self.values.iter();
        let text = if name.starts_with("index_") || EXPRESSIONS.contains(&name) {
            quoted(&self.values.join(", "))
        } else if name == "values" {
            words::join(values.map(|row| quoted(row)), ", ")
        } else {
            // ABC takes no space in the unit of capacitance.
            words::join(values.map(|value| bare_if_word(value)), ",")
        };
        if self.is_list {
            write!(formatter, "{name} ({text});")
        } else {
            write!(formatter, "{name} : {text};")
        }
    }
}

/// A number or a plain name needs no quotes.
fn bare_if_word(text: &str) -> String {
    let is_name = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_name || text.parse::<f64>().is_ok() {
        text.to_owned()
    } else {
        quoted(text)
    }
}

/// On one line, without the backslashes that continued it.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace(['\\', '\n', '"'], " ").trim())
}
