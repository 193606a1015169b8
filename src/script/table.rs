//! `table()`: values by key, for what a script works out once or remembers.
//!
//! Rhai measures an array or a map again at each change. A table takes its memory from the budget instead.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use rhai::{Dynamic, Engine};

use super::lock;
use super::sandbox::{Answer, halted};
use crate::grid::Point;
use crate::search::{Budget, Reservation};

/// A slot with its share of the empty ones, while the table doubles, and a key's allocation.
const ENTRY_BYTES: usize = 176;

struct Entries {
    values: HashMap<Vec<i64>, Dynamic, ahash::RandomState>,
    bytes: usize,
    memory: Reservation,
}

#[derive(Clone)]
struct Table(Arc<Mutex<Entries>>);

/// Appends `key` as numbers, each part after a mark of its type so that no two keys are spelled alike.
fn spell(key: &Dynamic, words: &mut Vec<i64>) -> Answer<()> {
    if let Ok(number) = key.as_int() {
        words.extend([-1, number]);
    } else if let Some(point) = key.read_lock::<Point>() {
        words.push((point.y << 16 | point.x) as i64);
    } else if let Ok(parts) = key.as_array_ref() {
        words.push(-2 - parts.len() as i64);
        parts.iter().try_for_each(|part| spell(part, words))?;
    } else {
        return Err("a table's key must be a whole number, a point, or an array of those".into());
    }
    Ok(())
}

fn words(key: &Dynamic) -> Answer<Vec<i64>> {
    let mut words = Vec::new();
    spell(key, &mut words).map(|()| words)
}

impl Table {
    fn get(&self, key: &Dynamic) -> Answer<Dynamic> {
        Ok(lock(&self.0).values.get(&words(key)?).cloned().unwrap_or_default())
    }

    fn set(&self, key: &Dynamic, value: Dynamic) -> Answer<()> {
        if !(value.is_int() || value.is_float() || value.is_bool()) {
            return Err("a table holds numbers, `true` and `false`".into());
        }
        let (key, Entries { values, bytes, memory }) = (words(key)?, &mut *lock(&self.0));
        if !values.contains_key(&key) {
            *bytes += ENTRY_BYTES + key.capacity() * size_of::<i64>();
            memory.cover(*bytes).map_err(halted)?;
        }
        values.insert(key, value);
        Ok(())
    }
}

pub(super) fn register(engine: &mut Engine, budget: &Budget) {
    let budget = budget.clone();
    let new = move || {
        let values = HashMap::with_hasher(ahash::RandomState::with_seeds(1, 2, 3, 4));
        Table(Arc::new(Mutex::new(Entries { values, bytes: 0, memory: budget.empty_reservation() })))
    };
    engine
        .register_type_with_name::<Table>("table")
        .register_fn("table", new)
        .register_fn("get", |table: &mut Table, key: Dynamic| table.get(&key))
        .register_fn("set", |table: &mut Table, key: Dynamic, value: Dynamic| table.set(&key, value));
}
