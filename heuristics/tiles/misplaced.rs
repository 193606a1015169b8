//! Each tile that is not on its home square must move at least once.

use std::sync::Arc;

use anystar::search::{Admissible, Cost, Heuristic, Plugin};
use anystar::tiles::toolkit::Distances;
use anystar::tiles::{Move, Position, Tiles};

struct Misplaced {
    tiles: Arc<Tiles>,
    distances: Distances,
}

impl Misplaced {
    fn of(&self, tile: u8, square: u8) -> Cost {
        self.distances.of(tile, square).min(self.tiles.cost(tile))
    }
}

impl Heuristic<Tiles> for Misplaced {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        Some(
            self.tiles
                .tiles(position)
                .iter()
                .zip(0..=u8::MAX)
                .map(|(&tile, square)| self.of(tile, square))
                .sum(),
        )
    }

    fn repairs(&self) -> bool {
        true
    }

    #[inline]
    fn repair(&mut self, _: &Position, step: Move, before: Cost) -> Option<Cost> {
        Some(before + self.of(step.tile(), step.to()) - self.of(step.tile(), step.from()))
    }
}

pub(super) fn plugin() -> Plugin<Tiles> {
    Plugin::<Tiles>::heuristic(
        "misplaced",
        "one move for each tile that is out of place",
        Admissible::Always,
        |context| {
            let tiles = context.puzzle();
            Ok(Misplaced { distances: Distances::new(&tiles, context.aim()), tiles })
        },
    )
    .reversible()
}
