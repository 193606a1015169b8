//! Sokoban, also with weighted stones, storage restrictions and spare goals.
//!
//! A [`Level`] is what a file describes. [`Sokoban`] is that level ready for a search: its squares are
//! numbered so that sets of them are a few machine words, and alike stones are interchangeable.

// Each folder imports only from those before it: bitboard, model, matching, analysis, deadlocks, pruning,
// feature_space, packing, strategies.
pub(crate) mod analysis;
pub(crate) mod bitboard;
mod deadlocks;
mod diagnosis;
mod feature_space;
pub(crate) mod matching;
pub(crate) mod model;
pub(crate) mod packing;
pub(crate) mod prices;
mod pruning;
mod strategies;

pub(crate) use diagnosis::diagnose;
pub use model::{Level, Move, Position, Sokoban, Stone};

use crate::search::Plugin;

pub(crate) fn plugins() -> Vec<Plugin<Sokoban>> {
    strategies::plugins().into_iter().chain(deadlocks::plugins()).chain(pruning::plugins()).collect()
}
