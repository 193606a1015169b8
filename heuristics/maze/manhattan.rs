//! The way to the dot, or to the farthest of several, as if there were no walls.

use anystar::maze::{Maze, Position};
use anystar::search::{Admissible, Cost, Plugin};

pub(super) fn plugin() -> Plugin<Maze> {
    let summary = "the Manhattan distance to the farthest dot";
    Plugin::<Maze>::heuristic("manhattan", summary, Admissible::Always, |context| {
        let maze = context.puzzle();
        Ok(move |position: &Position| {
            let player = maze.player(position);
            Some(maze.dots(position).map(|dot| player.manhattan(dot)).max().unwrap_or(0) as Cost)
        })
    })
}
