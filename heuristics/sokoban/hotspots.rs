//! A stone is a hotspot if it stands between another stone and a goal that the other could otherwise reach.

use anystar::search::{Admissible, Cost, Plugin, Puzzle};
use anystar::sokoban::{Position, Sokoban, toolkit};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the number of stones that stand in the way of others; meant as a guide";
    Plugin::<Sokoban>::heuristic("hotspots", summary, Admissible::Never, |context| {
        let scale = context.puzzle().objective().scale();
        let mut hotspots = toolkit::hotspot_counter(context)?;
        Ok(move |position: &Position| Some(hotspots(position) as Cost * scale))
    })
}
