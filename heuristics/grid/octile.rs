//! The cheapest way over an empty map: diagonally as far as that helps, and straight for the rest.

use anystar::grid_map::{Grid, Position, toolkit};
use anystar::search::{Admissible, Plugin};

pub(super) fn plugin() -> Plugin<Grid> {
    let summary = "the cost of the way if there were no walls; with four neighbours that is `manhattan`";
    Plugin::<Grid>::heuristic("octile", summary, Admissible::Always, |context| {
        let grid = context.puzzle();
        let target = toolkit::target(&grid, context.aim());
        Ok(move |position: &Position| Some(grid.octile(position.point(), target)))
    })
    .reversible()
    .by_default()
}
