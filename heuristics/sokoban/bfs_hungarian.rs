//! The matching again, with stones that go around walls but turn wherever they like.

use std::sync::Arc;

use crate::search::{Admissible, Plugin};
use crate::sokoban::Sokoban;
use crate::sokoban::analysis::{Assignment, Distances};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cheapest matching of stones to goals, by shortest paths around walls";
    Plugin::<Sokoban>::heuristic("bfs-hungarian", summary, Admissible::Always, |context| {
        let (puzzle, aim) = (context.puzzle(), context.aim());
        let distances =
            Distances::by_cell(&puzzle, aim, context.budget(), |goals| puzzle.board.distances_from(goals))?;
        Ok(Assignment::aiming(aim, puzzle, Arc::new(distances)))
    })
    .reversible()
    .symmetric()
}
