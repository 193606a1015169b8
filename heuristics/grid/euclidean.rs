//! The straight line.

use anystar::grid_map::{Grid, Position, toolkit};
use anystar::search::{Admissible, Cost, Plugin, Puzzle, Stride};

/// A diagonal step is counted as a hair less than the root of 2, and a float's root is rounded. This allows for both.
const MARGIN: f64 = 1.0 - 1e-9;

pub(super) fn plugin() -> Plugin<Grid> {
    Plugin::<Grid>::heuristic("euclidean", "the length of the straight line", Admissible::Always, |context| {
        let grid = context.puzzle();
        let (target, step) =
            (toolkit::target(&grid, context.aim()), grid.least_move_cost(Stride::Steps) as f64);
        Ok(move |position: &Position| {
            let (across, down) =
                (position.point().x.abs_diff(target.x), position.point().y.abs_diff(target.y));
            Some((((across * across + down * down) as f64).sqrt() * step * MARGIN) as Cost)
        })
    })
    .reversible()
}
