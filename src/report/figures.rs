//! Numbers as people read them.

use std::time::Duration;

use crate::config::units::megabytes;
use crate::search::{Cost, Tally};

/// `1,234,567`.
pub(crate) fn count(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// `1 move`, `2 moves`.
pub(crate) fn counted(number: u64, one: &str, many: &str) -> String {
    format!("{} {}", count(number), if number == 1 { one } else { many })
}

pub(crate) fn time(elapsed: Duration) -> String {
    match elapsed.as_secs_f64() {
        seconds @ ..1.0 => format!("{:.1} ms", seconds * 1e3),
        seconds => format!("{seconds:.2} s"),
    }
}

pub(crate) fn memory(bytes: usize) -> String {
    match megabytes(bytes) {
        size @ ..1024.0 => format!("{size:.1} MB"),
        size => format!("{:.2} GB", size / 1024.0),
    }
}

/// The most that a plan can exceed the optimum by, as a share of its cost. Only a proof gives `0.0%`.
pub(crate) fn gap(cost: Cost, bound: Cost) -> String {
    let permille = (u128::from(cost.saturating_sub(bound)) * 1000).div_ceil(u128::from(cost.max(1)));
    format!("{}.{}%", permille / 10, permille % 10)
}

/// `24 moves, 10 pushes, weight 405`.
pub(crate) fn tally(tally: Tally) -> String {
    let parts = [
        Some(counted(tally.moves, "move", "moves")),
        tally.pushes.map(|pushes| counted(pushes, "push", "pushes")),
        tally.steps.map(|steps| counted(steps, "step", "steps")),
        (tally.weight > 0).then(|| format!("weight {}", count(tally.weight))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
