//! The units in which a rate may be given.

use crate::words::pattern;
use regex::Captures;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum RateQuantity {
    PerSecond,
    PerPixel,
    Size,
    /// A file's kilobyte may be 1000 bytes or 1024, so it converts to nothing else.
    RoughSize,
}

#[derive(Clone, PartialEq)]
pub struct Unit {
    /// In one spelling, such as `kbps`.
    pub name: String,
    pub quantity: RateQuantity,
    /// How many bits it is.
    scale: f64,
}

impl Unit {
    /// The last unit in a text, and where it stands.
    pub fn within(text: &str) -> Option<(Self, Range<usize>)> {
        let spelling = pattern!(
            r"(?xi) \b ( (?<prefix> kilo | mega | [km]i | [kmg] ) \ ? )? (?<of> bits? | bytes? | b )
            ( ( \ ?/\ ? | \ ?per\ ? | p | \  ) (?<per> s | sec | second | p | px | pel | pixel ) )? \b"
        );
        let read = |found: Captures| Some((Self::spelt(&found)?, found.get_match().range()));
        spelling.captures_iter(text).filter_map(read).last()
    }

    /// The unit that is the whole of a text.
    pub fn named(text: &str) -> Option<Self> {
        let (unit, place) = Self::within(text)?;
        (place.len() == text.len()).then_some(unit)
    }

    fn spelt(found: &Captures) -> Option<Self> {
        let part = |name| found.name(name).map_or("", |part| part.as_str());
        let (prefix, scale) = match part("prefix").to_lowercase().as_str() {
            "k" | "kilo" => ("k", 1e3),
            "m" | "mega" => ("M", 1e6),
            "g" => ("G", 1e9),
            "ki" => ("Ki", 1024.0),
            "mi" => ("Mi", 1024.0 * 1024.0),
            _ => ("", 1.0),
        };
        let (of, per) = (part("of").to_lowercase(), part("per").to_lowercase());
        // Case matters only in the `B` of bytes, and not there if all is in capitals, as in `KBPS`.
        let is_bytes = of.starts_with("by") || part("of") == "B" && part("per") == per;
        let (base, quantity) = match (prefix, of.as_str(), is_bytes) {
            (.., true) if per.starts_with('s') => ("B/s", RateQuantity::PerSecond),
            _ if per.starts_with('s') => ("bps", RateQuantity::PerSecond),
            (_, "b" | "bit" | "bits", _) if !per.is_empty() => ("bpp", RateQuantity::PerPixel),
            (_, "b", false) | ("", "b" | "bit", _) => return None,
            ("", _, true) => ("bytes", RateQuantity::Size),
            (.., true) => ("bytes", RateQuantity::RoughSize),
            (.., false) => ("bits", RateQuantity::Size),
        };
        Some(Self {
            name: format!("{prefix}{base}"),
            quantity,
            scale: scale * if is_bytes && base != "bpp" { 8.0 } else { 1.0 },
        })
    }

    /// How many of `other` one of these is, if they measure the same.
    pub fn over(&self, other: &Self) -> Option<f64> {
        let converts = self.quantity == other.quantity && self.quantity != RateQuantity::RoughSize;
        (converts || self == other).then_some(self.scale / other.scale)
    }
}
