//! The cheapest matching of stones to goals, by the pushes that each stone would need if it were alone.
//!
//! The walk to the nearest stone is added. It comes before any push, so no move is counted twice. Where one bound of
//! [`Walking`] gives more than that sum, it counts instead.

use std::sync::Arc;

use super::walking::Walking;
use anystar::search::{Admissible, Cost, Heuristic, Plugin};
use anystar::sokoban::toolkit::{Assignment, DistanceTable};
use anystar::sokoban::{Move, Position, Sokoban};

struct PushHungarian {
    puzzle: Arc<Sokoban>,
    pushes: Assignment,
    walking: Walking,
}

impl PushHungarian {
    fn with_walk(&self, pushes: Cost, position: &Position) -> Cost {
        let player = self.puzzle.player(position);
        let nearest = self.puzzle.stones(position).map(|stone| player.manhattan(stone)).min();
        pushes
            + nearest.filter(|_| pushes > 0).map_or(0, |steps| (steps as Cost - 1) * self.puzzle.walk_cost())
    }
}

impl Heuristic<Sokoban> for PushHungarian {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        let pushes = self.pushes.estimate(position)?;
        Some(self.with_walk(pushes, position).max(self.walking.estimate(position)?))
    }

    fn prepare(&mut self, parent: &Position) {
        self.pushes.prepare(parent);
        self.walking.prepare(parent);
    }

    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        let pushes = self.pushes.estimate_after(position, step)?;
        let flat = if step.is_push() { pushes } else { self.with_walk(pushes, position) };
        Some(flat.max(self.walking.estimate_after(position, step)?))
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary =
        "the cheapest matching of stones to goals, by the pushes of a lone stone, plus some walking";
    Plugin::<Sokoban>::heuristic("push-hungarian", summary, Admissible::Always, |context| {
        let pushes = DistanceTable::of_pushes(context)?.matching();
        // The first slope is flat, and would only count the pushes again. Of the others, the best one is kept.
        let walking = Walking::new(context, 1, 1)?;
        Ok(PushHungarian { puzzle: context.puzzle(), pushes, walking })
    })
    .reversible()
    .by_default()
}
