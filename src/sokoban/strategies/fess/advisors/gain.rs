//! The advisors that name the best move to gain in one feature: `pack` a stone, `connect` regions, clear a
//! `doorway`, `unblock` other stones. `best` names the best move of all, if it gains anything.

use super::Question;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn in_feature<const N: usize>(question: &Question<'_, N>, feature: Feature) -> Option<usize> {
    let now = question.here.score[feature];
    question.pick(|choice| {
        (choice.score[feature] < now && question.keeps(choice, &[Feature::Packed])).then_some(())
    })
}

pub(super) fn overall<const N: usize>(question: &Question<'_, N>) -> Option<usize> {
    question.pick(|choice| (choice.rank < question.here.rank).then_some(()))
}
