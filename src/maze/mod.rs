//! Mazes: visit every dot in the fewest moves. With one dot, that is plain path finding.
//!
//! A [`Level`] is what a file describes, and [`Maze`] is that level ready for a search. With many dots
//! it is a travelling salesman's problem, for which `auto` has two strategies beside the generic ones:
//! `tour` improves an order of the dots by local search, and `sweep` solves narrow mazes exactly.
//!
//! To write a heuristic, start at the [`toolkit`].

mod diagnosis;
pub(crate) mod model;
mod prices;
mod registration;
mod strategies;
pub mod toolkit;

pub use model::{Level, Maze, Move, Position};
