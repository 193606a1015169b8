//! The red car's own way to the exit, on an empty board.

use anystar::rush_hour::toolkit::RED;
use anystar::rush_hour::{Position, RushHour};
use anystar::search::{Admissible, Cost, Plugin};

pub(super) fn to_exit(puzzle: &RushHour, position: &Position) -> Cost {
    puzzle.slide_cost(puzzle.exit_offset().abs_diff(position.offset(RED)))
}

pub(super) fn plugin() -> Plugin<RushHour> {
    let summary = "the red car's way to the exit: its cells under `steps`, one slide under `moves`";
    Plugin::<RushHour>::heuristic("exit-distance", summary, Admissible::Always, |context| {
        let puzzle = context.puzzle();
        Ok(move |position: &Position| Some(to_exit(&puzzle, position)))
    })
}
