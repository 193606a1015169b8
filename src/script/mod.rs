//! Heuristics and orders written in Rhai, which run without a rebuild.
//!
//! A script's top level runs once, before the search; its variables are then visible in its functions.
//! `sandbox` runs the file within the budget and the `stack`. A file for each puzzle shows it the `level` and the
//! `state`, and `geometry`, `matching` and `table` are its tools. `docs/workshop.md` is the reference for all of them.

mod geometry;
mod heuristic;
mod matching;
mod maze;
mod order;
mod rush_hour;
mod sandbox;
mod sokoban;
mod stack;
mod table;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rhai::{Dynamic, Engine, Map};

pub(crate) use heuristic::plugin as heuristic;
pub(crate) use order::plugin as order;

use crate::search::{Budget, Opt, OptKind, Puzzle};

const PATH: Opt = Opt::new("path", OptKind::Text, "the script's file");

/// A puzzle that scripts can look at.
pub(crate) trait Scripted: Puzzle {
    /// Gives `engine` the puzzle's own types and functions, and returns the fields of `level`.
    fn introduce(self: &Arc<Self>, engine: &mut Engine, budget: &Budget) -> Map;

    /// The fields of `state`.
    fn show(&self, state: &Self::State) -> Map;
}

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

/// Rhai and other languages ask for locks, though none guards anything that a panic could leave half done.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
