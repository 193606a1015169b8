//! Path finding on grid maps, such as those of the Moving AI benchmarks. Its name in a configuration is `grid`.
//!
//! A [`Level`] is a start and a goal on a [`Map`], and [`Grid`] is that level ready for a search. The levels of one file
//! share their map, with all that has been worked out about it.
//!
//! To write a heuristic, start at [`Grid::octile`] and the [`toolkit`]. This folder uses only the public API.

mod model;
mod reader;
mod registration;
pub mod toolkit;

pub use model::{Grid, Level, Map, Move, Position};
