//! The game. A [`Level`] has the plain rules, its [`Graph`] the squares that can be reached, and [`Maze`] the
//! states of a search. The [`penalties`] of Held and Karp serve heuristics and strategies alike.

mod drawing;
mod graph;
mod level;
pub(super) mod penalties;
mod puzzle;

pub(super) use graph::{Flood, Graph};
pub use level::Level;
pub use puzzle::{Maze, Move, Position};
