//! A matching over a table of numbers that a user's own heuristic hands in.

use super::{BARRED, Matching};
use crate::search::Cost;

/// Sums of such costs stay far below the price of a barred pair.
const HIGHEST_COST: f64 = (1_u64 << 48) as f64;

/// The rows differ in length, or a number is neither from 0 to 2^48 nor infinite.
pub(crate) struct BadTable;

/// The least total that gives each row a column of its own; `None` if there is no way. Infinity bars a pair, and a
/// fraction is rounded down.
pub(crate) fn cheapest_assignment(rows: &[Vec<f64>]) -> Result<Option<Cost>, BadTable> {
    let columns = rows.first().map_or(0, Vec::len);
    let is_good = |cost: &f64| (0.0..=HIGHEST_COST).contains(cost) || *cost == f64::INFINITY;
    if rows.iter().any(|row| row.len() != columns) {
        return Err(BadTable);
    } else if rows.len() > columns {
        return Ok(None);
    } else if !rows.iter().flatten().all(is_good) {
        return Err(BadTable);
    }
    let mut matching = Matching::new(columns);
    for (index, row) in rows.iter().enumerate() {
        for (entry, &cost) in matching.change_row(index).iter_mut().zip(row) {
            *entry = if cost.is_finite() { cost as i64 } else { BARRED };
        }
    }
    Ok(matching.solve())
}
