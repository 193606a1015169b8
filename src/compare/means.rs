//! The cells of a table that sum up several seeds: one figure where they agree, and else a mean with its margin.

use std::time::Duration;

use super::Cost;
use super::cost::with_decimals;
use super::interval::Interval;
use crate::report::figures;

pub(super) const NOTHING: &str = "-";
/// From here on, a mean is shown without decimals.
const LARGE: f64 = 1000.0;

/// Costs or counts, one for each seed that has any.
pub(super) fn amount(values: impl Iterator<Item = Cost>) -> String {
    let values: Vec<_> = values.collect();
    let Some(first) = values.first() else { return NOTHING.to_owned() };
    if values.iter().all(|value| value == first) {
        return first.grouped();
    }
    let Interval { mean, margin } =
        Interval::of(&values.iter().map(|value| value.as_f64()).collect::<Vec<_>>());
    let decimals = usize::from(mean < LARGE);
    format!("{} ± {}", with_decimals(mean, decimals), with_decimals(margin, decimals))
}

/// Times in seconds, one for each seed that has any.
pub(super) fn times(values: impl Iterator<Item = f64>) -> String {
    let values: Vec<_> = values.collect();
    if values.is_empty() { NOTHING.to_owned() } else { with_margin(Interval::of(&values), time) }
}

pub(super) fn with_margin(interval: Interval, show: fn(f64) -> String) -> String {
    if interval.margin > 0.0 {
        format!("{} ± {}", show(interval.mean), show(interval.margin))
    } else {
        show(interval.mean)
    }
}

pub(crate) fn time(seconds: f64) -> String {
    Duration::try_from_secs_f64(seconds).map_or(NOTHING.to_owned(), figures::time)
}

/// Rounded up, so that only the best costs show as no gap.
pub(super) fn percent(gap: f64) -> String {
    format!("{:.2}%", (gap * 1e4).ceil() / 100.0)
}

pub(super) fn memory(megabytes: f64) -> String {
    figures::memory((megabytes * f64::from(1 << 20)) as usize)
}
