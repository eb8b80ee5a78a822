//! The columns that the user names, by heading or by number.

use super::meaning::SheetColumn;
use crate::error::{Error, Result, bad_input};
use itertools::Itertools;

/// What the user says of one file. The reader finds out whatever is left unsaid.
#[derive(Clone, Default)]
pub struct ColumnChoice {
    pub rate: Option<String>,
    pub psnr: Option<String>,
    /// The columns that tell curves apart. An empty list says that there is one curve.
    pub labels: Option<Vec<String>>,
}

/// The columns with this heading, or else with its words, or else with more words after them.
pub fn headed<'a>(name: &str, columns: &'a [SheetColumn]) -> Vec<&'a SheetColumn> {
    let wanted = SheetColumn::new(0, name);
    let likeness = |column: &&SheetColumn| {
        let is_same = column.words == wanted.words && column.unit == wanted.unit;
        let has_unit = wanted.unit.is_none() || column.unit == wanted.unit;
        let starts = !wanted.words.is_empty() && column.words.starts_with(&wanted.words);
        // `PSNR` does not stand for `PSNR gain`.
        let is_same_measure = column.is_another_psnr() == wanted.is_another_psnr();
        let is_longer = starts && has_unit && is_same_measure;
        [column.heading == name, is_same, is_longer]
    };
    let alike = columns.iter().filter(|it| likeness(it).contains(&true));
    alike.max_set_by_key(likeness)
}

/// The column that an `option` names, by its heading or by its number from 1.
pub fn find<'a>(option: &str, name: &str, columns: &'a [SheetColumn]) -> Result<&'a SheetColumn> {
    let width = columns.len();
    let headings = columns.iter().map(|column| &column.heading);
    let headings = headings.filter(|heading| !heading.is_empty()).collect_vec();
    let error = match (name.trim().parse(), &headed(name, columns)[..]) {
        (Ok(number), _) if (1..=width).contains(&number) => return Ok(&columns[number - 1]),
        (Ok(_), _) => bad_input!("there is no column {name}; they are numbered from 1 to {width}"),
        (_, [column]) => return Ok(column),
        (_, []) if headings.is_empty() => {
            bad_input!("there are no headings to find `{name}` among; give the column's number")
        }
        (_, []) => Error::unknown("column", name, headings),
        (_, several) => {
            let numbers = several.iter().map(|column| column.at + 1).join(" or ");
            bad_input!("`{name}` could be column {numbers}; give its number")
        }
    };
    Err(error.within(option))
}
