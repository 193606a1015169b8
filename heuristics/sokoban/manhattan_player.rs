//! A course favourite that is not admissible: the distance to the nearest stone is not zero at the goal.

use super::manhattan::to_nearest_targets;
use anystar::search::{Admissible, Aim, Cost, Plugin, Puzzle};
use anystar::sokoban::{Position, Sokoban};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "`manhattan`, plus the player's distance to the nearest stone";
    Plugin::<Sokoban>::heuristic("manhattan-player", summary, Admissible::Never, |context| {
        let (puzzle, budget) = (context.puzzle(), context.budget().clone());
        Ok(move |position: &Position| {
            let player = puzzle.player(position);
            let approach = puzzle.stones(position).map(|stone| player.manhattan(stone)).min().unwrap_or(0);
            Some(
                to_nearest_targets(&puzzle, Aim::Goal, position, &budget)?
                    + approach as Cost * puzzle.objective().scale(),
            )
        })
    })
}
