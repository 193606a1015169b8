//! The built-in heuristics: a file for each, in a folder for each puzzle.
//!
//! To add one, copy a file such as `sokoban/misplaced.rs`, and add its name to the list in the `mod.rs` beside it.
//! The files use only the public API, most of all each puzzle's `toolkit`, so they also compile in a crate of your own.

pub(crate) mod grid;
pub(crate) mod maze;
pub(crate) mod rush_hour;
pub(crate) mod sokoban;
pub(crate) mod tiles;
mod zero;

use anystar::search::{Plugin, Puzzle};

/// Declares each module and lists its `plugin()`, so that a new heuristic takes one line.
macro_rules! heuristics {
    ($puzzle:ty: $($module:ident),* $(,)?) => {
        $(mod $module;)*

        pub(crate) fn plugins() -> Vec<anystar::search::Plugin<$puzzle>> {
            vec![$($module::plugin()),*]
        }
    };
}
use heuristics;

pub(crate) fn for_any_puzzle<P: Puzzle>() -> Vec<Plugin<P>> {
    vec![zero::plugin()]
}
