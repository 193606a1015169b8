//! The built-in heuristics: a file for each, in a folder for each puzzle.

pub(crate) mod maze;
pub(crate) mod rush_hour;
pub(crate) mod sokoban;
mod zero;

use crate::search::{Plugin, Puzzle};

/// Declares each module and lists its `plugin()`, so that a new heuristic takes one line.
macro_rules! heuristics {
    ($puzzle:ty: $($module:ident),* $(,)?) => {
        $(mod $module;)*

        pub(crate) fn plugins() -> Vec<crate::search::Plugin<$puzzle>> {
            vec![$($module::plugin()),*]
        }
    };
}
use heuristics;

pub(crate) fn for_any_puzzle<P: Puzzle>() -> Vec<Plugin<P>> {
    vec![zero::plugin()]
}
