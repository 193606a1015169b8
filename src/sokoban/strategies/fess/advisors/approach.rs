//! `approach`: when no stone can be packed, clear the way to the next goal by moving the nearest stone off.

use std::cmp::Reverse;

use super::Question;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn advise<const N: usize>(question: &Question<'_, N>) -> Option<usize> {
    let now = question.here.score[Feature::Packed];
    let order = question
        .view
        .order
        .filter(|_| question.choices.iter().all(|choice| choice.score[Feature::Packed] >= now))?;
    let walks = &order.stage(usize::from(now)).from_next;
    question.pick(|choice| {
        let (from, to) = (walks[usize::from(choice.step.from)], walks[usize::from(choice.step.to)]);
        let is_safe = question.keeps(choice, &[Feature::Packed, Feature::Connectivity, Feature::Rooms]);
        (to >= from && is_safe).then_some((from, Reverse(to)))
    })
}
