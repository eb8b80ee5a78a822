//! A value as a paper prints it, and whether a computed value is that one.

use crate::error::{Result, bad_input};
use crate::report::table::rounded;
use crate::report::{ColumnKind, Table};
use crate::transform::parse_entry;
use crate::words::{self, pattern};

const MAX_CHARACTERS: usize = 100;
/// A float has no digits much beyond this place, on either side of the point.
const MAX_PLACES: i32 = 300;
/// The share of a computed value that may be the noise of floating-point arithmetic.
const NOISE: f64 = 1e-12;

/// What was computed, as it goes in the scorecard, and whether it bears out what was published.
#[derive(Default)]
pub struct Finding {
    pub computed: String,
    pub holds: bool,
    /// It does not hold, but is within one unit of the last printed place.
    pub is_near: bool,
    /// What the table lacks for a verdict either way, such as a row that the claim covers.
    pub lack: Option<String>,
    /// Why it only may hold, if it does. A claim that fails in spite of this has failed.
    pub doubt: Option<String>,
    /// A sentence for the note, where the two values do not tell the whole.
    pub remark: Option<String>,
}

impl Finding {
    pub fn new(computed: String, holds: bool) -> Self {
        Self {
            computed,
            holds,
            ..Self::default()
        }
    }
}

#[derive(Clone, Copy)]
pub struct Decimal {
    pub value: f64,
    /// The place of the last printed digit: 4 for `0.0020`, and 8 for `8.66e-6`.
    pub places: i32,
}

impl Decimal {
    pub fn parse(text: &str) -> Result<Self> {
        let plain = text.trim().replace(['−', '–'], "-").to_lowercase();
        if ["inf", ".inf", "infinity", "∞"].contains(&plain.as_str()) {
            return Ok(Self {
                value: f64::INFINITY,
                places: 0,
            });
        }
        let shown = words::excerpt(text);
        let parts = pattern!(r"^[-+]?[0-9]*(?:\.([0-9]*))?(?:e([-+]?[0-9]+))?$").captures(&plain);
        let (Some(parts), Ok(value)) = (parts, plain.parse::<f64>()) else {
            let advice = "write it like 8.63 or 8.66e-6, with no unit and no commas";
            return Err(bad_input!("`{shown}` is not a number; {advice}").about(text));
        };

        let decimals = parts.get(1).map_or(0, |digits| digits.len() as i32);
        let exponent = parts.get(2).map_or("0", |digits| digits.as_str());
        let places = exponent
            .parse::<i16>()
            .map(|power| decimals - i32::from(power));
        let fits = plain.len() <= MAX_CHARACTERS && value.is_finite();
        match places {
            Ok(places) if fits && places.abs() <= MAX_PLACES => Ok(Self { value, places }),
            _ => Err(bad_input!(
                "`{shown}` is out of range: a number has at most {MAX_CHARACTERS} characters, and \
                 lies between 1e-{MAX_PLACES} and 1e{MAX_PLACES} in size"
            )
            .about(text)),
        }
    }

    /// It holds if it is `computed` rounded, or truncated towards zero. A tie may go either way.
    pub fn against(self, computed: f64) -> Finding {
        let shown = rounded(computed, self.places.max(0) as usize + 1);
        if !self.value.is_finite() || !computed.is_finite() {
            return Finding::new(shown, self.value == computed);
        }
        // How far ours lies beyond the printed value, away from zero, in units of the last place.
        let unit = 10f64.powi(-self.places);
        let beyond = (computed - self.value) / unit * self.value.signum();
        let noise = NOISE * self.value.abs().max(unit) / unit;

        let is_rounded = beyond.abs() <= 0.5 + noise;
        // What truncates to zero may have had either sign, unless a minus is printed.
        let is_plain_zero = self.value == 0.0 && self.value.is_sign_positive();
        let is_truncated = (beyond >= 0.0 || is_plain_zero) && beyond.abs() < 1.0 - noise;
        let holds = is_rounded || is_truncated;
        Finding {
            is_near: !holds && beyond.abs() <= 1.0 + noise,
            ..Finding::new(shown, holds)
        }
    }
}

/// A published value, read as its column demands.
pub enum Printed {
    Decimal(Decimal),
    /// A count, a word or a matrix, spelt as a table spells it. It must be the same exactly.
    Exact(String),
}

impl Printed {
    pub fn parse(text: &str, kind: ColumnKind) -> Result<Self> {
        match kind {
            ColumnKind::Decimal(_) => Decimal::parse(text).map(Self::Decimal),
            _ => spelling(text, kind).map(Self::Exact),
        }
    }

