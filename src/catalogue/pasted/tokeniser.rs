//! Cuts the text of any language into tokens, and drops its comments.

use super::fault::at;
use super::token::{Token, ends};
use crate::error::{Result, bad_input};
use crate::transform::MAX_SIZE;
use crate::words::pattern;

const MAX_TOKENS: usize = 500_000;
/// The marks that open a comment of several lines, and those that close it.
const OPENINGS: [&str; 8] = ["/*", "(*", "<!--", "#=", "%{", "#{", "\"\"\"", "'''"];
const CLOSINGS: [&str; 8] = ["*/", "*)", "-->", "=#", "%}", "#}", "\"\"\"", "'''"];

/// The tokens in turn, with their brackets not yet paired.
pub fn tokens(text: &str) -> Result<Vec<Token<'_>>> {
    let token = pattern!(
        r#"(?xm) (?<block> /\* | <!-- | (\(\*|\#=)\s | ^[\ \t]* ([%\#]\{ | "{3} | '{3}) )
        | [0-9]+ '[sS]?[bodh] \w+                                       # Verilog's 8'sd64
        | ([0-9]+\.?[0-9]* | \.[0-9]+) ([eEdDf][-+−]?[0-9]+)? \w*       # a number and its suffix
        | (?<real> [-+]\ ?0\.?0* (j|im?)\b )                            # no imaginary part
        | \.? [\pL_--ᵀ] [\w--ᵀ]* ((\.|::) [\pL_]\w*)*                   # a name
        | \\(begin|end)\ *\{[\w*]*\} | \\[a-zA-Z]+ | \\. | \$\$         # LaTeX
        | \#N/A | \#[A-Z/0]+[!?] | \#define\b | %[*/ox>]%               # no comments
        | \.{2,} | -{2,} | ={2,} | \*{2,} | \+\+ | \.[*/^] | <<?- | << | >> | // | [:!~<>]=
        | \n | [^\s\u200b]"#
    );
    let last_closings = CLOSINGS.map(|closing| text.rfind(closing));
    let is_python_or_r = pattern!(r"\b(np|numpy|torch|jnp|tf)\.|\barray\(|<-").is_match(text);
    let slash_comments = pattern!(r"(?m)(^|[,;])\s*//|\b(const|let|var|static)\b.*=[^\]]*,");
    let has_slash_comments = slash_comments.is_match(text);
    let has_divisions = pattern!(r"\d *// *\d+([ \t]+[-\d]| *[,;\])])|=[^\[\n]*//").is_match(text);

    let mut tokens: Vec<Token> = Vec::new();
    let mut open: Vec<&str> = Vec::new();
    let (mut position, mut line) = (0, 1);
    while let Some(found) = token.captures_at(text, position) {
        let mark = found.get_match().as_str().trim_start_matches([' ', '\t']);
        let offset = found.get_match().end() - mark.len();
        let rest = &text[offset..];
        let length_to = |end: &str, from: usize| Some(from + rest[from..].find(end)? + end.len());
        let rest_of_line = || rest.find('\n').unwrap_or(rest.len());
        let after = rest[mark.len()..].trim_start_matches([' ', '\t', '\r', '\u{a0}']);
        let is_followed_by_words = after.starts_with(char::is_alphabetic);
        let follows_a_number = tokens.last().is_some_and(Token::is_number);
        let is_in = |bracket| open.last() == Some(&bracket);
        // Julia's `1//2` is a fraction, and a row's `// 2` is a comment.
        let is_tight = text[..offset].ends_with(char::is_numeric) && !rest.starts_with("// ");
        let may_be_a_fraction = (follows_a_number && after.starts_with(char::is_numeric))
            && (is_tight || (is_in("[") && !has_slash_comments));
        // MATLAB's dots join two lines. In a table, they stand for what is left out.
        let is_in_code = (!open.is_empty() && !ends(&tokens, "\n")) || ends(&tokens, "= * ] )");
        let joins_lines = is_in_code && (is_followed_by_words || after.starts_with('\n'));

        let (length, is_kept) = match mark {
            _ if found.name("block").is_some() => {
                let block = OPENINGS.iter().position(|opening| mark.trim() == *opening);
                let closed = block.filter(|&it| last_closings[it] >= Some(offset + mark.len()));
                match closed.and_then(|block| length_to(CLOSINGS[block], mark.len())) {
                    Some(length) => (length, false),
                    None if mark.starts_with(['#', '%']) => (rest_of_line(), false),
                    None => (1, true),
                }
            }
            _ if found.name("real").is_some() => (mark.len(), !follows_a_number),
            "#" => (rest_of_line(), false),
            "//" if may_be_a_fraction && has_divisions => (mark.len(), true),
            "//" if may_be_a_fraction => {
                let error = bad_input!("`//` may divide or start a comment; write `/`, or `#`");
                return Err(at(line, error));
            }
            "%" | "//" if !is_operator(&tokens, rest, is_python_or_r) => (rest_of_line(), false),
            "--" if is_followed_by_words && rest.starts_with("-- ") => (rest_of_line(), false),
            "..." if joins_lines => (length_to("\n", 0).unwrap_or(rest.len()), false),
            // A line that goes on, and SystemVerilog's mark of a list.
            "\\" | "\\ " if after.starts_with('\n') => (1, false),
            "'" if rest.starts_with("'{") => (1, false),
            // A quote opens a string only as a call's argument. Elsewhere it may be a transpose.
            "'" | "\"" if is_in("(") && ends(&tokens, "( f , =") => {
                let length = rest[1..].find([char::from(rest.as_bytes()[0]), '\n']);
                (length.map_or(1, |length| length + 2), true)
            }
            _ if mark.ends_with('.') && after.starts_with("..") => (mark.len().max(2) - 1, true),
            _ => (mark.len(), true),
        };
        let written = &rest[..length];
        if is_kept {
            let end = tokens.last().map_or(0, |it| it.offset + it.text.len());
            let space = &text[end..offset];
            let is_short = space.len() <= 1 && !ends(&tokens, "\n");
            tokens.push(Token {
                text: written,
                gap: if is_short { space } else { " " },
                line,
                last_line: line,
                offset,
                ..Token::default()
            });
        }
        match written {
            "(" | "[" | "{" => open.push(written),
            ")" | "]" | "}" => open.truncate(open.len().saturating_sub(1)),
            _ => line += written.matches('\n').count(),
        }
        position = offset + length;
        if tokens.len() > MAX_TOKENS {
            return Err(bad_input!(
                "this text has over {MAX_TOKENS} words, numbers and marks, but a matrix has at \
                 most {MAX_SIZE} rows and at most {MAX_SIZE} columns; give one matrix alone"
            ));
        }
    }
    Ok(tokens)
}

/// Whether the `%` or `//` that starts `rest` is an operator, and not the start of a comment.
fn is_operator(before: &[Token], rest: &str, is_python_or_r: bool) -> bool {
    let operation = pattern!(
        r"(?x) ^(%%?|//) ( (?<assigns> =\ ) | \ * ( (?<function> Transpose | Inverse | Reverse
        | Orthogonalize ) | \d+\b | \( | [\w.]+\ *([(,)\#\n]|$) ) )"
    );
    let (Some(left), Some(found)) = (before.last(), operation.captures(rest)) else {
        return false;
    };
    let has_operand = left.is_number() || left.is_word() || left.is(") ] }");
    (left.is("}") && found.name("function").is_some())
        || (has_operand && (is_python_or_r || found.name("assigns").is_some()))
}
