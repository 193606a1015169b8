//! The strategies that know mazes. `tour` improves an order of the dots by local search, `sweep` solves narrow
//! mazes exactly, and `auto` runs both beside A*.

mod sweep;
mod tour;

use crate::maze::model::Maze;
use crate::search::Plugin;

/// A* costs the square of the dots for each node, and has no hope beyond this many.
const FEW_DOTS: usize = 120;

pub(crate) fn plugins() -> Vec<Plugin<Maze>> {
    vec![
        tour::strategy().self_contained().into(),
        sweep::strategy().self_contained().into(),
        Plugin::<Maze>::condition("one-dot", "the maze has at most one dot", |maze, _| {
            maze.graph.dots.len() <= 1
        }),
        Plugin::<Maze>::condition("few-dots", "the maze has at most 120 dots", |maze, _| {
            maze.graph.dots.len() <= FEW_DOTS
        }),
    ]
}
