//! One line of the scorecard: a published number or claim, with its verdict.

use super::causes::Explanation;
use super::published::Check;
use super::verdict::{DIFFERS, Judgement};
use crate::words;
use serde::Serialize;

/// The key of `if_differs` whose note is for every item that has no other.
pub const ANY_ITEM: &str = "any";

pub struct ScoreLine {
    pub part: String,
    /// For programs, such as `Table 5: bas-2011, error_energy`.
    pub item: String,
    pub published: String,
    pub judged: Judgement,
    /// It is empty unless the verdict is `differs`.
    pub explanation: Explanation,
    /// What the published file says of it, whatever the verdict.
    pub standing_note: Option<String>,
    pub wording: Wording,
    /// Where the computed value is, for one of a grid.
    pub cell: Option<CellPlace>,
}

/// A line as the pages show it, with the labels and headings of the tables in place of names.
#[derive(Serialize)]
pub struct Wording {
    pub part: String,
    /// Such as `BAS-2011, ε`.
    pub name: String,
    pub published: String,
    pub computed: String,
}

pub struct CellPlace {
    pub view: String,
    pub row: usize,
    pub column: usize,
}

/// What a row or a column of a grid is called.
pub struct GridName<'a> {
    pub for_programs: &'a str,
    pub for_readers: String,
}

impl ScoreLine {
    /// `names` are those of a grid's row and column.
    pub fn new(
        part: &str,
        check: &Check,
        names: &[GridName],
        published: &str,
        judged: Judgement,
    ) -> Self {
        let after_item =
            |names: Vec<&str>| words::join(check.item.as_deref().into_iter().chain(names), ", ");
        let own_name = after_item(names.iter().map(|name| name.for_programs).collect());
        let item = format!("{part}: {own_name}");
        let wording = Wording {
            part: part.to_owned(),
            name: after_item(names.iter().map(|name| &*name.for_readers).collect()),
            published: published.to_owned(),
            computed: judged.computed.clone(),
        };
        let explanation = match judged.verdict {
            DIFFERS => explanation(check, &item),
            _ => Explanation::default(),
        };
        Self {
            part: part.to_owned(),
            item,
            published: published.to_owned(),
            judged,
            explanation,
            standing_note: check.note.clone(),
            wording,
            cell: None,
        }
    }

    /// Shows both of its values as `shown` gives them.
    pub fn with_values_shown(mut self, shown: impl Fn(&str) -> String) -> Self {
        self.wording.published = shown(&self.published);
        self.wording.computed = shown(&self.judged.computed);
        self
    }

    pub fn differs(&self) -> bool {
        self.judged.verdict == DIFFERS
    }

    /// What the pages say of it. They explain the stand-ins elsewhere.
    pub fn remarks(&self) -> Vec<&str> {
        let mut remarks = vec![self.judged.why.as_str()];
        remarks.extend(self.explanation.note.as_deref());
        remarks.extend(self.standing_note.as_deref());
        remarks.retain(|remark| !remark.is_empty());
        remarks
    }

    /// What `scorecard.csv` says of it. Each line of that file stands alone.
    pub fn note(&self) -> String {
        let mut sentences = vec![&self.judged.why];
        sentences.extend(&self.judged.notices);
        sentences.extend(&self.explanation.note);
        sentences.extend(&self.standing_note);
        sentences.retain(|sentence| !sentence.is_empty());
        words::join(sentences, " ")
    }
}

/// Each text that an item ends in, from the longest.
pub fn endings(item: &str) -> impl Iterator<Item = &str> {
    let starts = item.char_indices().map(|(at, _)| at);
    starts.chain([item.len()]).map(|at| &item[at..])
}

/// What the published file says of this item, should it differ.
fn explanation(check: &Check, item: &str) -> Explanation {
    let own = endings(item).find_map(|end| check.if_differs.get(end));
    let written = own.or(check.if_differs.get(ANY_ITEM));
    written
        .map(|written| written.resolved())
        .unwrap_or_default()
}
