//! The rules by which a language reads the entries of a list. Where they give another value than
//! the one that meets the eye, the entry is refused.

use super::fault::about;
use super::row::{PastedRow, SEPARATORS, cells, check_commas};
use super::statements::Statement;
use super::token::{SIGNS, Token, has, names, split, starts, text_of};
use super::{lists, storage};
use crate::error::Result;
use crate::transform::parse_entry;
use crate::words::pattern;

/// The marks of Rust, Scala, Kotlin and VHDL, whose numbers have types though they use no braces.
const TYPED: &str = "i8 i16 i32 i64 f32 f64 mut val constant";

pub struct Dialect {
    /// Only a comma parts two entries, unlike in MATLAB, Julia and printouts.
    pub needs_commas: bool,
    /// Numbers may have types, as in C, Java, Go, Rust and Verilog, where `1/2` is 0.
    pub is_typed: bool,
    /// `010` may be 8.
    has_octal: bool,
}

impl Dialect {
    /// Tells the rules from the whole `text`, and the statement in which `before` leads to `list`.
    pub fn of(text: &str, statement: &Statement, before: &[Token], list: &Token) -> Self {
        let target = &statement.target[..];
        let code = [target, before].concat();
        let has_braces = list.is("{}") || has(&list.inside, "{}");

        // Mathematica's and Lua's braces follow a title or a name, with no C around them.
        let is_titled = starts(&statement.tokens[target.len()..], ":");
        let is_named = match target {
            [first, second] => first.is("local") || (second.is("[]") && lists::is_nested(list)),
            _ => target.len() <= 1,
        };
        let c = pattern!(r"(?m)::|return\s*\{|\{\s*\.?\pL[^{}]*[=;{]|^[^=\n]*[\w>] +\w+(\(.*\))?;");
        let is_bare = before.iter().all(|it| !it.is_word() || it.is("MatrixForm"));
        let is_c = has_braces && (!(is_bare && (is_titled || is_named)) || c.is_match(text));

        // Rust shares `let` and `const T:` with Swift, JavaScript and TypeScript.
        let rust = pattern!(r"\bfn \w+.*\{|: *&?\[.*; *\w.*\] *=");
        let script = pattern!(r"\b(console\.|Math\.|function\b|export\b|number\b|const \w+ *=)");
        let may_be_rust = has(target, "let") || (has(target, "const static") && has(target, ":"));
        let divides_truly = names(target, "double float cgfloat") || script.is_match(text);
        let is_rust = rust.is_match(text) || (may_be_rust && !divides_truly);
        let is_ruby = matches!(before, [.., name, open] if name.is("Matrix") && open.is("["));
        let is_c_sharp = has(target, "[]") && storage::is_type(&target[0]);
        let is_marked = names(target, TYPED) || has(before, "vec <<");
        let is_typed = is_c || is_rust || is_ruby || is_c_sharp || is_marked;

        let wraps = |pair: &[Token]| pair[0].is(",") && pair[1].is("\n");
        let is_python = before.iter().any(|token| token.text.contains('.'));
        let is_one_list = is_typed || is_python || list.inside.windows(2).any(wraps);
        let is_matlab_or_julia = list.is("[]") && (has(&list.inside, ";") || !is_one_list);
        let needs_commas = !is_matlab_or_julia && lists::rows(list).iter().any(|it| has(it, ","));
        Self {
            needs_commas,
            is_typed: is_typed && needs_commas,
            has_octal: needs_commas && !names(&code, "vec i8 i16 i32 i64 f32 f64 rbind constant"),
        }
    }

