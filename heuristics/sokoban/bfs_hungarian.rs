//! The cheapest matching of stones to goals, where stones go around walls but need no player to push them.

use anystar::search::{Admissible, Plugin};
use anystar::sokoban::Sokoban;
use anystar::sokoban::toolkit::DistanceTable;

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cheapest matching of stones to goals, by shortest paths around walls";
    Plugin::<Sokoban>::heuristic("bfs-hungarian", summary, Admissible::Always, |context| {
        Ok(DistanceTable::of_shortest_paths(context)?.matching())
    })
    .reversible()
    .symmetric()
}
