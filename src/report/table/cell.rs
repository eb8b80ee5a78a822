//! One value of a table.

use crate::error::{Error, ErrorKind};
use crate::transform::RationalMatrix;
use crate::words;

#[derive(Clone, Debug)]
pub enum Cell {
    Blank,
    /// Empty for programs, and these words for readers.
    Gap(&'static str),
    Text(String),
    /// A name for programs, and a label for readers.
    Labelled(String, String),
    Number(f64),
    Flag(bool),
}

/// Why there is no result, in one line.
pub fn reason(error: &Error) -> String {
    format!("{}: {}", gap_word(error), words::first_line(&error.message))
}

fn gap_word(error: &Error) -> &'static str {
    if error.kind == ErrorKind::Unsuitable {
        "not run"
    } else {
        "failed"
    }
}

impl Cell {
    pub const NOT_MEASURED: Self = Self::Gap("not measured");

    pub fn gap(error: &Error) -> Self {
        Self::Gap(gap_word(error))
    }

    /// An integer column cannot hold a count that is too large to be exact.
    pub fn count(count: f64) -> Self {
        if count <= words::EXACT_COUNT {
            Self::Number(count)
        } else {
            Self::Gap("over 9e15")
        }
    }

    pub fn labelled(name: &str, label: &str) -> Self {
        Self::Labelled(name.to_owned(), label.to_owned())
    }

    pub fn vector<T: std::fmt::Display>(entries: impl IntoIterator<Item = T>) -> Self {
        Self::Text(format!("[{}]", words::join(entries, " ")))
    }

    pub(super) fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    pub(super) fn flag(&self) -> Option<bool> {
        match self {
            Self::Flag(flag) => Some(*flag),
            _ => None,
        }
    }

    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Labelled(text, _) if !text.is_empty() => Some(text),
            _ => None,
        }
    }

    pub(super) fn shows_something(&self) -> bool {
        match self {
            Self::Blank => false,
            Self::Gap(text) => !text.is_empty(),
            Self::Text(text) | Self::Labelled(_, text) => !text.is_empty(),
            Self::Number(_) | Self::Flag(_) => true,
        }
    }

    /// What a reader sees, where that is not the value.
    pub(super) fn shown(&self) -> Option<&str> {
        match self {
            Self::Gap(text) => Some(text),
            Self::Labelled(_, label) => Some(label),
            _ => None,
        }
    }
}

macro_rules! cells_from {
    ($($type:ty => $make:expr;)*) => {$(
        impl From<$type> for Cell {
            fn from(value: $type) -> Self {
                $make(value)
            }
        }
    )*};
}

cells_from! {
    f64 => Cell::Number;
    u8 => |count| Cell::Number(f64::from(count));
    usize => |count| Cell::Number(count as f64);
    u64 => |count| Cell::Number(count as f64);
    bool => Cell::Flag;
    String => Cell::Text;
    &str => |text: &str| Cell::Text(text.to_owned());
    &String => |text: &String| Cell::Text(text.clone());
    &RationalMatrix => |matrix| Cell::Text(format!("[{matrix}]"));
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Blank, Into::into)
    }
}
