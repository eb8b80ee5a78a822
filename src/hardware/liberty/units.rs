//! The units of a library.

use super::syntax::{Attribute, LibertyGroup};
use crate::error::{Result, bad_input};
use crate::words::{self, pattern};

const PREFIXES: [(&str, f64); 6] = [
    ("", 1.0),
    ("m", 1e-3),
    ("u", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("f", 1e-15),
];
/// A unit's count is kept to this many parts, which rids it of the noise of a division.
const PARTS: f64 = 1e6;

const TIME: UnitKind = UnitKind {
    attribute: "time_unit",
    symbol: "s",
};
const VOLTAGE: UnitKind = UnitKind {
    attribute: "voltage_unit",
    symbol: "V",
};
const CAPACITANCE: UnitKind = UnitKind {
    attribute: "capacitive_load_unit",
    symbol: "f",
};
const LEAKAGE: UnitKind = UnitKind {
    attribute: "leakage_power_unit",
    symbol: "W",
};

/// The attributes that declare them.
pub const UNIT_ATTRIBUTES: [&str; 4] = [
    TIME.attribute,
    VOLTAGE.attribute,
    CAPACITANCE.attribute,
    LEAKAGE.attribute,
];

/// What a 1 in the library stands for.
pub struct LibraryUnits {
    pub seconds: f64,
    /// Liberty's unit of energy is that of capacitance times the square of that of voltage.
    pub joules: f64,
    /// A library that gives no leakage needs no unit for it.
    pub leakage_watts: Option<f64>,
}

impl LibraryUnits {
    /// It also respells each unit as the tools must have it, such as `(1, ff)` for `(1, fF)`.
    pub fn settle(library: &mut LibertyGroup) -> Result<Self> {
        // Liberty has defaults for these, and none for the others.
        library.set_if_missing(TIME.attribute, "1ns");
        library.set_if_missing(VOLTAGE.attribute, "1V");
        let mut needed = |kind: UnitKind| {
            kind.settle(library)?.ok_or_else(|| {
                let UnitKind { attribute, symbol } = kind;
                bad_input!("it has no `{attribute}`, such as (1, p{symbol})")
            })
        };
        let volts = needed(VOLTAGE)?;
        Ok(Self {
            seconds: needed(TIME)?,
            joules: needed(CAPACITANCE)? * volts * volts,
            leakage_watts: LEAKAGE.settle(library)?,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
struct UnitKind {
    attribute: &'static str,
    symbol: &'static str,
}

impl UnitKind {
    /// The size of a unit such as `"10ps"` or `(1, ff)`, in the SI unit.
    fn settle(self, library: &mut LibertyGroup) -> Result<Option<f64>> {
        let Some(text) = library.values(self.attribute).map(<[String]>::concat) else {
            return Ok(None);
        };
        let Some(size) = self.size_of(&text).filter(|&size| size > 0.0) else {
            return Err(bad_input!(
                "its `{}` is `{}`, and not a unit such as 1p{}",
                self.attribute,
                words::excerpt(&text),
                self.symbol
            ));
        };
        library.set(self.spelled(size));
        Ok(Some(size))
    }

    fn size_of(self, text: &str) -> Option<f64> {
        let text = text.to_lowercase();
        let multiple = text.trim().strip_suffix(&self.symbol.to_lowercase())?;
        let parts = pattern!(r"^(?<count>[0-9.]+)\s*(?<prefix>[a-z]?)$").captures(multiple)?;
        let (_, scale) = PREFIXES
            .iter()
            .find(|(name, _)| *name == &parts["prefix"])?;
        Some(parts["count"].parse::<f64>().ok()? * scale)
    }

    /// With the largest prefix of which it is 1 or more.
    fn spelled(self, size: f64) -> Attribute {
        // Capacitance is only ever in picofarads or femtofarads.
        let is_allowed = |prefix: &str| self != CAPACITANCE || matches!(prefix, "p" | "f");
        let mut count = 0.0;
        let mut unit = String::new();
        for (prefix, scale) in PREFIXES {
            if count < 1.0 && is_allowed(prefix) {
                count = (size / scale * PARTS).round() / PARTS;
                unit = format!("{prefix}{}", self.symbol);
            }
        }
        if self == CAPACITANCE {
            Attribute::list(self.attribute, vec![count.to_string(), unit])
        } else {
            Attribute::simple(self.attribute, &format!("{count}{unit}"))
        }
    }
}
