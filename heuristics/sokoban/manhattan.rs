//! Each stone goes straight to its nearest goal, through walls and whatever the others do.

use crate::search::{Admissible, Cost, Plugin};
use crate::sokoban::{Position, Sokoban};

/// `None` if a stone is allowed no goal.
pub(super) fn to_nearest_goals(puzzle: &Sokoban, position: &Position) -> Option<Cost> {
    let costs = puzzle.stones(position).enumerate().map(|(stone, at)| {
        let nearest = puzzle.goals_for(stone).map(|goal| at.manhattan(goal)).min()?;
        Some(nearest as Cost * puzzle.push_cost(stone))
    });
    costs.sum()
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "each stone's Manhattan distance to its nearest goal";
    Plugin::heuristic("manhattan", summary, Admissible::Always, |context| {
        let puzzle = context.puzzle();
        Ok(move |position: &Position| to_nearest_goals(&puzzle, position))
    })
}
