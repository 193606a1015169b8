//! Mazes: visit every dot in the fewest moves. With one dot, that is plain path finding.
//!
//! A [`Level`] is what a file describes, and [`Maze`] is that level ready for a search. With many dots
//! it is a travelling salesman's problem, for which `auto` has two strategies beside the generic ones:
//! `tour` improves an order of the dots by local search, and `sweep` solves narrow mazes exactly.

mod auto;
mod distances;
#[cfg(feature = "cli")]
mod drawing;
mod graph;
mod level;
pub(crate) mod penalties;
mod puzzle;
mod sweep;
mod tour;

pub(crate) use distances::Distances;
use graph::{Flood, Graph};
pub use level::Level;
pub use puzzle::{Maze, Move, Position};

use crate::search::Plugin;

pub(crate) fn plugins() -> Vec<Plugin<Maze>> {
    vec![tour::plugin(), sweep::plugin(), auto::plugin()]
}
