//! The statements of a program or a session.

use super::token::{OPERATORS, Token, deep, ends, has, opened, since, skip, split, starts, until};
use super::{fault, storage::is_type};
use std::mem::take;

const GRAPHICS: &str = "mat2 mat3 mat4 dmat2 dmat3 dmat4 imat2 imat3 imat4";

pub struct Statement<'a> {
    pub tokens: Vec<Token<'a>>,
    /// What is assigned to, with its declaration. It may be nothing.
    pub target: Vec<Token<'a>>,
    pub value: Vec<Token<'a>>,
}

impl<'a> Statement<'a> {
    /// It is split at its last `=`, or at the colon of a key.
    pub fn new(tokens: Vec<Token<'a>>) -> Self {
        let value = since(&tokens, "= := <- <<- : return");
        let (end, start) = (tokens.len(), tokens.len() - value.len());
        let (target_end, value_start) = match value {
            [.., mark, list] if mark.is("<<") && list.is_list => (end - 2, end - 2),
            _ if start > 0 => (start - 1, start),
            [target @ .., list] if list.is("{}") && is_declaration(target) => (end - 1, end - 1),
            _ => (0, 0),
        };
        Self {
            target: tokens[..target_end].to_vec(),
            value: tokens[value_start..].to_vec(),
            tokens,
        }
    }

    /// The word that has a size, or else the last word before any annotation of a type.
    pub fn name(&self) -> Option<String> {
        let target = opened(until(&self.target, ":"), &|token| token.is("[]"));
        let is_name = |token: &&Token| token.is_word() && !is_type(token);
        let is_size = |it: &Token| it.is("[]") && !it.inside.is_empty() && it.gap.is_empty();
        let sized = target.windows(2).filter(|pair| is_size(&pair[1]));
        let name = sized.map(|pair| &pair[0]).rfind(is_name);
        Some(name.or(target.iter().rfind(is_name))?.text.to_owned())
    }

    /// The number that it gives to this name, as `#define N 8` does.
    pub fn value_of(&self, name: &str) -> Option<usize> {
        let (value, start) = self.tokens.split_last()?;
        let is_given = has(start, name) && (ends(start, "=") || starts(start, "#define"));
        value.text.parse().ok().filter(|_| is_given)
    }

    /// The target with `…` for its name, after the `typedef` of its type, or for `T << …` the
    /// declaration of `T`.
    pub fn declaration(&self, above: &[Self]) -> Vec<Token<'a>> {
        let (target, name) = (&self.target, self.name());
        let is_used = |word: &Token| word.is_word() && has(target, word.text);
        let defines = |other: &&Self| match &other.tokens[..] {
            [first, rest @ ..] if first.is("typedef") => {
                rest.iter().rfind(|it| it.is_word()).is_some_and(is_used)
            }
            [first, alias, ..] if first.is("using type") => is_used(alias),
            [first, alias, .., last] if first.is("#define") => is_used(alias) && is_type(last),
            all => target.len() == 1 && other.target.is_empty() && all[1..].iter().any(is_used),
        };
        let definition = above.iter().rfind(defines).map(|it| &it.tokens[..]);
        let mut all = [definition.unwrap_or_default(), target].concat();
        let names = all.iter_mut().filter(|it| Some(it.text) == name.as_deref());
        names.for_each(|name| name.text = "…");
        all
    }

    /// Whether the target alters the value: `T *=`, the matrices of graphics, which are stored by
    /// columns, or an index that picks rows or columns, as `T(:, [2 1])` does and `T(:, :, 1)` not.
    pub fn has_altering_target(&self) -> bool {
        let is_graphics = |it: &Token| it.text.starts_with("glm::") || it.is(GRAPHICS);
        match &self.target[..] {
            [_, index] if has(&index.inside, ":") || starts(&index.inside, "[]") => {
                let indices = split(&index.inside, ",");
                let whole = indices.iter().filter(|it| it.len() == 1 && starts(it, ":"));
                whole.count() < indices.len().min(2)
            }
            [start @ .., last] => last.is(OPERATORS) || deep(start).any(is_graphics),
            [] => false,
        }
    }
}

/// Adds the statements of this code to `all`, with those of its blocks.
pub fn cut<'a>(code: &[Token<'a>], all: &mut Vec<Statement<'a>>) {
    let mut statement = Vec::new();
    let mut rest = code;
    while let Some(token) = rest.split_off_first() {
        // A comma may also lead to the next key of a record, or the next variable.
        let leads_to_a_key = token.is(",")
            && matches!(skip(rest, "\n \" '"), [key, more @ ..]
                if key.is_word() && starts(skip(more, "\" '"), ": ="));
        if token.is("; \n") || (token.is(":") && (rest.is_empty() || starts(rest, "\n"))) {
            rest = skip(rest, "; \n");
            if goes_on(&statement, rest) {
                continue;
            }
        } else if !is_block(token) && !leads_to_a_key && !token.is("where") {
            statement.push(token.clone());
            continue;
        }
        all.extend((!statement.is_empty()).then(|| Statement::new(take(&mut statement))));
        cut(&token.inside, all);
    }
    all.extend((!statement.is_empty()).then(|| Statement::new(statement)));
}

/// Braces around code or a record. So are any brackets that start with those, or hold a function.
fn is_block(token: &Token) -> bool {
    let is_inner = |(at, it): (usize, &Token)| (at == 0 || has(&it.inside, ";")) && is_block(it);
    match token.text {
        "{}" => !token.is_list,
        _ => skip(&token.inside, "\n").iter().enumerate().any(is_inner),
    }
}

/// Whether the `next` line is a part of the statement.
fn goes_on(statement: &[Token], next: &[Token]) -> bool {
    let is_open = ends(statement, OPERATORS) || ends(statement, "= := <- <<- ( <<");
    let is_qualifier = |it: &Token| is_type(it) || it.is("static const constexpr extern");
    let is_only_a_type = !statement.is_empty() && statement.iter().all(is_qualifier);
    let follows_on = match next {
        [word, ..] if word.is_word() && is_only_a_type => true,
        [sign, operand, ..] if sign.is("+ - @") => !operand.gap.is_empty(),
        // A PDF puts the raised T of a transpose on a line of its own.
        [raised, more @ ..] if raised.is("T") => {
            until(more, "\n").is_empty() && !has(statement, "T")
        }
        [list, ..] if list.is_list => {
            let is_declared = list.is("{}") && is_declaration(statement);
            let mut lines = statement.chunk_by(|a, b| a.line == b.line);
            is_declared || lines.next_back().is_some_and(fault::is_factor)
        }
        [member, ..] if member.is_word() => member.text.starts_with('.'),
        _ => starts(next, OPERATORS) || starts(next, "^ .^ ' ’ ᵀ ⊤ )"),
    };
    is_open || follows_on
}

/// C++ needs no `=` after a declaration, and a macro has none.
fn is_declaration(code: &[Token]) -> bool {
    let is_typed = has(code, "[] < #define") || code.iter().any(|it| it.text.contains("::"));
    is_typed && code.len() >= 2 && !starts(code, "new []") && !has(code, "= := ( *")
}
