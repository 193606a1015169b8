//! The measure that `descent` steers by, for any strategy. It is far too high to be admissible, and finds plans quickly.

use anystar::search::{Admissible, Aim, Cost, Plugin};
use anystar::tiles::toolkit::Disorder;
use anystar::tiles::{Position, Tiles};

/// The measure counts in so many parts of a move.
const PARTS: Cost = 64;

pub(super) fn plugin() -> Plugin<Tiles> {
    let summary =
        "the tiles' distances, and how far those that belong side by side are out of order; for a quick plan";
    Plugin::<Tiles>::heuristic("disorder", summary, Admissible::Never, |context| {
        let tiles = context.puzzle();
        let (disorder, count) =
            (Disorder::new(tiles.level(), Aim::Goal, |tile| tiles.cost(tile)), tiles.level().goal().len());
        let mean_cost = (1..count).map(|tile| tiles.cost(tile as u8)).sum::<Cost>() / (count - 1) as Cost;
        let mut places = vec![0; count];
        Ok(move |position: &Position| {
            tiles
                .tiles(position)
                .iter()
                .zip(0..=u8::MAX)
                .for_each(|(&tile, square)| places[usize::from(tile)] = square);
            Some(disorder.of(&places).max(0) as Cost * mean_cost / PARTS)
        })
    })
}
