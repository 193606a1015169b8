//! Each stone goes straight to its nearest goal, through walls and whatever the others do.

use crate::search::{Admissible, Aim, Cost, Plugin};
use crate::sokoban::{Position, Sokoban};

/// `None` if a stone is allowed no goal.
pub(super) fn to_nearest_targets(puzzle: &Sokoban, aim: Aim, position: &Position) -> Option<Cost> {
    let costs = puzzle.stones(position).enumerate().map(|(stone, at)| {
        let nearest =
            puzzle.targets_for(aim, stone).map(|cell| at.manhattan(puzzle.board.point(cell))).min()?;
        Some(nearest as Cost * puzzle.push_cost(stone))
    });
    costs.sum()
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "each stone's Manhattan distance to its nearest goal";
    Plugin::<Sokoban>::heuristic("manhattan", summary, Admissible::Always, |context| {
        let (puzzle, aim) = (context.puzzle(), context.aim());
        Ok(move |position: &Position| to_nearest_targets(&puzzle, aim, position))
    })
    .reversible()
    .symmetric()
}
