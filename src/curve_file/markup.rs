//! Takes the markup of LaTeX and Markdown off a table, and leaves what a reader would see.
//! Whatever is struck out starts with `~~`, as it does in Markdown.

use crate::words::pattern;
use itertools::Itertools;
use regex::Captures;

pub fn is_latex(line: &str) -> bool {
    line.contains('&') && (line.contains(r"\\") || line.contains(r"\tabularnewline"))
}

/// A line of LaTeX as plain text, with tabs between its cells.
///
/// A command that may stand for something, as `\pm` and `\Delta` do, is kept. Markup leaves a
/// space behind, so that no two numbers become one.
pub fn without_latex(line: &str) -> String {
    let markup = pattern!(
        r"(?x) \\(?<escaped>[&%\#_]) | \{(?<mark>[,.])\} | & | \\[,;!\ ()] | [{}$~\t]
        | (?<strike> \\(sout|xout|st|textst|stkout|[bx]?cancel|del|deleted|DIFdel(FL)?) (\[.*?\])? \ *\{ )
        # The end of a row, and any comment after it.
        | \\\\ \*? (\[.*?\])? ([^&%]*%.*)?
        # Layout and colour, whose arguments are not shown.
        | \\begin ( \[.*?\] | \{ ([^{}] | \{[^{}]*\})* \} )*
        | \\(multirow\*?(\[.*?\])?\{.*?\} | multicolumn\{(?<span>\d\d?)\}) (\*|\{([^{}]|\{\})*\})
        | \\(end|[a-z]*color(box)?|c[a-z]*(line|rule)|hhline|rotatebox|[hv]?phantom|label|cite.?|
          [a-z]*note|textsuperscript) (\[.*?\]|\(.*?\))* \{.*?\}
        | \\([a-z]*(rule|line|linespace)|centering|(bf|it|em|rm|sf|tt)(series|shape)?|boldmath|
          small|[a-z]*size|tiny|[lL]arge)\b (\[.*?\])?
        # The mark of a footnote.
        | \^\{? (\*+|\\d?dag(ger)?|\\ast|\\star)
        # Any other command with an argument only sets its style.
        | \\[a-zA-Z]+ (\[.*?\])? \{"
    );
    let mut span = 1;
    let plain = markup.replace_all(line, |found: &Captures| {
        if let Some(columns) = found.name("span") {
            span = columns.as_str().parse().unwrap_or(1);
        }
        match found.name("escaped").or(found.name("mark")) {
            Some(shown) => shown.as_str().to_owned(),
            None if &found[0] == "&" => "\t".repeat(std::mem::replace(&mut span, 1)),
            None if found.name("strike").is_some() => " ~~".to_owned(),
            None => " ".to_owned(),
        }
    });
    let tidy = |cell: &str| cell.split_whitespace().join(" ");
    plain.split('\t').map(tidy).join("\t")
}

/// A cell without its quotes, and without Markdown's bold, italic or other type.
pub fn unwrapped(cell: &str) -> String {
    let cell = pattern!(r"\*\*|`|</?(b|i|u|em|strong)>").replace_all(cell, "");
    let cell = pattern!(r"</?(s|del|strike)>").replace_all(&cell, "~~");
    let cell = cell.trim().trim_matches('"').trim();
    let marks = ['*', '_', '$'];
    let is_wrapped = cell.starts_with(marks) && cell.ends_with(marks);
    cell.trim_matches(|mark| is_wrapped && marks.contains(&mark))
        .to_owned()
}
