//! Splits a text into lines and cells, whatever separates them.

use super::{markup, numbers};
use crate::words::{self, pattern};
use itertools::Itertools;

/// The separator of a table in which an empty cell leaves no trace.
pub const SPACES: char = ' ';

#[derive(Clone, Default)]
pub struct SheetLine {
    /// Counted from 1.
    pub number: usize,
    pub text: String,
    pub is_comment: bool,
    pub separator: char,
    /// Without the mark of a comment, and without the empty ones at the end. A rule has none.
    pub cells: Vec<String>,
}

impl SheetLine {
    fn new(number: usize, text: &str, mut separator: char) -> Self {
        // A label such as `#1 Quay` also starts with `#`, and so does a spreadsheet's error value.
        let row =
            pattern!(r"^\s*#(\d+ +\pL.*[,;\t]|N/A|DIV/0!|NAME\?|(NULL|NUM|REF|VALUE)!|####).*\d");
        let is_comment = text.trim_start().starts_with(['#', '%']) && !row.is_match(text);
        let is_rule = |mark: char| mark.is_whitespace() || ",;\"|:+=-".contains(mark);
        let mut body = if text.chars().all(is_rule) { "" } else { text };
        if is_comment {
            body = text.trim_start().trim_start_matches(['#', '%']);
            // NumPy writes its headings as a comment, with whatever separator they were given.
            if !text.contains(separator) {
                separator = SPACES;
            }
        }
        Self {
            number,
            text: text.to_owned(),
            is_comment,
            separator,
            cells: cells(body, separator),
        }
    }

    /// The cell is empty if the line ends before it.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled_cells(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    pub fn count_numbers(&self) -> usize {
        numbers::count(&self.cells)
    }

    /// Whether it has numbers enough for a point.
    pub fn is_data(&self) -> bool {
        !self.is_comment && self.count_numbers() >= 2
    }

    pub fn excerpt(&self) -> String {
        words::excerpt(self.text.trim())
    }

    pub fn place(&self) -> String {
        format!("line {}", self.number)
    }

    /// The notice that it is no point.
    pub fn left_out(&self, reason: &str) -> String {
        format!("left out {} (`{}`), {reason}", self.place(), self.excerpt())
    }
}

pub fn split(text: &str) -> Vec<SheetLine> {
    let mut texts = join_wrapped_headings(text);
    if text.lines().any(markup::is_latex) {
        for (_, text) in &mut texts {
            *text = markup::without_latex(text);
        }
    }
    let alone = |(number, text): &(usize, String)| SheetLine::new(*number, text, separator(text));
    let lines = texts.iter().map(alone).collect_vec();
    let commonest = commonest_separator(&lines);
    // Markdown has a bar before its first column. Elsewhere, one there ends an empty cell.
    let first_row = lines.iter().find(|line| line.is_data());
    let is_framed = first_row.is_none_or(|row| row.text.trim_start().starts_with('|'));
    let again = |line: &SheetLine| {
        let mut line = SheetLine::new(line.number, &line.text, commonest);
        if is_framed && commonest == '|' && line.text.trim_start().starts_with('|') {
            line.cells = line.cells.into_iter().skip(1).collect();
        }
        line
    };
    lines.iter().map(again).collect()
}

/// Numbers the lines. A spreadsheet writes a heading of two lines with its break inside quotes.
fn join_wrapped_headings(text: &str) -> Vec<(usize, String)> {
    let has_open_quote = |text: &str| text.matches('"').count() % 2 == 1;
    let mut joined: Vec<(usize, String)> = Vec::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim_end)) {
        let can_close = line.contains('"') && !numbers::has_digit(line);
        match joined.last_mut() {
            Some((_, above)) if can_close && has_open_quote(above) => *above += &format!(" {line}"),
            _ => joined.push((number, line.to_owned())),
        }
    }
    joined
}

/// The lines that hold numbers decide, so that no title or footnote does.
fn commonest_separator(lines: &[SheetLine]) -> char {
    let mut voters = lines.iter().max_set_by_key(|line| line.is_data());
    voters.retain(|line| line.is_data() || line.separator != SPACES);
    let votes = voters.iter().counts_by(|line| line.separator).into_iter();
    let winner = votes.max_by_key(|&(mark, count)| (count, mark != SPACES, mark));
    winner.map_or(SPACES, |(mark, _)| mark)
}

fn separator(text: &str) -> char {
    // As in `Foreman 100,5 30,1`.
    if pattern!(r"^ *([^\s,;|]+ +)*\d+(,\d+)?( +\d+(,\d+)?)+$").is_match(text) {
        return SPACES;
    }
    let unquoted: String = text.split('"').step_by(2).collect();
    let mut marks = [';', '\t', '|', ','].into_iter();
    let found = marks.find(|&mark| unquoted.contains(mark));
    found.unwrap_or(SPACES)
}

fn cells(text: &str, separator: char) -> Vec<String> {
    let text = match separator {
        // A unit belongs to the heading before it, even where spaces separate them.
        SPACES => pattern!(r"(\p{L}) +([(\[])").replace_all(text, "$1$2"),
        _ => text.into(),
    };
    let mut is_quoted = false;
    let parts = text.split(|character: char| {
        is_quoted ^= character == '"';
        !is_quoted && character == separator
    });
    let parts = parts.filter(|part| separator != SPACES || !part.is_empty());
    let mut cells = parts.map(markup::unwrapped).collect_vec();
    while cells.last().is_some_and(String::is_empty) {
        cells.pop();
    }
    cells
}
