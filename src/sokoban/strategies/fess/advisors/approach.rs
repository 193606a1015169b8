//! `approach`: when no stone can be packed, clear the way to the next goal by moving the nearest stone off.

use std::cmp::Reverse;

use super::Expansion;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn advise<const N: usize>(expansion: &Expansion<'_, N>) -> Option<usize> {
    let now = expansion.here.score[Feature::Packed];
    let order = expansion
        .view
        .order
        .filter(|_| expansion.moves.iter().all(|scored| scored.score[Feature::Packed] >= now))?;
    let walks = &order.stage(usize::from(now)).from_next;
    expansion.pick(|scored| {
        let (from, to) = (walks[usize::from(scored.step.from)], walks[usize::from(scored.step.to)]);
        let is_safe = expansion.keeps(scored, &[Feature::Packed, Feature::Connectivity, Feature::Rooms]);
        (to >= from && is_safe).then_some((from, Reverse(to)))
    })
}
