//! `explore`: open a closed area, so that another stone can be moved in a way that it could not before.

use super::Expansion;
use crate::grid::Direction;
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn advise<const N: usize>(expansion: &Expansion<'_, N>) -> Option<usize> {
    let (view, here) = (expansion.view, expansion.here.step);
    let (terrain, old_ground) = (&view.tables.terrain, here.reach | here.stones);
    expansion.pick(|scored| {
        let step = scored.step;
        // The stones that can be moved in a direction from ground that the move has opened.
        let newly_movable = |direction: Direction| {
            let stand = if terrain.search_direction == SearchDirection::Forward {
                direction
            } else {
                direction.opposite()
            };
            (terrain.movable(step.stones, step.reach, direction)
                & terrain.shift(step.reach - old_ground, stand))
            .without(step.to)
        };
        let is_safe = terrain.search_direction == SearchDirection::Backward
            || view.feature_tables.hotspots.keeps_goals(step.from, step.to);
        let opens =
            is_safe && !step.reach.is_within(old_ground) && expansion.keeps(scored, &[Feature::Packed]);
        (opens && Direction::ALL.into_iter().any(|direction| !newly_movable(direction).is_empty()))
            .then_some(())
    })
}
