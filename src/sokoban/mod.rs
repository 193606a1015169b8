//! Sokoban, also with weighted stones, storage restrictions and spare goals.
//!
//! A [`Level`] is what a file describes. [`Sokoban`] is that level ready for a search: its squares are
//! numbered so that sets of them are a few machine words, and alike stones are interchangeable.

pub(crate) mod analysis;
mod assignment;
mod auto;
mod bidirectional;
mod bits;
mod board;
mod clearing;
mod deadlocks;
mod fess;
mod finder;
mod improve;
mod level;
mod macro_moves;
pub(crate) mod matching;
mod moves;
mod packing;
mod patterns;
pub(crate) mod plan;
mod position;
mod pruning;
mod puzzle;
mod terrain;
mod vector;
mod walled_assignment;

pub(crate) use assignment::Assignment;
pub(crate) use bits::{Bits, Cell, with_width};
pub(crate) use board::{Board, CellSet, WALL, contains};
pub use level::{Level, Stone};
use packing::Packing;
pub(crate) use patterns::Patterns;
pub use position::{Move, Position};
pub use puzzle::Sokoban;
pub(crate) use terrain::{Sense, Terrain};
pub(crate) use walled_assignment::walled_assignment;

use crate::search::Plugin;

pub(crate) fn plugins() -> Vec<Plugin<Sokoban>> {
    let strategies =
        [bidirectional::plugin(), clearing::plugin(), fess::plugin(), improve::plugin(), auto::plugin()];
    strategies.into_iter().chain(deadlocks::plugins()).chain(pruning::plugins()).collect()
}
