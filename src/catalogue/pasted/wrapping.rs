//! The code on either side of a matrix. It may build, convert or show it, and no more.

use super::lists::makes_a_list;
use super::token::{Token, ends, starts, until};
use super::{fault, storage};
use crate::error::Result;

/// How the names of the calls end that only build, convert or show a matrix.
const BUILDERS: &str = "array array2d arr2 matrix matrixform mat mat_ tensor dataframe constant \
                        variable parameter rbind vstack";
/// The arguments of such a call that leave the values alone.
const ARGUMENTS: &str =
    "dtype device requires_grad name order copy columns index dimnames shape nrow ncol byrow";
const CONVERSIONS: &str = ".astype .to .type .float .double .int .long .cuda .cpu .copy .clone \
                           .tolist .numpy .finished as";

pub fn check(before: &[Token], after: &[Token]) -> Result<()> {
    if !(0..before.len()).all(|at| is_harmless(&before[..at], &before[at], &before[at + 1..])) {
        return Err(fault::beside(before));
    }
    let mut rest = after;
    while let [first, more @ ..] = rest {
        let is_size = first.is_number() && ends(before, "c");
        rest = match more {
            [_, more @ ..] if first.is(CONVERSIONS) => more,
            [equals, ..] if first.is(ARGUMENTS) && equals.is("=") => {
                &more[until(more, ", )").len()..]
            }
            _ if first.is(") ] } , . ` $ \n") || is_size || storage::is_type(first) => more,
            [] if fault::is_equation_number(first) => more,
            _ => return Err(fault::beside(rest)),
        };
    }
    Ok(())
}

fn is_harmless(before: &[Token], token: &Token, after: &[Token]) -> bool {
    let stem = token.stem();
    let is_builder = BUILDERS.split(' ').any(|name| stem.ends_with(name))
        && !["transpos", "inv"].iter().any(|word| stem.contains(word));
    let is_before_a_word = after.first().is_some_and(Token::is_word);
    match token.text {
        // The sizes of a type, as in `new int[3][3]`, `[3][3]int` and `Mat_<int>(3, 3)`.
        "[]" => starts(before, "new") || starts(after, "[]") || is_before_a_word,
        "()" => ends(before, ">") || starts(after, "<<"),
        "@" => before.is_empty(),
        "=" => ends(before, "data object value"),
        "data" | "object" | "value" => starts(after, "="),
        _ if token.is("( [ { \n ` $ < > << new sym print disp SA") => true,
        _ if token.is_word() && ends(before, "new [] <") => true,
        _ => is_builder || storage::is_type(token) || makes_a_list(token),
    }
}
