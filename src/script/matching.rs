//! `matching(costs)`: the cheapest way to give each row a column of its own.

use rhai::{Array, Dynamic, Engine};

use super::finite_or_infinity;
use super::sandbox::{Answer, halted};
use crate::search::Budget;
use crate::sokoban::matching::cheapest_assignment;

const EXPECTED: &str = "`matching` takes rows of equal length, of numbers from 0 to 2^48 or INFINITY";

/// NaN for what is no number, which the matching refuses.
fn number(value: &Dynamic) -> f64 {
    value.as_int().map(|whole| whole as f64).or_else(|_| value.as_float()).unwrap_or(f64::NAN)
}

fn cheapest(rows: Array, budget: &Budget) -> Answer<Dynamic> {
    let rows: Vec<Array> =
        rows.into_iter().map(Dynamic::into_array).collect::<Result<_, _>>().map_err(|_| EXPECTED)?;
    let columns = rows.first().map_or(0, Vec::len);
    let _memory = budget.reserve((rows.len() + columns) * columns * size_of::<i64>()).map_err(halted)?;
    let costs: Vec<_> = rows.iter().map(|row| row.iter().map(number).collect()).collect();
    Ok(finite_or_infinity(cheapest_assignment(&costs).map_err(|_| EXPECTED)?))
}

pub(super) fn register(engine: &mut Engine, budget: &Budget) {
    let budget = budget.clone();
    engine.register_fn("matching", move |rows: Array| cheapest(rows, &budget));
}
