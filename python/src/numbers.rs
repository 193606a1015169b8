//! Between Python's numbers and the whole parts of a unit that a search counts.
//!
//! Costs are rounded up and estimates down, so a heuristic that is admissible or consistent stays so. A value within float
//! noise of a whole number of parts is taken for that number, so that 0.1 + 0.2 counts as 0.3.

use std::convert::Infallible;

use anystar::search::{Amount, Cost};
use pyo3::prelude::*;

/// The relative error that a float is taken to have. More forgives longer sums, and blurs large values sooner.
const NOISE: f64 = 1e-14;
/// Noise of more parts than this is not snapped away, since the errors of two values could then add up to a whole part.
const MOST_SNAPPED: f64 = 0.01;

/// The parts in a value that is 0 or more. `round` gets those of its fraction, and their noise.
fn parts(value: f64, unit: Cost, round: impl FnOnce(f64, f64) -> f64) -> Cost {
    // The whole units are kept apart, because a float cannot hold all the parts of a large value.
    let whole = (value as Cost).saturating_mul(unit);
    let (rest, noise) = ((value - (value as Cost) as f64) * unit as f64, value * unit as f64 * NOISE);
    if rest == 0.0 || whole == Cost::MAX {
        return whole;
    }
    let is_snapped = noise <= MOST_SNAPPED && (rest - rest.round()).abs() <= noise;
    whole.saturating_add_signed(if is_snapped { rest.round() } else { round(rest, noise) } as i64)
}

/// The parts of a cost.
pub(crate) fn at_least(value: f64, unit: Cost) -> Cost {
    parts(value, unit, |rest, _| rest.ceil())
}

/// The parts of an estimate. Where costs are whole, its fraction is just dropped.
pub(crate) fn at_most(value: f64, unit: Cost) -> Cost {
    if unit == 1 { value as Cost } else { parts(value, unit, |rest, noise| (rest - noise).floor()) }
}

/// A cost or a distance for Python: an `int` where it is whole, and `math.inf` where there is none.
#[derive(Clone, Copy)]
pub(crate) enum Number {
    Whole(Cost),
    Fraction(f64),
}

impl Number {
    pub(crate) fn whole(cost: Option<Cost>) -> Self {
        Self::of(cost, 1)
    }

    /// So many parts of a unit, as nearly as a float can say.
    pub(crate) fn of(parts: Option<Cost>, unit: Cost) -> Self {
        match parts {
            Some(parts) if parts % unit == 0 => Self::Whole(parts / unit),
            Some(parts) => Self::Fraction(Amount::new(parts, unit).value()),
            None => Self::Fraction(f64::INFINITY),
        }
    }

    /// The number that a result has for this amount, so that the two can be compared.
    pub(crate) fn reported(amount: Amount) -> Self {
        match Self::of(Some(amount.parts()), amount.unit()) {
            Self::Fraction(value) => Self::Fraction(serde_json::json!(amount).as_f64().unwrap_or(value)),
            whole @ Self::Whole(_) => whole,
        }
    }

    pub(crate) fn float(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Fraction(value) => value,
        }
    }
}

impl<'py> IntoPyObject<'py> for Number {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = Infallible;

    fn into_pyobject(self, py: Python<'py>) -> Result<Self::Output, Infallible> {
        Ok(match self {
            Self::Whole(whole) => whole.into_pyobject(py)?.into_any(),
            Self::Fraction(value) => value.into_pyobject(py)?.into_any(),
        })
    }
}
