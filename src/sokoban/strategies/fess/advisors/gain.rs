//! The advisors that name the best move to gain in one feature: `pack` a stone, `connect` regions, clear a
//! `doorway`, `unblock` other stones, `fill` the deepest layer.
//! `best` names the best move of all, if it gains anything.

use super::Expansion;
use crate::sokoban::strategies::fess::features::Feature;

pub(super) fn in_feature<const N: usize>(expansion: &Expansion<'_, N>, feature: Feature) -> Option<usize> {
    let now = expansion.here.score[feature];
    expansion.pick(|scored| {
        (scored.score[feature] < now && expansion.keeps(scored, &[Feature::Packed])).then_some(())
    })
}

pub(super) fn overall<const N: usize>(expansion: &Expansion<'_, N>) -> Option<usize> {
    expansion.pick(|scored| (scored.rank < expansion.here.rank).then_some(()))
}
