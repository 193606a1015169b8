//! Each stone that is off its goals needs at least one push.

use crate::search::{Admissible, Plugin};
use crate::sokoban::{Position, Sokoban};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "one push for each stone off its goals";
    Plugin::<Sokoban>::heuristic("misplaced", summary, Admissible::Always, |context| {
        let (puzzle, aim) = (context.puzzle(), context.aim());
        Ok(move |position: &Position| {
            let stones = position.cells().iter().enumerate();
            let astray = stones.filter(|&(stone, &cell)| !puzzle.is_on_target(aim, stone, cell));
            Some(astray.map(|(stone, _)| puzzle.push_cost(stone)).sum())
        })
    })
    .reversible()
    .symmetric()
}
