//! What later statements do with a matrix. They may show it, apply it to data, or scale its rows.
//! They may not change it, nor make another matrix of it, since that one may be the transform that
//! is meant.

use super::statements::Statement;
use super::token::{OPERATORS, Token, deep, ends, has, names, opened, skip, split, starts};
use super::{MAX_FOUND, Sighting, fault, storage, wrapping};
use crate::error::Result;
use std::collections::HashSet;

/// Stands for the matrix in a statement, so that the rules need not know its name.
const MATRIX: &str = "§";
/// What asks only about a matrix's size.
const QUESTIONS: &str = "size sizeof len length numel rank det nrow ncol rownames colnames shape \
                         dtype ndim rows cols";
const IN_PLACE: &str = "! fill_diagonal shuffle swap memset memcpy copyto put normalise normalize";
const PRODUCTS: &str = "* .* @ %*% dot matmul";

pub fn check(found: &mut Sighting, statements: &[Statement]) -> Result<()> {
    // MATLAB and Julia keep a value that has no name in `ans`.
    let name = found.name.clone().unwrap_or("ans".to_owned());
    let mut aliases = vec![name.clone()];
    let mut diagonals = HashSet::new();
    let mut data = HashSet::from(["x", "X"]);
    for written in statements {
        if has(&written.tokens, "def function fn func void") {
            let parameters = written.tokens.iter().flat_map(|token| &token.inside);
            let words = parameters.filter(|it| it.is_word() && !it.is("self"));
            data.extend(words.map(|word| word.text));
        }
        let statement = Statement::new(marked(&written.tokens, &aliases));
        let (target, value) = (&statement.target, &statement.value);
        let is_scaled = match left_factor(value, found.star_is_product) {
            [factor] => diagonals.contains(factor.text),
            factor => is_positive_diagonal(factor),
        };
        for token in target {
            diagonals.remove(token.text);
        }
        // A session prints `T =` on a line above the entries.
        let line = written.tokens[0].line;
        let is_echo = value.iter().all(|it| it.line > line) && !names(value, MATRIX);
        let is_whole_target = target.iter().all(|it| it.is_word() || it.is(MATRIX));
        let action = if is_positive_diagonal(value) && !has(target, MATRIX) {
            diagonals.extend(target.last().filter(|_| is_whole_target).map(|it| it.text));
            continue;
        } else if written.tokens[0].offset <= found.end || is_echo {
            continue;
        } else if is_whole_target && (is_scaled || is_only_converted(value)) {
            aliases.extend(statement.name().filter(|_| aliases.len() < MAX_FOUND));
            let remark = format!("without the scaling of its rows on line {line}");
            found.remarks.extend(is_scaled.then_some(remark));
            continue;
        } else if changes_it(&statement) {
            format!("changes `{name}` after it is written")
        } else if computes_with_it(&statement) && !applies_it(value, &data) {
            format!("makes something else of `{name}`")
        } else {
            continue;
        };
        let complaint = format!(
            "{action}, and is not applied; paste the matrix that results, or remove this if the \
             transform is the matrix as it is written"
        );
        return Err(fault::about(&written.tokens, &complaint));
    }
    Ok(())
}

/// `T.sum` becomes the mark and an index. A question about the matrix's size gets no mark.
fn marked<'a>(code: &[Token<'a>], aliases: &[String]) -> Vec<Token<'a>> {
    let mut all: Vec<Token> = Vec::new();
    for token in code {
        // MATLAB's `D\T` looks like a command of LaTeX.
        let path = token.text.trim_start_matches('\\');
        let owns = |alias: &String| path == alias || path.starts_with(&format!("{alias}."));
        let is_asked = token.is("()") && all.last().is_some_and(|it| it.has_stem(QUESTIONS));
        if aliases.iter().any(|alias| alias == token.text) {
            all.push(token.with(MATRIX, Vec::new()));
        } else if aliases.iter().any(owns) && !token.has_stem(QUESTIONS) {
            let member = token.with("[]", vec![token.clone()]);
            all.extend([token.with(MATRIX, Vec::new()), Token { gap: "", ..member }]);
        } else if !is_asked {
            all.push(token.with(token.text, marked(&token.inside, aliases)));
        }
    }
    all
}

/// The `D` of `D * T`, `D @ T` or `np.dot(D, T)`, or nothing.
fn left_factor<'t, 'a>(value: &'t [Token<'a>], star_is_product: bool) -> &'t [Token<'a>] {
    let factors = match value {
        [call, arguments] if call.has_stem("dot matmul") => split(&arguments.inside, ","),
        _ => split(value, if star_is_product { "* @ %*%" } else { "@ %*%" }),
    };
    match factors[..] {
        [factor, [matrix]] if matrix.is(MATRIX) => factor,
        _ => &[],
    }
}

