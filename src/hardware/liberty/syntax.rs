//! The grammar of a Liberty file, which is a tree of groups:
//!
//! ```text
//! cell (INVX1) {
//!     area : 16;
//!     pin (A) { capacitance : 0.009; }
//!     index_1 ("0.1, 0.2");
//! }
//! ```

use crate::error::{Result, bad_input};
use crate::words;

#[derive(Default, PartialEq)]
pub struct LibertyGroup {
    /// Such as `cell`.
    pub kind: String,
    /// What is in its brackets.
    pub names: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub groups: Vec<LibertyGroup>,
}

#[derive(PartialEq)]
pub struct Attribute {
    pub name: String,
    pub values: Vec<String>,
    /// Whether its values stand in brackets, and not after a colon.
    pub is_list: bool,
}

impl Attribute {
    pub fn simple(name: &str, value: &str) -> Self {
        Self {
            is_list: false,
            ..Self::list(name, vec![value.to_owned()])
        }
    }

    pub fn list(name: &str, values: Vec<String>) -> Self {
        Self {
            name: name.to_owned(),
            values,
            is_list: true,
        }
    }
}

impl LibertyGroup {
    /// The one group of this kind that it must hold.
    pub fn into_only(mut self, kind: &str) -> Result<Self> {
        self.groups.retain(|group| group.kind == kind);
        match self.groups.len() {
            1 => Ok(self.groups.remove(0)),
            count => Err(bad_input!(
                "a Liberty file has one `{kind}` group, and this has {count}"
            )),
        }
    }

    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }

    pub fn all<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Self> {
        self.groups.iter().filter(move |group| group.kind == kind)
    }

    pub fn first(&self, kind: &str) -> Option<&Self> {
        self.groups.iter().find(|group| group.kind == kind)
    }

    pub fn named(&self, kind: &str, name: &str) -> Option<&Self> {
        let is_meant = |group: &&Self| group.kind == kind && group.name() == name;
        self.groups.iter().find(is_meant)
    }

    pub fn values(&self, name: &str) -> Option<&[String]> {
        let attribute = self.attributes.iter().find(|known| known.name == name)?;
        Some(&attribute.values)
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        Some(self.values(name)?.first()?)
    }

    pub fn is_true(&self, name: &str) -> bool {
        self.text(name)
            .is_some_and(|text| text.eq_ignore_ascii_case("true"))
    }

    /// It takes the place of any that has its name.
    pub fn set(&mut self, attribute: Attribute) {
        self.attributes.retain(|known| known.name != attribute.name);
        self.attributes.push(attribute);
    }

    pub fn set_if_missing(&mut self, name: &str, value: &str) {
        if self.values(name).is_none() {
            self.attributes.push(Attribute::simple(name, value));
        }
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>> {
        self.text(name).map(|text| number(name, text)).transpose()
    }

    /// All the numbers of a list such as `values ("1, 2", "3, 4")`.
    pub fn numbers(&self, name: &str) -> Result<Option<Vec<f64>>> {
        let Some(rows) = self.values(name) else {
            return Ok(None);
        };
        let is_separator = |c: char| c == ',' || c == '\\' || c.is_whitespace();
        let items = rows.iter().flat_map(|row| row.split(is_separator));
        let items = items.filter(|item| !item.is_empty());
        let numbers: Result<Vec<f64>> = items.map(|item| number(name, item)).collect();
        numbers.map(Some)
    }
}

pub fn number(name: &str, text: &str) -> Result<f64> {
    match text.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err(bad_input!(
            "`{name}` has `{}`, which is not a number",
            words::excerpt(text)
        )),
    }
}
