//! The game. A [`Level`] has the plain rules, its [`Graph`] the squares that can be reached, and [`Maze`] the
//! states of a search. [`Distances`] and the [`penalties`] of Held and Karp serve heuristics and strategies alike.

mod distances;
mod drawing;
mod graph;
mod level;
pub(crate) mod penalties;
mod puzzle;

pub(crate) use distances::Distances;
pub(super) use graph::{Flood, Graph};
pub use level::Level;
pub use puzzle::{Maze, Move, Position};
