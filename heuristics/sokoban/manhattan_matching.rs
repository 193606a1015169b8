//! Like `manhattan`, but no two stones share a goal.

use anystar::search::{Admissible, Context, Halt, Heuristic, Plugin};
use anystar::sokoban::Sokoban;
use anystar::sokoban::toolkit::DistanceTable;

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    match DistanceTable::from_fn(context, |square, target| Some(square.manhattan(target)))? {
        Some(distances) => Ok(Box::new(distances.matching())),
        // The level is too large for a table.
        None => context.heuristic(&"manhattan".into()),
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cheapest matching of stones to goals, by Manhattan distance";
    Plugin::heuristic("manhattan-matching", summary, Admissible::Always, build).reversible().symmetric()
}
