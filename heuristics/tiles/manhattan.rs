//! Each tile must cross the rows and the columns between its square and its home.

use anystar::search::{Admissible, Cost, Heuristic, Plugin};
use anystar::tiles::toolkit::Distances;
use anystar::tiles::{Move, Position, Tiles};

struct Manhattan(Distances);

impl Heuristic<Tiles> for Manhattan {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        Some(self.0.total(position))
    }

    fn repairs(&self) -> bool {
        true
    }

    #[inline]
    fn repair(&mut self, _: &Position, step: Move, before: Cost) -> Option<Cost> {
        Some(self.0.total_after(step, before))
    }
}

pub(super) fn plugin() -> Plugin<Tiles> {
    Plugin::<Tiles>::heuristic(
        "manhattan",
        "each tile's distance from its home",
        Admissible::Always,
        |context| Ok(Manhattan(Distances::new(&context.puzzle(), context.aim()))),
    )
    .reversible()
}
