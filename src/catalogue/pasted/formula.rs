//! The LaTeX on either side of a matrix. Inside its formula, only a name and layout may stand next
//! to it. The document beyond the formula is passed over.

use super::fault;
use super::token::{Token, has, since, skip, starts, until};
use crate::error::Result;
use std::ops::Range;

/// The commands that only place, size, style or caption, by how many arguments go with them.
const LAYOUT: [&str; 3] = [
    "left right big bigl bigr bigg biggl biggr lbrack rbrack nonumber notag displaystyle \
     scriptstyle tiny scriptsize footnotesize small centering mbox boxed quad qquad , ; : ! hline \
     toprule midrule bottomrule text textbf textrm textit textsf texttt mathbf mathrm mathit \
     mathsf mathtt bm num ",
    "label tag caption hspace vspace scalebox phantom hphantom vphantom cline cmidrule noalign \
     color cellcolor rowcolor textcolor",
    "setlength renewcommand def resizebox arraycolsep",
];
/// The environments that go on to give their columns or their width.
const WITH_ARGUMENT: &str = "array tabular minipage alignat alignedat adjustbox IEEEeqnarray";
const FORMULAS: &str =
    "equation align alignat flalign gather eqnarray IEEEeqnarray multline math dmath displaymath";
const RELATIONS: &str = r"= := \triangleq \coloneqq \equiv \approx";
const PUNCTUATION: &str = "$ $$ [ ] ( ) { } & . , ; \n \\\\ \\[ \\] \\( \\)";

/// The name in `\begin{name}` or `\end{name}`, if the token starts with `command`.
pub fn environment<'a>(token: &Token<'a>, command: &str) -> Option<&'a str> {
    let (_, name) = token.text.strip_prefix(command)?.split_once('{')?;
    name.strip_suffix('}').map(|it| it.trim_end_matches('*'))
}

fn is_among(name: Option<&str>, names: &str) -> bool {
    names.split(' ').any(|known| name == Some(known))
}

/// Without the commands of layout, and without the arguments of environments and row ends.
pub fn without_layout<'a>(mut tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut kept = Vec::new();
    while let Some(first) = tokens.split_off_first() {
        let command = first.text.to_lowercase();
        let command = command.strip_prefix('\\').map(str::trim);
        let layout = LAYOUT.iter().position(|names| is_among(command, names));
        let is_size = first.is("_") && tokens.first().is_some_and(|it| has(&it.inside, "\\times"));
        let begun = environment(first, "\\begin");
        let arguments = layout.unwrap_or(usize::from(is_size || is_among(begun, WITH_ARGUMENT)));
        if layout.is_none() && !is_size && !first.is("~") {
            kept.push(first.with(first.text, without_layout(&first.inside)));
        }
        // An option is short, unlike the brackets around a matrix.
        let is_option = |it: &Token| it.is("* [] ()") && it.inside.len() < 5;
        let takes_options = arguments > 0 || first.is("\\\\") || begun.is_some();
        while takes_options && tokens.first().is_some_and(is_option) {
            tokens = &tokens[1..];
        }
        for _ in 0..arguments {
            tokens = skip(tokens, "\n").get(1..).unwrap_or_default();
        }
    }
    kept
}

/// Refuses a factor, a transpose or the like next to the environment from `begin` to `end`.
pub fn check(tokens: &[Token], begin: usize, end: usize) -> Result<()> {
    let formula = formula_around(tokens, begin).filter(|formula| formula.end > end);
    let formula = formula.unwrap_or_else(|| paragraph_around(tokens, begin, end));
    let before = since(&tokens[formula.start..begin], RELATIONS);
    let after = &tokens[end + 1..formula.end];
    let length = (0..after.len()).find(|&at| starts_a_clause(&after[at..]));
    let beyond = skip(&tokens[formula.end..], "$ $$ \n");
    let raised = if starts(beyond, "^") { beyond } else { &[] };

    let matters = |it: &Token| !it.is(PUNCTUATION) && environment(it, "\\").is_none();
    for side in [before, &after[..length.unwrap_or(after.len())], raised] {
        if let Some(first) = side.iter().position(matters) {
            let last = side.iter().rposition(matters).unwrap_or(first);
            return Err(fault::beside(&side[first..=last]));
        }
    }
    Ok(())
}

/// The content of the outermost formula that holds this place.
fn formula_around(tokens: &[Token], place: usize) -> Option<Range<usize>> {
    let opens = |it: &Token| it.is(r"$ $$ \[ \(") || is_among(environment(it, "\\begin"), FORMULAS);
    // `$\frac12$ $…$` is one expression in two formulas.
    let is_joint = |at: usize| tokens[at].is("$") && starts(&tokens[at + 1..], "$");
    let mut start = 0;
    loop {
        start += tokens.get(start..place)?.iter().position(opens)? + 1;
        let closing = tokens[start - 1].text.replace('[', "]").replace('(', ")");
        let closing = closing.replace("begin", "end");
        let closes = |&i: &usize| tokens[i].text == closing && !is_joint(i) && !is_joint(i - 1);
        let end = (start..tokens.len()).find(closes)?;
        if end > place {
            return Some(start..end);
        }
        start = end + 1;
    }
}

/// Outside a formula, the lines above are titles, unless one has a name or ends in a factor. A
/// blank line, or one of prose, parts the matrix from a name above it and from all below it.
fn paragraph_around(tokens: &[Token], begin: usize, end: usize) -> Range<usize> {
    let ends_it = |at: usize| match &tokens[at..] {
        [end, ..] if !end.is("\n") => false,
        // A line that held only layout is not blank to a factor above it.
        [end, next, ..] if next.is("\n") => at > begin || next.offset == end.offset + 1,
        [_, a, b, ..] => a.is_word() && a.text.len() > 1 && b.is_word(),
        _ => false,
    };
    let (mut start, mut place) = (begin, begin + 1);
    for (distance, line) in tokens[..begin].rsplit(|it| it.is("\n")).take(3).enumerate() {
        place -= line.len() + 1;
        let is_equation = has(line, "=") && !has(line, "$") && !(place..begin).any(ends_it);
        if distance == 0 || fault::is_factor(line) || is_equation {
            start = place;
        }
    }
    let last = (end..tokens.len()).find(|&at| ends_it(at));
    start..last.unwrap_or(tokens.len())
}

/// A comma, a full stop or a relation ends an expression. So does a line with its own name.
fn starts_a_clause(tokens: &[Token]) -> bool {
    let rest = &tokens[1..];
    match tokens[0].text {
        "=" | "," => true,
        "{}" => starts(&tokens[0].inside, "where with and"),
        "." => skip(rest, "\n").first().is_none_or(|next| next.is("\\\\")),
        "\\\\" => starts(&rest[until(rest, r"= + - * \\ \times \cdot").len()..], "="),
        _ => false,
    }
}
