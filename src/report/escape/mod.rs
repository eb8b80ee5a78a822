//! Keeps text as text in each kind of markup.

mod latex;

use crate::error::Result;
use crate::{embedded, words};
pub use latex::notice_of_code_points;
use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq)]
pub enum Markup {
    Html,
    Markdown,
    Latex,
}

impl Markup {
    /// Every string in `value`, so that none can be forgotten. HTML templates escape for
    /// themselves.
    pub fn escape(self, value: Value) -> Value {
        match self {
            Self::Html => value,
            Self::Markdown => every_string(value, markdown),
            Self::Latex => every_string(value, latex::escape),
        }
    }
}

/// Fills in the template of this name and markup.
pub fn render(markup: Markup, name: &str, values: impl Serialize) -> Result<String> {
    match markup {
        Markup::Html => embedded::render(&format!("{name}.html"), values),
        Markup::Markdown => embedded::render(&format!("{name}.md"), markup.escape(json!(values))),
        Markup::Latex => embedded::render(&format!("{name}.tex"), markup.escape(json!(values))),
    }
}

fn every_string(value: Value, escape: fn(&str) -> String) -> Value {
    match value {
        Value::String(text) => escape(&text).into(),
        Value::Array(items) => items
            .into_iter()
            .map(|item| every_string(item, escape))
            .collect(),
        Value::Object(mut fields) => {
            for field in fields.values_mut() {
                *field = every_string(field.take(), escape);
            }
            Value::Object(fields)
        }
        other => other,
    }
}

fn is_safe_everywhere(c: char) -> bool {
    c.is_ascii_alphanumeric() || " .,:;()".contains(c)
}

/// Replaces each character for which `replacement` gives one. A control character becomes a space.
fn replace_each(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() {
            escaped.push(' ');
        } else if !is_safe_everywhere(c)
            && let Some(replacement) = replacement(c)
        {
            escaped += &replacement;
        } else {
            escaped.push(c);
        }
    }
    escaped
}

pub fn xml(text: &str) -> String {
    replace_each(text, |c| match c {
        '<' | '>' | '&' | '"' | '\'' => Some(format!("&#{};", u32::from(c))),
        // XML cannot hold these two in any form.
        '\u{fffe}' | '\u{ffff}' => Some(char::REPLACEMENT_CHARACTER.to_string()),
        _ => None,
    })
}

fn markdown(text: &str) -> String {
    replace_each(text, |c| {
        "\\`*_[]<>|$&~#".contains(c).then(|| format!("\\{c}"))
    })
}

/// A few of them for a message. One that is no letter may be invisible, and goes by its code point.
pub fn name_characters(characters: Vec<char>) -> String {
    words::some_of(characters.into_iter().map(|c| {
        if c.is_alphanumeric() {
            c.to_string()
        } else {
            format!("U+{:04X}", u32::from(c))
        }
    }))
}