    /// `None` for an empty cell.
    pub fn against(&self, table: &Table, row: usize, column: usize) -> Option<Finding> {
        match self {
            Self::Decimal(decimal) => {
                let computed = table.number(row, column).filter(|value| !value.is_nan());
                Some(decimal.against(computed?))
            }
            Self::Exact(text) => {
                let computed = table.text(row, column)?;
                let spelt = spelling(&computed, table.columns[column].kind);
                Some(Finding::new(
                    computed,
                    spelt.is_ok_and(|ours| ours == *text),
                ))
            }
        }
    }
}

/// How a table spells this value in a column of this kind: `true` for `yes`, `0.9` for `0.90`.
pub fn spelling(text: &str, kind: ColumnKind) -> Result<String> {
    match kind {
        ColumnKind::Text | ColumnKind::Note => Ok(text.to_owned()),
        ColumnKind::Matrix => matrix(text).map_err(|error| error.about(text)),
        ColumnKind::Integer | ColumnKind::Decimal(_) => Ok(Decimal::parse(text)?.value.to_string()),
        ColumnKind::Flag => match text.to_lowercase().as_str() {
            "true" | "yes" => Ok(true.to_string()),
            "false" | "no" => Ok(false.to_string()),
            _ => Err(bad_input!("`{}` is not true or false", words::excerpt(text)).about(text)),
        },
    }
}

/// In one spelling, whether rows end in semicolons or line ends.
fn matrix(text: &str) -> Result<String> {
    let mut rows = Vec::new();
    for row in text.trim().trim_matches(['[', ']']).split([';', '\n']) {
        let entries = row.split_whitespace().map(matrix_entry);
        let entries = entries.collect::<Result<Vec<_>>>()?;
        if !entries.is_empty() {
            rows.push(words::join(entries, " "));
        }
    }
    Ok(format!("[{}]", rows.join("; ")))
}

/// An entry that is no plain number, such as `1/√8`, stays as it is written.
fn matrix_entry(text: &str) -> Result<String> {
    let text = text.trim_end_matches(',');
    match parse_entry(text) {
        Ok(entry) => Ok(entry.to_string()),
        Err(beyond_the_limits) if text.parse::<f64>().is_ok() => Err(beyond_the_limits.into()),
        Err(_) => Ok(text.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn a_decimal_matches_only_our_value_rounded_or_truncated() {
        // The printed value, values that it matches, and values that are only near.
        let cases: [(&str, &[f64], &[f64]); 13] = [
            ("8.7", &[8.65, 8.7, 8.75, 8.7999], &[8.63, 8.6499, 8.6, 8.8]),
            ("8.6", &[8.63, 8.65, 8.69], &[8.54]),
            ("91", &[90.5, 91.99], &[90.46, 92.0]),
            ("8.60", &[8.595, 8.609], &[8.61, 8.594]),
            ("100", &[99.5, 100.9], &[99.4]),
            ("-5.82", &[-5.815, -5.8299], &[-5.8149, -5.83]),
            ("−1.4", &[-1.4715], &[-1.32]),
            ("8.66E-6", &[8.655e-6, 8.669e-6], &[8.654e-6, 8.67e-6]),
            ("1.2e3", &[1150.0, 1299.0], &[1149.0, 1300.0]),
            ("0.00", &[0.009, -0.009], &[0.01, -0.01]),
            ("-0.00", &[-0.009], &[0.009]),
            // The nearest floats to 0.29 and 1.005 lie just below them.
            ("0.28", &[0.289_999], &[0.29]),
            ("1.01", &[1.005], &[1.004_999]),
        ];
        for (text, matching, near) in cases {
            let judge = |computed: f64| {
                let finding = Decimal::parse(text).unwrap().against(computed);
                (finding.holds, finding.is_near)
            };
            for &computed in matching {
                assert_eq!(judge(computed), (true, false), "{text}, {computed}");
            }
            for &computed in near {
                assert_eq!(judge(computed), (false, true), "{text}, {computed}");
            }
            for far in [4321.0, f64::INFINITY, f64::NAN] {
                assert_eq!(judge(far), (false, false), "{text}, {far}");
            }
        }
        assert!(Decimal::parse("∞").unwrap().against(f64::INFINITY).holds);
        assert!(!Decimal::parse("0.5").unwrap().against(-0.5).holds);
    }

    #[test]
    fn what_is_extreme_or_no_number_is_refused() {
        let refusal = |text: &str| Decimal::parse(text).err().expect(text).message;
        let long = format!("0.{}", "1".repeat(70_000));
        let extreme = ["1e-70000", "1e70000", "0e-999", "1e-2147483648", "1e400"];
        for text in extreme.into_iter().chain([long.as_str()]) {
            assert!(refusal(text).contains("out of range"), "{text}");
        }
        for text in ["", ".", "e5", "nan", "8,63", "8.63 dB", "1e"] {
            assert!(refusal(text).contains("is not a number"), "{text}");
        }
    }
}
