//! `explore`: open a closed area, so that another stone can be moved in a way that it could not before.

use super::Question;
use crate::grid::Direction;
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn advise<const N: usize>(question: &Question<'_, N>) -> Option<usize> {
    let (view, here) = (question.view, question.here.step);
    let (terrain, old_ground) = (&view.front.terrain, here.reach | here.stones);
    question.pick(|choice| {
        let step = choice.step;
        let is_new = |direction: Direction| {
            let stand = if terrain.search_direction == SearchDirection::Forward {
                direction
            } else {
                direction.opposite()
            };
            (terrain.movable(step.stones, step.reach, direction)
                & terrain.shift(step.reach - old_ground, stand))
            .without(step.to)
        };
        let is_safe =
            terrain.search_direction == SearchDirection::Backward || view.survey.hotspots.is_harmless(step);
        let opens =
            is_safe && !step.reach.is_within(old_ground) && question.keeps(choice, &[Feature::Packed]);
        (opens && Direction::ALL.into_iter().any(|direction| !is_new(direction).is_empty())).then_some(())
    })
}
