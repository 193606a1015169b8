//! Costs that are not whole numbers.
//!
//! A search adds and compares whole numbers, so that no rounding can spoil a proof. A puzzle with fractional costs counts
//! them in small parts, and its [`unit`](crate::search::Puzzle::unit) says how many parts make 1.

use std::fmt;

use super::Cost;

/// A cost as users see it: so many parts of a unit. It prints and serialises as a plain number.
///
/// ```
/// use anystar::search::Amount;
///
/// assert_eq!(Amount::new(1500, 1000).to_string(), "1.5");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Amount {
    parts: Cost,
    unit: Cost,
}

/// The decimal places in text and in JSON. Both leave out the noise of a rounded square root.
const PLACES_IN_TEXT: usize = 5;
const PLACES_IN_JSON: i32 = 9;

impl Amount {
    /// So many `parts`, of which `unit` make 1.
    pub const fn new(parts: Cost, unit: Cost) -> Self {
        Self { parts, unit }
    }

    /// The whole number that a search works with.
    pub const fn parts(self) -> Cost {
        self.parts
    }

    /// How many parts make 1.
    pub const fn unit(self) -> Cost {
        self.unit
    }

    /// The nearest float.
    pub fn value(self) -> f64 {
        self.parts as f64 / self.unit as f64
    }

    /// The parts in `value`, rounded down, which keeps an estimate admissible.
    pub fn at_most(value: f64, unit: Cost) -> Self {
        Self::new((value * unit as f64) as Cost, unit)
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.unit == 1 {
            return self.parts.fmt(formatter);
        }
        formatter
            .pad(format!("{:.PLACES_IN_TEXT$}", self.value()).trim_end_matches('0').trim_end_matches('.'))
    }
}

impl serde::Serialize for Amount {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.parts.is_multiple_of(self.unit) {
            return serializer.serialize_u64(self.parts / self.unit);
        }
        let shift = 10_f64.powi(PLACES_IN_JSON);
        serializer.serialize_f64((self.value() * shift).round() / shift)
    }
}
