//! Heuristics and orders written in Rhai, which run without a rebuild.
//!
//! A script's top level runs once, before the search; its variables are then visible in its functions.
//! `sandbox` runs the file within the budget and the `stack`. The `view` shows it the `level` and the
//! `state`, and `geometry`, `matching` and `table` are its tools. `docs/workshop.md` is the reference for all of them.

mod geometry;
mod heuristic;
mod matching;
mod order;
mod sandbox;
mod stack;
mod table;
mod view;

use std::sync::{Mutex, MutexGuard, PoisonError};

use rhai::{Dynamic, Map};

pub(crate) use heuristic::plugin as heuristic;
pub(crate) use order::plugin as order;

use crate::search::{Opt, OptKind};

const PATH: Opt = Opt::new("path", OptKind::Text, "the script's file");

fn fields<const N: usize>(fields: [(&str, Dynamic); N]) -> Map {
    fields.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

fn array<T: Clone + Send + Sync + 'static>(items: impl IntoIterator<Item = T>) -> Dynamic {
    Dynamic::from_array(items.into_iter().map(Dynamic::from).collect())
}

/// A whole number, or `INFINITY` for none. Unlike a large integer, that survives sums and products.
fn finite_or_infinity(value: Option<u64>) -> Dynamic {
    value.map_or(Dynamic::from_float(f64::INFINITY), |value| {
        Dynamic::from_int(value.min(i64::MAX as u64) as i64)
    })
}

/// Rhai asks for locks, though none guards anything that a panic could leave half done.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
