//! What a column of a table is called, and what it holds.

use super::Cell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ColumnKind {
    Text,
    Integer,
    /// Shown with this many places.
    Decimal(usize),
    Flag,
    /// Text such as `[1 1; 1 -1]`.
    Matrix,
    /// For readers, it goes under the table.
    Note,
}

impl ColumnKind {
    pub(super) fn holds(self, cell: &Cell) -> bool {
        match cell {
            Cell::Blank | Cell::Gap(_) => true,
            Cell::Text(_) | Cell::Labelled(..) => {
                matches!(self, Self::Text | Self::Matrix | Self::Note)
            }
            Cell::Number(number) if self == Self::Integer => number.fract() == 0.0,
            Cell::Number(_) => matches!(self, Self::Decimal(_)),
            Cell::Flag(_) => self == Self::Flag,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Better {
    Lower,
    Higher,
}

impl Better {
    /// The higher the better.
    pub fn score(self, value: f64) -> f64 {
        if self == Self::Higher { value } else { -value }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// For programs. These are part of the interface.
    pub name: &'static str,
    /// For readers, without the unit.
    pub heading: &'static str,
    pub unit: Option<&'static str>,
    pub kind: ColumnKind,
    /// Whether it helps to tell the rows apart.
    pub key: bool,
    pub better: Option<Better>,
    /// Whether the terminal's and the typeset tables have it. CSV and JSON have every column.
    pub is_shown: bool,
    /// Whether the table has it at all.
    pub(super) is_present: bool,
}

impl Column {
    pub const NOTE: Self = Self::new("note", "Note", ColumnKind::Note);

    pub const fn new(name: &'static str, heading: &'static str, kind: ColumnKind) -> Self {
        Self {
            name,
            heading,
            unit: None,
            kind,
            key: false,
            better: None,
            is_shown: true,
            is_present: true,
        }
    }

    pub const fn text(name: &'static str, heading: &'static str) -> Self {
        Self::new(name, heading, ColumnKind::Text)
    }

    pub const fn integer(name: &'static str, heading: &'static str) -> Self {
        Self::new(name, heading, ColumnKind::Integer)
    }

    pub const fn decimal(name: &'static str, heading: &'static str, places: usize) -> Self {
        Self::new(name, heading, ColumnKind::Decimal(places))
    }

    pub const fn flag(name: &'static str, heading: &'static str) -> Self {
        Self::new(name, heading, ColumnKind::Flag)
    }

    pub const fn matrix(name: &'static str, heading: &'static str) -> Self {
        Self::new(name, heading, ColumnKind::Matrix)
    }

    pub const fn unit(self, unit: &'static str) -> Self {
        Self {
            unit: Some(unit),
            ..self
        }
    }

    /// The same numbers, shown with this many decimal places.
    pub const fn places(self, places: usize) -> Self {
        Self {
            kind: ColumnKind::Decimal(places),
            ..self
        }
    }

    pub const fn key(self) -> Self {
        Self { key: true, ..self }
    }

    /// Lower values are better.
    pub const fn lower(self) -> Self {
        Self {
            better: Some(Better::Lower),
            ..self
        }
    }

    /// Higher values are better.
    pub const fn higher(self) -> Self {
        Self {
            better: Some(Better::Higher),
            ..self
        }
    }

    /// No value is marked as the best, or can win a claim.
    pub const fn unranked(self) -> Self {
        Self {
            better: None,
            ..self
        }
    }

    pub const fn shown_if(self, is_shown: bool) -> Self {
        Self { is_shown, ..self }
    }

    /// For a column that only some uses of a step call for. Other reports stay as they were, so
    /// `dctlab diff` finds nothing new in them.
    pub const fn only_if(self, is_present: bool) -> Self {
        Self { is_present, ..self }
    }

    /// Only CSV and JSON have it.
    pub const fn hidden(self) -> Self {
        self.shown_if(false)
    }

    /// The heading with its unit: `PSNR (dB)`.
    pub fn title(&self) -> String {
        match self.unit {
            Some(unit) => format!("{} ({unit})", self.heading),
            None => self.heading.to_owned(),
        }
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, ColumnKind::Integer | ColumnKind::Decimal(_))
    }
}
