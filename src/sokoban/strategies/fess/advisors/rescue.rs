//! `rescue`: while stones stand where packing will cut them off, take them, or those in their way, further out.

use std::cmp::Reverse;

use super::Question;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn advise<const N: usize>(question: &Question<'_, N>) -> Option<usize> {
    let (view, now) = (question.view, question.here.score);
    let order = view.order.filter(|_| now[Feature::OutOfPlan] > 0)?;
    let walks = &order.stage(usize::from(now[Feature::Packed])).from_doomed;
    question.pick(|choice| {
        let (from, to) = (walks[usize::from(choice.step.from)], walks[usize::from(choice.step.to)]);
        let is_safe = view.survey.hotspots.is_harmless(choice.step)
            && question
                .keeps(choice, &[Feature::Packed, Feature::Connectivity, Feature::Rooms, Feature::OutOfPlan]);
        (to > from && is_safe).then_some((from, Reverse(to)))
    })
}
