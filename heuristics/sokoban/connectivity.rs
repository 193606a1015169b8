//! Stones that cut the floor into pieces keep the player from its work. This counts the pieces past the first.

use crate::search::{Admissible, Cost, Heuristic, Plugin, Puzzle, effort};
use crate::sokoban::bitboard::{Terrain, with_width};
use crate::sokoban::{Position, Sokoban, prices};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "a guide: the regions of the floor that the player is shut out of";
    Plugin::<Sokoban>::heuristic("connectivity", summary, Admissible::Never, |context| {
        let puzzle = context.puzzle();
        let scale = puzzle.objective().scale();
        Ok(with_width!(puzzle.board, N => {
            let terrain = Terrain::<N>::new(&puzzle);
            Box::new(move |position: &Position| {
                let regions = terrain.regions(terrain.floor - position.stones()).count();
                effort::spend(regions * N * prices::REGION_FLOOD);
                Some(regions.saturating_sub(1) as Cost * scale)
            }) as Box<dyn Heuristic<Sokoban>>
        }))
    })
}
