//! One entry of a matrix, read exactly: `-2`, `1/2`, `.5`, `5e-1`, `½`.

use super::EntryError;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

pub type Rational = num_rational::BigRational;

const MAX_CHARACTERS: usize = 100;
const MAX_EXPONENT: u32 = 40;
const MAX_MAGNITUDE: i64 = 1_000_000_000;
/// What typesetting leaves in place of a minus sign. The last is that of the Symbol font.
const DASHES: [char; 9] = ['−', '–', '‐', '‑', '‒', '—', '﹣', '－', '\u{f02d}'];

pub fn from_integer(whole: i64) -> Result<Rational, EntryError> {
    if whole.unsigned_abs() > MAX_MAGNITUDE.unsigned_abs() {
        return Err(too_large(whole.to_string()));
    }
    Ok(Rational::from_integer(whole.into()))
}

fn too_large(text: String) -> EntryError {
    let limit = MAX_MAGNITUDE;
    EntryError::TooLarge { text, limit }
}

pub fn parse(text: &str) -> Result<Rational, EntryError> {
    // Most entries are small whole numbers, which need none of the work below.
    if let Ok(whole) = text.parse::<i32>()
        && i64::from(whole).abs() <= MAX_MAGNITUDE
    {
        return Ok(Rational::from_integer(whole.into()));
    }

    let plain = text.trim().replace(DASHES, "-").replace('⁄', "/");
    let text = text.to_owned();
    if plain.len() > MAX_CHARACTERS || has_huge_exponent(&plain) {
        return Err(EntryError::TooLong {
            text,
            max_characters: MAX_CHARACTERS,
            max_exponent: MAX_EXPONENT,
        });
    }
    let Some(value) = signed(&plain) else {
        if is_complex(&plain) {
            return Err(EntryError::Complex { text });
        }
        return Err(EntryError::NotANumber { text });
    };
    if value.abs() > Rational::from_integer(MAX_MAGNITUDE.into()) {
        return Err(too_large(text));
    }
    Ok(value)
}

/// As in `1+2j`, `-i`, `0.5im` or `(1-j)/2`.
fn is_complex(text: &str) -> bool {
    crate::words::pattern!(r"^[-+0-9./(*]*([ijI]|im)[-+0-9./)*]*$").is_match(text)
}

fn has_huge_exponent(text: &str) -> bool {
    let Some((_, exponent)) = text.split_once(['e', 'E']) else {
        return false;
    };
    exponent
        .parse::<i128>()
        .is_ok_and(|exponent| exponent.unsigned_abs() > u128::from(MAX_EXPONENT))
}

fn signed(text: &str) -> Option<Rational> {
    let magnitude = match text.strip_prefix(['-', '+']).unwrap_or(text) {
        "½" => "1/2",
        "¼" => "1/4",
        "¾" => "3/4",
        "⅓" => "1/3",
        "⅔" => "2/3",
        "⅛" => "1/8",
        "⅜" => "3/8",
        "⅝" => "5/8",
        "⅞" => "7/8",
        other => other,
    };
    let value = match magnitude.split_once('/') {
        Some((top, bottom)) => {
            decimal(top)? / decimal(bottom).filter(|bottom| !bottom.is_zero())?
        }
        None => decimal(magnitude)?,
    };
    Some(if text.starts_with('-') { -value } else { value })
}

fn decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent: i32 = exponent.parse().ok()?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    if exponent.unsigned_abs() > MAX_EXPONENT || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let digits: BigInt = digits.parse().ok()?;
    let scale = Rational::from_integer(10.into()).pow(exponent - fraction.len() as i32);
    Some(scale * digits)
}
