//! The columns plus the rows. A diagonal step does the work of two for less, so with those it overestimates.

use anystar::grid_map::{Grid, Position};
use anystar::search::{Admissible, Cost, Plugin, Puzzle, Stride};

pub(super) fn plugin() -> Plugin<Grid> {
    Plugin::<Grid>::heuristic(
        "manhattan",
        "the columns plus the rows to the goal",
        Admissible::Never,
        |context| {
            let grid = context.puzzle();
            let (goal, step) = (grid.level().goal(), grid.least_move_cost(Stride::Steps));
            Ok(move |position: &Position| Some(position.point().manhattan(goal) as Cost * step))
        },
    )
    .admissible_on("grids with four neighbours", |grid| !grid.level().has_diagonals())
}
