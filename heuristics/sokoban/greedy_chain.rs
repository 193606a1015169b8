//! A deliberately high estimate, which finds a plan fast and promises nothing about its cost.

use super::manhattan::{PAIR_EFFORT, to_nearest_targets};
use anystar::grid::Point;
use anystar::search::{Admissible, Aim, Budget, Cost, Plugin, Puzzle, effort};
use anystar::sokoban::{Position, Sokoban};

/// What the estimate is multiplied by. A higher factor finds a plan sooner, and a worse one.
const FACTOR: Cost = 3;

/// The length of the tour that always goes to the nearest stone left; ties go to the first in reading order.
fn tour(mut at: Point, mut stones: Vec<Point>, budget: &Budget) -> usize {
    let mut length = 0;
    while let Some(nearest) =
        (0..stones.len()).min_by_key(|&index| (at.manhattan(stones[index]), stones[index]))
        && budget.check().is_ok()
    {
        effort::spend(stones.len() * PAIR_EFFORT);
        length += at.manhattan(stones[nearest]);
        at = stones.swap_remove(nearest);
    }
    length
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "three times the sum of `manhattan` and a nearest-first tour of the stones";
    Plugin::<Sokoban>::heuristic("greedy-chain", summary, Admissible::Never, |context| {
        let (puzzle, budget) = (context.puzzle(), context.budget().clone());
        Ok(move |position: &Position| {
            let stones = puzzle.stones(position).collect();
            let walk = tour(puzzle.player(position), stones, &budget) as Cost * puzzle.objective().scale();
            Some(FACTOR * (walk + to_nearest_targets(&puzzle, Aim::Goal, position, &budget)?))
        })
    })
}
