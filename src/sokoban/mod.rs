//! Sokoban, also with weighted stones, storage restrictions and spare goals.
//!
//! A [`Level`] is what a file describes. [`Sokoban`] is that level ready for a search: its squares are
//! numbered so that sets of them are a few machine words, and alike stones are interchangeable.
//!
//! To write a heuristic, start at the [`toolkit`].

// Each folder imports only from those before it: bitboard, model, matching, analysis, deadlocks, pruning,
// feature_space, packing, toolkit, strategies.
mod analysis;
mod bitboard;
pub(crate) mod certificate;
mod deadlocks;
mod diagnosis;
mod feature_space;
pub(crate) mod matching;
pub(crate) mod model;
mod packing;
mod pictures;
mod prices;
mod pruning;
mod registration;
mod strategies;
pub mod toolkit;

pub(crate) use diagnosis::diagnose;
pub use model::{Level, Move, Position, Sokoban, Stone};

use crate::search::Plugin;

pub(crate) fn plugins() -> Vec<Plugin<Sokoban>> {
    strategies::plugins().into_iter().chain(deadlocks::plugins()).chain(pruning::plugins()).collect()
}
