//! Each stone goes straight to its nearest goal, through walls and whatever the others do.

use crate::search::{Admissible, Aim, Budget, Cost, Plugin, effort};
use crate::sokoban::{Position, Sokoban, prices};

/// `None` if a stone is allowed no goal. With thousands of stones it takes long, so it gives up once the search is over.
pub(super) fn to_nearest_targets(
    puzzle: &Sokoban,
    aim: Aim,
    position: &Position,
    budget: &Budget,
) -> Option<Cost> {
    let stones = puzzle.stones(position).enumerate().take_while(|_| budget.check().is_ok());
    let costs = stones.map(|(stone, at)| {
        effort::spend(puzzle.goals.len() * prices::MANHATTAN_PAIR);
        let nearest =
            puzzle.targets_for(aim, stone).map(|cell| at.manhattan(puzzle.board.point(cell))).min()?;
        Some(nearest as Cost * puzzle.push_cost(stone))
    });
    costs.sum()
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "each stone's Manhattan distance to its nearest goal";
    Plugin::<Sokoban>::heuristic("manhattan", summary, Admissible::Always, |context| {
        let (puzzle, aim, budget) = (context.puzzle(), context.aim(), context.budget().clone());
        Ok(move |position: &Position| to_nearest_targets(&puzzle, aim, position, &budget))
    })
    .reversible()
    .symmetric()
}
