//! Stones that cut the floor into regions keep the player from its work. This counts the regions but the player's own.

use anystar::search::{Admissible, Cost, Plugin, Puzzle};
use anystar::sokoban::{Position, Sokoban, toolkit};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the number of regions of the floor that the player is shut out of; meant as a guide";
    Plugin::<Sokoban>::heuristic("connectivity", summary, Admissible::Never, |context| {
        let scale = context.puzzle().objective().scale();
        let mut regions = toolkit::region_counter(context);
        Ok(move |position: &Position| Some(regions(position).saturating_sub(1) as Cost * scale))
    })
}
