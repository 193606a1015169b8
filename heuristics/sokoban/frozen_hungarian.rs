//! The cheapest matching of stones to goals, with the stones that can never move again as walls. It counts no walking.

use anystar::search::{Admissible, Plugin};
use anystar::sokoban::{Sokoban, toolkit};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cheapest matching by the pushes of a lone stone, with frozen stones as walls; suits the objective `pushes`";
    Plugin::<Sokoban>::heuristic("frozen-hungarian", summary, Admissible::Always, toolkit::frozen_matching)
}