    /// `code` is what may name the type of the entries.
    pub fn rows(&self, list: &Token, code: &[Token]) -> Result<Vec<PastedRow>> {
        lists::check_that_it_has_rows(list)?;
        if self.needs_commas && !lists::is_nested(list) {
            check_commas(&list.inside, true)?;
        }
        let stored = |cell: &[Token]| {
            let entry = self.entry(cell)?;
            storage::check_type(&[code, cell].concat(), &entry, cell[0].line).map(|()| entry)
        };
        let row = |tokens: &[Token]| {
            check_commas(tokens, self.needs_commas)?;
            let cells = cells(tokens, SEPARATORS).into_iter().map(stored);
            let (line, cells) = (tokens[0].line, cells.collect::<Result<_>>()?);
            Ok(PastedRow { line, cells })
        };
        lists::rows(list).into_iter().map(row).collect()
    }

    /// The entry as a plain number, which has a point if it is a float. What is no number is left
    /// as it was written.
    fn entry(&self, cell: &[Token]) -> Result<String> {
        let converted = |name: &Token, value| {
            let text = self.entry(value)?;
            let needs_a_point = storage::is_float(name) && text.parse::<i64>().is_ok();
            Ok(if needs_a_point { text + "." } else { text })
        };
        // `1//2` is a half in Julia, but 0 in Python.
        if let [top, bottom] = split(cell, if self.needs_commas { "/" } else { "/ //" })[..] {
            let text = format!("{}/{}", self.entry(top)?, self.entry(bottom)?);
            let is_of_integers = self.is_typed && !text.contains(['.', 'e', 'E']);
            if is_of_integers && parse_entry(&text).is_ok_and(|value| !value.is_integer()) {
                let complaint = "is a fraction, but C, Rust and the like would round it, and \
                                 nothing shows that this code does not; write it as a decimal";
                return Err(about(cell, complaint));
            }
            return Ok(text);
        }
        match cell {
            [number] if number.is_number() => self.literal(number),
            [group] if group.is("()") => self.entry(&group.inside),
            [_, _, _, _, _, ..] => Ok(text_of(cell)),
            [sign, rest @ ..] if sign.is(SIGNS) => Ok(sign.text.to_owned() + &self.entry(rest)?),
            [cast, rest @ ..] if cast.is("()") && cast.inside.iter().any(storage::is_type) => {
                converted(&cast.inside[0], rest)
            }
            [name, call] if call.is("()") => match split(&call.inside, ",")[..] {
                [value] if storage::is_type(name) => converted(name, value),
                [top, bottom] if name.has_stem("fraction rational") => {
                    Ok(format!("{}/{}", self.entry(top)?, self.entry(bottom)?))
                }
                _ => Ok(text_of(cell)),
            },
            _ => Ok(text_of(cell)),
        }
    }

    /// A single number, without what it says of its type.
    fn literal(&self, token: &Token) -> Result<String> {
        let literal = pattern!(
            r"(?x) ^ (\d+'[sS]?d)? (?<digits> [\d.]+ ([eE][-+]?\d+)? )
            ( (?<float> _?f(32|64) | [fFdD] ) | _?[iu](8|16|32|64) | [uUlL]{1,3}
            | [dDf] (?<exponent> [-+]?\d+ ) )? $"
        );
        let Some(found) = literal.captures(token.text) else {
            return Ok(token.text.to_owned());
        };
        let digits = &found["digits"];
        let is_whole = !digits.contains(['.', 'e', 'E']);
        let is_padded = token.text.starts_with('0') && digits.trim_start_matches('0').len() > 1;
        Ok(match found.name("exponent") {
            // Fortran's `5d-1` and Julia's `5f-1` would be differences in C or Java.
            Some(_) if self.is_typed => token.text.to_owned(),
            Some(exponent) => format!("{digits}e{}", exponent.as_str()),
            None if is_whole && found.name("float").is_some() => format!("{digits}."),
            None if is_whole && is_padded && self.has_octal => {
                let complaint = "starts with 0, which makes it octal in C, Java, Go and \
                                 JavaScript; write the number that is meant in decimal";
                return Err(about(std::slice::from_ref(token), complaint));
            }
            None => digits.to_owned(),
        })
    }
}
