//! Each stone goes straight to its nearest goal, through walls and whatever the others do.

use anystar::search::{Admissible, Aim, Budget, Cost, Plugin, effort};
use anystar::sokoban::{Position, Sokoban};

/// About how many nanoseconds the distance of one pair of squares takes. Booking them lets a portfolio share its time fairly.
pub(super) const PAIR_EFFORT: usize = 4;

/// What it costs to push each stone to its nearest target; `None` if a stone is allowed on none.
///
/// With thousands of stones this takes long, so it stops counting once the search is over.
pub(super) fn to_nearest_targets(
    puzzle: &Sokoban,
    aim: Aim,
    position: &Position,
    budget: &Budget,
) -> Option<Cost> {
    let stones = puzzle.stones(position).enumerate().take_while(|_| budget.check().is_ok());
    let costs = stones.map(|(stone, at)| {
        effort::spend(puzzle.goal_count() * PAIR_EFFORT);
        let nearest = puzzle.targets_for(aim, stone).map(|target| at.manhattan(target)).min()?;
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
