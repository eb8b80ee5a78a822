//! Numbers and lists as they read in a sentence.

use std::collections::HashSet;
use std::fmt::Display;
use std::hash::Hash;

/// A longer list than this is cut short.
const NAMED: usize = 6;
const EXCERPT_CHARACTERS: usize = 80;

/// A regular expression, compiled once.
macro_rules! pattern {
    ($text:literal) => {{
        static PATTERN: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($text).expect("the pattern is valid"));
        &*PATTERN
    }};
}

/// Prints a line on standard error. Unlike `eprintln!`, it takes no offence at a reader that has
/// gone.
macro_rules! say {
    ($($format:tt)*) => {{
        let line = format!($($format)*) + "\n";
        std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()).ok();
    }};
}
pub(crate) use {pattern, say};

/// The start of what a user wrote, short and plain enough to quote. A character that would not
/// show, or would pass for a space, is named: `<U+F02D>`.
pub fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(EXCERPT_CHARACTERS).collect();
    let ellipsis = if start.len() < text.len() { "…" } else { "" };
    let invisible = pattern!(r"[\pC\pZ\p{Default_Ignorable_Code_Point}--\ ]");
    let named = |found: &regex::Captures| match found[0].parse::<char>() {
        Ok('\t' | '\n' | '\r') | Err(_) => " ".to_owned(),
        Ok(character) => format!("<U+{:04X}>", u32::from(character)),
    };
    invisible.replace_all(&start, named).into_owned() + ellipsis
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    itertools::join(items, separator)
}

/// The first few, and how many more there are.
pub fn some_of<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<T> = items.into_iter().collect();
    if items.len() <= NAMED {
        return join(items, ", ");
    }
    let (named, others) = items.split_at(NAMED - 1);
    format!("{} and {} more", join(named, ", "), others.len())
}

/// Ascending numbers with their runs closed up: `2, 25–33`.
pub fn ranges(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    });
    join(runs, ", ")
}

/// The greatest count that a float is sure to hold exactly.
pub const EXACT_COUNT: f64 = (1u64 << 53) as f64;

pub fn large(count: f64) -> String {
    if count <= EXACT_COUNT {
        count.to_string()
    } else {
        format!("about {count:.2e}")
    }
}

pub fn subscript(number: usize) -> String {
    let digit = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(digit).collect()
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..90.0 => format!("{seconds:.0} s"),
        ..5400.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} hours", seconds / 3600.0),
    }
}

/// The first line of a message, for a table's cell.
pub fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or_default()
}

/// The items in the order in which each first appears.
pub fn distinct<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items
        .into_iter()
        .collect::<indexmap::IndexSet<T>>()
        .into_iter()
        .collect()
}

/// The first item that appears a second time.
pub fn repeated<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut seen = HashSet::new();
    for item in items {
        if let Some(earlier) = seen.replace(item) {
            return Some(earlier);
        }
    }
    None
}

pub fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    match characters.next() {
        Some(first) => first.to_uppercase().chain(characters).collect(),
        None => String::new(),
    }
}
