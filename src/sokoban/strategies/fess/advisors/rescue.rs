//! `rescue`: while stones stand where packing will cut them off, take them, or those in their way, further out.

use std::cmp::Reverse;

use super::Expansion;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn advise<const N: usize>(expansion: &Expansion<'_, N>) -> Option<usize> {
    let (view, now) = (expansion.view, expansion.here.score);
    let order = view.order.filter(|_| now[Feature::OutOfPlan] > 0)?;
    let walks = &order.stage(usize::from(now[Feature::Packed])).from_cut_off;
    expansion.pick(|scored| {
        let (from, to) = (walks[usize::from(scored.step.from)], walks[usize::from(scored.step.to)]);
        let is_safe = view.feature_tables.hotspots.keeps_goals(scored.step.from, scored.step.to)
            && expansion
                .keeps(scored, &[Feature::Packed, Feature::Connectivity, Feature::Rooms, Feature::OutOfPlan]);
        (to > from && is_safe).then_some((from, Reverse(to)))
    })
}
