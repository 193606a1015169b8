//! Advisors: each names at most one move of a position. Advised moves weigh nothing and the others weigh
//! one, so sensible lines run deep first and nothing is discarded.

mod approach;
mod explore;
mod gain;
mod novelty;
mod rescue;

pub(super) use novelty::Novelty;

use super::features::{Feature, Score, View};
use crate::sokoban::model::MacroMove;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Advisor {
    Pack,
    Connect,
    Doorway,
    Unblock,
    Rescue,
    Approach,
    Explore,
    Best,
    Novelty,
    /// The last has no name in a configuration, since its feature has none.
    Fill,
}

/// A move, with the features of the position after it.
pub(super) struct ScoredMove<'a, const N: usize> {
    pub(super) step: &'a MacroMove<N>,
    pub(super) score: Score,
    /// The score as one number; lower is better.
    pub(super) rank: u64,
}

/// A position and its moves, as advisors see them.
pub(super) struct Expansion<'a, const N: usize> {
    pub(super) view: &'a View<'a, N>,
    /// The position itself, as a move of nothing.
    pub(super) here: &'a ScoredMove<'a, N>,
    pub(super) moves: &'a [ScoredMove<'a, N>],
}

impl<const N: usize> Expansion<'_, N> {
    /// The move with the lowest key, of those that have one; among equals, that of the best rank.
    fn pick<K: Ord>(&self, key: impl Fn(&ScoredMove<'_, N>) -> Option<K>) -> Option<usize> {
        let keyed = self
            .moves
            .iter()
            .enumerate()
            .filter_map(|(index, scored)| Some((key(scored)?, scored.rank, index)));
        keyed.min().map(|(.., index)| index)
    }

    /// Whether a move packs a stone, and neither splits the floor nor cuts a stone off.
    pub(super) fn packs_at_no_loss(&self, scored: &ScoredMove<'_, N>) -> bool {
        scored.score[Feature::Packed] < self.here.score[Feature::Packed]
            && self.keeps(scored, &[Feature::Connectivity, Feature::OutOfPlan])
    }

    /// Whether a move is no worse in any of `features`.
    fn keeps(&self, scored: &ScoredMove<'_, N>, features: &[Feature]) -> bool {
        features.iter().all(|&feature| scored.score[feature] <= self.here.score[feature])
    }
}

impl Advisor {
    pub(super) const ALL: [Self; 9] = [
        Self::Pack,
        Self::Connect,
        Self::Doorway,
        Self::Unblock,
        Self::Rescue,
        Self::Approach,
        Self::Explore,
        Self::Best,
        Self::Novelty,
    ];
    pub(super) const NAMES: [&str; 9] =
        ["pack", "connect", "doorway", "unblock", "rescue", "approach", "explore", "best", "novelty"];

    pub(super) fn advise<const N: usize>(
        self,
        expansion: &Expansion<'_, N>,
        novelty: &mut Novelty<N>,
    ) -> Option<usize> {
        match self {
            Self::Pack => gain::in_feature(expansion, Feature::Packed),
            Self::Connect => gain::in_feature(expansion, Feature::Connectivity),
            Self::Doorway => gain::in_feature(expansion, Feature::Rooms),
            Self::Unblock => gain::in_feature(expansion, Feature::Hotspots),
            Self::Fill => gain::in_feature(expansion, Feature::Unfilled),
            Self::Best => gain::overall(expansion),
            Self::Rescue => rescue::advise(expansion),
            Self::Approach => approach::advise(expansion),
            Self::Explore => explore::advise(expansion),
            Self::Novelty => novelty.advise(expansion),
        }
    }
}
