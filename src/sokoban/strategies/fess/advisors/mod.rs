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
}

/// A move, measured.
pub(super) struct Choice<'a, const N: usize> {
    pub(super) step: &'a MacroMove<N>,
    pub(super) score: Score,
    pub(super) rank: u64,
}

/// A position and its moves, as advisors see them.
pub(super) struct Question<'a, const N: usize> {
    pub(super) view: &'a View<'a, N>,
    pub(super) here: &'a Choice<'a, N>,
    pub(super) choices: &'a [Choice<'a, N>],
}

impl<const N: usize> Question<'_, N> {
    /// The move with the lowest key, of those that have one.
    fn pick<K: Ord>(&self, key: impl Fn(&Choice<'_, N>) -> Option<K>) -> Option<usize> {
        let keyed = self
            .choices
            .iter()
            .enumerate()
            .filter_map(|(index, choice)| Some((key(choice)?, choice.rank, index)));
        keyed.min().map(|(.., index)| index)
    }

    /// Whether a move is no worse in any of `features`.
    fn keeps(&self, choice: &Choice<'_, N>, features: &[Feature]) -> bool {
        features.iter().all(|&feature| choice.score[feature] <= self.here.score[feature])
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
        question: &Question<'_, N>,
        novelty: &mut Novelty<N>,
    ) -> Option<usize> {
        match self {
            Self::Pack => gain::in_feature(question, Feature::Packed),
            Self::Connect => gain::in_feature(question, Feature::Connectivity),
            Self::Doorway => gain::in_feature(question, Feature::Rooms),
            Self::Unblock => gain::in_feature(question, Feature::Hotspots),
            Self::Best => gain::overall(question),
            Self::Rescue => rescue::advise(question),
            Self::Approach => approach::advise(question),
            Self::Explore => explore::advise(question),
            Self::Novelty => novelty.advise(question),
        }
    }
}