/// Whether this is `diag` of one list whose entries are sure to be above 0. As a factor on the left
/// it only sets the lengths of the rows, which no figure depends on.
fn is_positive_diagonal(value: &[Token]) -> bool {
    matches!(value, [call, list] if call.has_stem("diag diagm diagonal")
        && !has(&list.inside, ",") && is_positive(&list.inside))
}

fn is_positive(code: &[Token]) -> bool {
    code.iter().enumerate().all(|(at, token)| match token.text {
        _ if at > 0 && code[at - 1].has_stem("sqrt √ norm") => true,
        "()" | "[]" => is_positive(&token.inside),
        number if token.is_number() => number.parse().is_ok_and(|it: f64| it > 0.0),
        _ => token.has_stem(", ; \n * / .* ./ sqrt √ norm array c"),
    })
}

/// `T = double(T)`, `U = T` or `return T`.
fn is_only_converted(value: &[Token]) -> bool {
    let may_round = deep(value).any(|token| storage::range_of(token).is_some());
    let is_alone = |before: &[Token], after: &[Token]| wrapping::check(before, after).is_ok();
    !may_round && mentions(value, is_alone)
}

/// Whether the rule holds for the tokens before and after one of the first mentions of the matrix.
fn mentions(code: &[Token], rule: impl Fn(&[Token], &[Token]) -> bool) -> bool {
    let code = opened(code, &|token| token.is(MATRIX));
    let places = (0..code.len()).filter(|&at| code[at].is(MATRIX));
    let holds = |at: usize| rule(&code[..at], &code[at + 1..]);
    places.take(MAX_FOUND).any(holds)
}

/// An assignment to the matrix or to a part of it, or a call that works in place.
fn changes_it(statement: &Statement) -> bool {
    let is_in_place = |before: &[Token], after: &[Token]| match before {
        [.., call, open] if open.is("(") => call.has_stem(IN_PLACE),
        [.., _, key, equals] if equals.is("=") => key.is("out"),
        _ => ends(before, "del ++ --") || starts(skip(after, "[]"), "++ --"),
    };
    let is_assigned = has(&statement.target, MATRIX) && has(&statement.tokens, "= := <- <<-");
    let is_reshaped = starts(&statement.target, "dim") && names(&statement.target, MATRIX);
    is_assigned || is_reshaped || mentions(&statement.tokens, is_in_place)
}

/// To test it, to print it, or to name it in a sentence is not to compute with it.
fn computes_with_it(statement: &Statement) -> bool {
    let is_looked_at = match &statement.tokens[..] {
        all if has(all, "= := <- <<- return") => false,
        [first, ..] if first.has_stem("if elif for while assert cout") => true,
        [call, ..] if call.has_stem("t transpose inv flip flipud fliplr rot90") => false,
        [call, rest @ ..] => call.is_word() && starts(skip(rest, "!"), "()"),
        [] => true,
    };
    let is_operand = |before: &[Token], after: &[Token]| {
        let is_attached = |next: &Token| next.gap.is_empty() && next.is("() [] ' ᵀ");
        let is_operator = |it: &Token| it.is(OPERATORS) || it.is(r"^ .^ ** // % \ << >>");
        (ends(before, "( [ in") || (ends(before, ", \n") && has(before, "( [")))
            || before.last().is_some_and(is_operator)
            || after.first().is_some_and(is_operator)
            || skip(after, ".").first().is_some_and(is_attached)
    };
    !is_looked_at && mentions(&statement.value, is_operand)
}

/// Whether the value is a product of the matrix with data: `T*X*T'`, `T @ x`, or `T[i][j] * in[j]`.
fn applies_it(value: &[Token], data: &HashSet<&str>) -> bool {
    let is_other = |it: &Token| it.is_word() && !it.text.starts_with('.') && !it.has_stem(PRODUCTS);
    let applies = |before: &[Token], after: &[Token]| {
        let is_on_both_sides = matches!(split(after, MATRIX)[..], [between, _, ..]
            if between.iter().any(is_other) && !has(between, "+ - /"));
        let is_first = matches!(skip(after, "[]"), [a, _, b, ..] if a.is("*") && b.is("[]"));
        let is_second = matches!(before, [.., index, times] if index.is("[]") && times.is("*"));
        is_on_both_sides || (starts(after, "[]") && (is_first || is_second))
    };
    let is_data = |it: &Token| data.contains(it.text.split('.').next().unwrap_or_default());
    let is_with_data = deep(value).any(is_data) && !names(value, "/ ./");
    names(value, PRODUCTS) && (is_with_data || mentions(value, applies))
}
