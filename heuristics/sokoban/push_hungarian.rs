//! The matching on the pushes that each stone would need alone, knowing which side of it the player is on.
//!
//! The walk to the first push is added: it is made before any push, so no move is counted twice. Where
//! one bound of [`Walking`] gives more, that counts instead.

use std::sync::Arc;

use super::walking::Walking;
use crate::search::{Admissible, Cost, Heuristic, Plugin};
use crate::sokoban::analysis::Assignment;
use crate::sokoban::{Move, Position, Sokoban};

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
        let (puzzle, aim) = (context.puzzle(), context.aim());
        let pushes =
            Assignment::aiming(aim, puzzle.clone(), puzzle.push_distances_to(aim, context.budget())?);
        Ok(PushHungarian { puzzle, pushes, walking: Walking::new(context, 1, 1)? })
    })
    .reversible()
    .by_default()
}
