//! Each stone that is off its goals needs at least one push.
//!
//! This is the file to copy for a heuristic of your own. `anystar::sokoban::toolkit` has distances and matchings.

use anystar::search::{Admissible, Plugin};
use anystar::sokoban::{Position, Sokoban};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cost of one push for each stone that is off its goals";
    // `Admissible::Always` promises that the estimate is never too high. If unsure, say `Admissible::Never`.
    Plugin::<Sokoban>::heuristic("misplaced", summary, Admissible::Always, |context| {
        // This runs once for each search. The aim is the goals, unless the search runs backward.
        let (puzzle, aim) = (context.puzzle(), context.aim());

        // This runs for each position. `None` would say that the position has no plan.
        Ok(move |position: &Position| {
            let mut cost = 0;
            for stone in 0..puzzle.stone_count() {
                if !puzzle.is_on_target(aim, position, stone) {
                    cost += puzzle.push_cost(stone);
                }
            }
            Some(cost)
        })
    })
    // Two more promises, which help `bidirectional`. Delete them from a copy, unless they still hold.
    .reversible()
    .symmetric()
}
