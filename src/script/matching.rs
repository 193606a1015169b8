//! `matching(costs)`: the cheapest way to give each row a column of its own.

use rhai::{Array, Dynamic, Engine};

use super::finite_or_infinity;
use super::sandbox::{Answer, halted};
use crate::search::Budget;
use crate::sokoban::matching::{BARRED, Matching};

/// Sums of such costs stay far below the price of a barred pair.
const HIGHEST_COST: i64 = 1 << 48;
const EXPECTED: &str = "`matching` takes rows of equal length, of numbers from 0 to 2^48 or INFINITY";

fn cost(value: &Dynamic) -> Answer<i64> {
    match (value.as_int(), value.as_float()) {
        (Ok(cost @ 0..=HIGHEST_COST), _) => Ok(cost),
        (_, Ok(f64::INFINITY)) => Ok(BARRED),
        (_, Ok(cost @ 0.0..)) if cost <= HIGHEST_COST as f64 => Ok(cost as i64),
        _ => Err(EXPECTED.into()),
    }
}

fn cheapest(rows: Array, budget: &Budget) -> Answer<Dynamic> {
    let rows: Vec<Array> =
        rows.into_iter().map(Dynamic::into_array).collect::<Result<_, _>>().map_err(|_| EXPECTED)?;
    let columns = rows.first().map_or(0, Vec::len);
    if rows.iter().any(|row| row.len() != columns) {
        return Err(EXPECTED.into());
    } else if rows.len() > columns {
        return Ok(finite_or_infinity(None));
    }
    let _memory = budget.reserve(columns * columns * size_of::<i64>()).map_err(halted)?;
    let mut matching = Matching::new(columns);
    for (index, row) in rows.iter().enumerate() {
        for (entry, value) in matching.change_row(index).iter_mut().zip(row) {
            *entry = cost(value)?;
        }
    }
    Ok(finite_or_infinity(matching.solve()))
}

pub(super) fn register(engine: &mut Engine, budget: &Budget) {
    let budget = budget.clone();
    engine.register_fn("matching", move |rows: Array| cheapest(rows, &budget));
}
