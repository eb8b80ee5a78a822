//! What a declaration or a `dtype` says of a matrix: its size, and the numbers that it can hold.

use super::fault::{about, at};
use super::token::{Token, deep, has, opened, since, split, text_of};
use crate::error::{Result, bad_input};
use crate::transform::parse_entry;
use crate::words::{excerpt, pattern};
use num_bigint::BigInt;
use std::ops::Range;

pub fn is_float(token: &Token) -> bool {
    pattern!(r"^'?(float\d*_?|double|single|f(32|64|4|8)|[df]')'?$").is_match(&token.stem())
}

pub fn is_type(token: &Token) -> bool {
    is_float(token) || (!token.is_number() && range_of(token).is_some())
}

/// The whole numbers that a type, or a number's own suffix or width, can hold.
pub fn range_of(token: &Token) -> Option<Range<i64>> {
    // After the types come the suffixes, and then Verilog's `8'sd64`.
    let integer = pattern!(
        r"(?x) ^'?( [us]? (int(eger|c|_least|_fast)? | short | long | char | byte | bool) _? \d*
            (_t | array(of)?)? | (un)?signed | [ius](8|16|32|64|size) | [iu][124]?'
            | s?size_t | matrix[x\d]+i )'?$ | ^\d+ (_?[iu]\d+ | ul*)$ | ^(?<bits> \d\d?)'s?d"
    );
    let stem = token.stem();
    let found = integer.captures(&stem)?;
    let name = stem.trim_start_matches(|c: char| !c.is_alphabetic());
    let has_any = |parts: &str| parts.split(' ').any(|part| name.contains(part));
    let bits: u32 = match found.name("bits") {
        // `8'd200` has no sign bit, but may be negated.
        Some(bits) => bits.as_str().parse::<u32>().ok()? + u32::from(!name.starts_with('s')),
        None if has_any("bool") => return Some(0..2),
        None if has_any("16 short 2'") => 16,
        None if has_any("8 char byte 1'") => 8,
        None => 32,
    };
    Some(range(bits, !name.starts_with('u')))
}

fn range(bits: u32, is_signed: bool) -> Range<i64> {
    // Every entry within the limits fits in 32 bits.
    let count = 1 << bits.min(32);
    let least = if is_signed { -count / 2 } else { 0 };
    least..least + count
}

/// Refuses an entry that a type in this `code` would round or wrap.
pub fn check_type(code: &[Token], entry: &str, line: usize) -> Result<()> {
    let first_index = code.iter().find(|it| it.is("[]")).map(|it| it.offset);
    let range_in = |token: &Token| match &token.inside[..] {
        // Verilog's `[7:0]` is unsigned unless it says otherwise.
        [top, colon, _] if colon.is(":") && Some(token.offset) == first_index => {
            let top = top.text.parse::<u8>().ok().filter(|top| *top > 0)?;
            Some(range(u32::from(top) + 1, has(code, "signed int")))
        }
        _ if has(code, "unsigned") => range_of(token).map(|it| 0..it.end - it.start),
        _ => range_of(token).filter(|_| !token.is("long") || !has(code, "double")),
    };
    let is_lost = |range: Range<i64>| {
        let holds = |whole: &BigInt| i64::try_from(whole).is_ok_and(|it| range.contains(&it));
        parse_entry(entry).is_ok_and(|value| !value.is_integer() || !holds(value.numer()))
    };
    let Some(name) = deep(code).find(|token| range_in(token).is_some_and(is_lost)) else {
        return Ok(());
    };
    let name = excerpt(&text_of(std::slice::from_ref(name)));
    let error = bad_input!(
        "the type `{name}` cannot hold the entry {entry}, and would change it; give a type that \
         can, or write the entries that result"
    );
    Err(at(line, error))
}

/// Verilog and VHDL fill a range that counts down from its top. A range of bits precedes a name.
pub fn check_order(code: &[Token]) -> Result<()> {
    let down = pattern!(r"(?i)\[[^0\]:][^\]:]*: ?[01]\] ?(\[|$)|(array|: ?\w+) ?\([^)]*downto");
    let complaint = "has an index that counts down, so its first entry is the last; make the \
                     indices count up, and list the entries from index 0";
    (!down.is_match(&text_of(code))).ok_or_else(|| about(code, complaint))
}

/// The sizes in `[8][8]`, `[8 * 8]` or `[i16; N]`. One that is not given is `None`.
pub fn sizes(code: &[Token], value_of: impl Fn(&str) -> Option<usize>) -> Vec<Option<usize>> {
    let code = opened(code, &|token| token.is("[] {}"));
    let is_index = |token: &&Token| token.is("[]") && !has(&token.inside, ":");
    let indices = code.iter().filter(is_index);
    let sizes = indices.flat_map(|index| split(since(&index.inside, ";"), "* ,"));
    let value = |size: String| size.parse().ok().or_else(|| value_of(&size));
    sizes.take(8).map(text_of).map(value).collect()
}
