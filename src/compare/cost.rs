//! A cost or a bound as events give it: a whole number, which stays exact, or a fraction, as on grids.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Deserializer};

use crate::report::figures::count;

/// Fractions that are this close are equal. Events round to eight decimals, so less would take rounding for a
/// difference, and much more would hide real ones between long paths.
const ROUNDING: f64 = 1e-7;
/// Up to here, a float holds every whole number.
const LARGEST_EXACT_FLOAT: f64 = (1_u64 << 53) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cost {
    Whole(u64),
    Fraction(f64),
}

impl Cost {
    /// No plan costs more.
    pub(super) const MAX: Self = Self::Whole(u64::MAX);

    pub(super) fn as_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Fraction(fraction) => fraction,
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Whole(one), Self::Whole(other)) => Self::Whole(one.saturating_add(other)),
            _ => Self::Fraction(self.as_f64() + other.as_f64()),
        }
    }

    pub(super) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// By how much it exceeds `best`, as a part of itself; 0 if it does not.
    pub(super) fn gap_to(self, best: Self) -> f64 {
        match (self, best) {
            _ if self <= best => 0.0,
            (Self::Whole(cost), Self::Whole(best)) => (cost - best) as f64 / cost as f64,
            _ => (self.as_f64() - best.as_f64()) / self.as_f64(),
        }
    }

    /// As a table shows it: `1,234` or `1,234.568`.
    pub(super) fn grouped(self) -> String {
        match self {
            Self::Whole(whole) => count(whole),
            Self::Fraction(fraction) => with_decimals(fraction, 3),
        }
    }
}

/// A number that is not negative, with commas between its thousands.
pub(super) fn with_decimals(number: f64, decimals: usize) -> String {
    let plain = format!("{number:.decimals$}");
    let (whole, rest) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
    whole.parse().map_or(plain.clone(), |whole| count(whole) + rest)
}

impl From<u64> for Cost {
    fn from(whole: u64) -> Self {
        Self::Whole(whole)
    }
}

impl PartialOrd for Cost {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Whole(one), Self::Whole(other)) => Some(one.cmp(other)),
            _ if (self.as_f64() - other.as_f64()).abs() <= ROUNDING => Some(Ordering::Equal),
            _ => self.as_f64().partial_cmp(&other.as_f64()),
        }
    }
}

impl PartialEq for Cost {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

/// With all the digits that the event had.
impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(whole) => whole.fmt(formatter),
            Self::Fraction(fraction) => fraction.fmt(formatter),
        }
    }
}

impl<'de> Deserialize<'de> for Cost {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = serde_json::Number::deserialize(deserializer)?;
        match (number.as_u64(), number.as_f64()) {
            (Some(whole), _) => Ok(Self::Whole(whole)),
            (_, Some(float @ 0.0..LARGEST_EXACT_FLOAT)) if float.fract() == 0.0 => {
                Ok(Self::Whole(float as u64))
            }
            (_, Some(float @ 0.0..)) => Ok(Self::Fraction(float)),
            _ => Err(serde::de::Error::custom("a cost cannot be negative")),
        }
    }
}
