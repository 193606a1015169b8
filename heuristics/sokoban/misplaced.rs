//! Each stone that is off its goals needs at least one push.

use crate::search::{Admissible, Plugin};
use crate::sokoban::{Position, Sokoban};

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::<Sokoban>::heuristic(
        "misplaced",
        "one push for each stone off its goals",
        Admissible::Always,
        |context| {
            let puzzle = context.puzzle();
            Ok(move |position: &Position| {
                let astray = position
                    .cells()
                    .iter()
                    .enumerate()
                    .filter(|&(stone, &cell)| !puzzle.is_home(stone, cell));
                Some(astray.map(|(stone, _)| puzzle.push_cost(stone)).sum())
            })
        },
    )
}
