//! What one try of a search does: where it starts, what it heads for, and how it moves and judges positions.

use super::advisors::Advisor;
use super::features::Feature;
use crate::sokoban::bitboard::SearchDirection;

/// Where a try starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Root {
    /// The start of the level; going backward, a solved position.
    End,
    /// The best position of the member's last try in the same direction.
    Hub,
}

/// What a try heads for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guidance {
    /// The goals, in any order; going backward, the start cells.
    Targets,
    /// The goals, in a packing order.
    PackingOrder,
    /// The best position of the member's last try in the other direction.
    Hub,
    /// The same position, in a packing order.
    HubInOrder,
}

/// How a width search sorts its positions.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct WidthParams {
    /// Whether a position need only be novel among those of the same `distance`, or among all with as many stones
    /// off their targets. The first is greedier.
    pub(super) partitions_by_distance: bool,
    pub(super) is_oldest_first: bool,
    /// It orders the children of a node; 0 leaves them as they come.
    pub(super) seed: u64,
}

impl WidthParams {
    pub(super) fn any(random: &mut fastrand::Rng) -> Self {
        Self {
            partitions_by_distance: random.u8(..3) == 0,
            is_oldest_first: random.bool(),
            seed: random.u64(..),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct SearchParams {
    pub(super) search_direction: SearchDirection,
    pub(super) root: Root,
    pub(super) guidance: Guidance,
    /// The most important first.
    pub(super) features: Vec<Feature>,
    /// How many of the first features span the feature space; no more than there are.
    pub(super) dimensions: usize,
    /// How many of the first features count as progress when they fall; no more than there are.
    pub(super) watched: usize,
    pub(super) advisors: Vec<Advisor>,
    /// The most steps of one stone in a move.
    pub(super) longest: u16,
    /// Whether moves that no advisor names weigh anything. If not, the search is greedy by rank.
    pub(super) is_weighted: bool,
    /// What each excess push adds to the weight of a move, if `excess` is among the features.
    pub(super) excess_weight: u16,
    /// Whether a stone that can be packed at no loss is packed at once, and packed stones stay. That can lose plans.
    pub(super) is_eager: bool,
    /// How long it may stall, as a multiple of the configured patience.
    pub(super) patience: f64,
    /// If set, an expansion first moves only about so many stones, those nearest to the last move.
    pub(super) focus: Option<u16>,
    /// Whether it leaves out most of the long moves of a stone that has many. That can lose plans.
    pub(super) is_sampled: bool,
    /// If set, the try is a dive, and this is its way back up.
    pub(super) ascent: Option<Box<Self>>,
    /// If set, a width search runs in place of the feature-space search wherever it can.
    pub(super) width: Option<WidthParams>,
}

impl SearchParams {
    /// Forward from the start to the goals, by macro moves.
    pub(super) fn new(features: &[Feature], dimensions: usize, advisors: &[Advisor]) -> Self {
        let dimensions = dimensions.min(features.len());
        Self {
            search_direction: SearchDirection::Forward,
            root: Root::End,
            guidance: Guidance::Targets,
            features: features.to_vec(),
            dimensions,
            watched: dimensions,
            advisors: advisors.to_vec(),
            longest: u16::MAX,
            is_weighted: true,
            excess_weight: 0,
            is_eager: false,
            patience: 1.0,
            focus: None,
            is_sampled: false,
            ascent: None,
            width: None,
        }
    }

    /// Always to the best rank.
    pub(super) fn greedy(features: &[Feature]) -> Self {
        Self { is_weighted: false, ..Self::new(features, 0, &[]) }
    }

    /// The same by single steps.
    pub(super) fn stepwise(features: &[Feature]) -> Self {
        Self { longest: 1, ..Self::greedy(features) }
    }

    /// A width search, which falls back on single steps by the matching.
    pub(super) fn by_width(width: WidthParams) -> Self {
        Self { width: Some(width), ..Self::stepwise(&[Feature::Distance, Feature::Connectivity]).watching(1) }
    }

    pub(super) fn watching(self, watched: usize) -> Self {
        Self { watched: watched.min(self.features.len()), ..self }
    }

    /// With a `focus`, and with sampled moves.
    pub(super) fn focused(self, focus: u16) -> Self {
        Self { focus: Some(focus), is_sampled: true, ..self }
    }

    pub(super) fn with_patience(self, patience: f64) -> Self {
        Self { patience, ..self }
    }

    /// The same search with its ties broken in some other way, so that it does not repeat itself.
    pub(super) fn varied(mut self, random: &mut fastrand::Rng) -> Self {
        if !self.features.contains(&Feature::Chance) && self.has_room_for(Feature::Chance) {
            self.features.push(Feature::Chance);
        }
        Self { width: self.width.map(|_| WidthParams::any(random)), ..self }
    }

    fn has_room_for(&self, feature: Feature) -> bool {
        self.features.iter().chain([&feature]).map(|feature| feature.bits()).sum::<u32>() <= u64::BITS
    }

    /// Whether it would come to every position that its direction can reach from its root.
    pub(super) fn is_exhaustive(&self) -> bool {
        !(self.is_eager || self.is_sampled || self.focus.is_some() || self.ascent.is_some())
    }

    pub(super) fn going(self, search_direction: SearchDirection, root: Root, guidance: Guidance) -> Self {
        Self { search_direction, root, guidance, ..self }
    }

    /// The same search, minding the pushes that it wastes. Among the moves within a cell, those count first.
    pub(super) fn thrifty(mut self, excess_weight: u16) -> Self {
        if self.has_room_for(Feature::Excess) {
            self.features.insert(self.watched, Feature::Excess);
        }
        Self { excess_weight, ..self }
    }

    pub(super) fn has_heuristic(&self) -> bool {
        self.features.iter().any(|feature| Feature::HEURISTICS.contains(feature))
    }
}
