//! The prompts of an interactive session: Python, IPython, MATLAB, Octave, Julia, R and the like.

use crate::words::pattern;
use regex::Captures;
use std::collections::BTreeSet;

/// The text without its prompts, and the lines that were typed. Each line keeps its number.
pub fn remove(text: &str) -> (String, BTreeSet<usize>) {
    // R Markdown puts what R prints behind comment marks.
    let prompt = pattern!(
        r"(?x) ^\s* ( (?<input> >>> | K?>> | >(\ |$) | --> | In\ ?\[[\d\ ]*\]:=?
            | (julia|octave(:\d+)?)> | sage: | \(%i\d+\) )
        | (?<more> \.{3,}: | \.\.\.(\ |$) | \+\  )
        | Out\ ?\[\d+\](//\w+)?[:=] | \(%o\d+\) | \#[\#>] (?<printed> \s+\[(,\d+|\d+,)\].* ) )"
    );
    let mut lines = Vec::new();
    let mut typed = BTreeSet::new();
    for (number, line) in (1..).zip(text.lines()) {
        // The mark of a command that goes on is one only under a command.
        let is_real = |it: &Captures| it.name("more").is_none() || typed.contains(&(number - 1));
        let Some(found) = prompt.captures(line).filter(is_real) else {
            lines.push(line);
            continue;
        };
        typed.extend(found.name("input").or(found.name("more")).and(Some(number)));
        let start = found.name("printed").map(|printed| printed.start());
        lines.push(&line[start.unwrap_or(found.get_match().end())..]);
    }
    (lines.join("\n"), typed)
}
