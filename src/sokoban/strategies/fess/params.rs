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
    /// The goals that start empty, and then those that had to be emptied to fill them.
    PeelingOrder,
    /// The best position of any search that now runs in the other direction.
    OtherDirection,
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
    /// From hub to hub: the round ends once so many tries in a row have not brought the two nearer than ever.
    pub(super) setbacks: usize,
    /// If set, only a part of the board with about so many stones is worked on.
    pub(super) part: Option<usize>,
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
            setbacks: usize::MAX,
            part: None,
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

    pub(super) fn going(self, search_direction: SearchDirection, root: Root, guidance: Guidance) -> Self {
        Self { search_direction, root, guidance, ..self }
    }

    /// The same search, minding the pushes that it wastes. Among the moves within a cell, those count first.
    pub(super) fn thrifty(mut self, excess_weight: u16) -> Self {
        if self.features.iter().map(|feature| feature.bits()).sum::<u32>() + Feature::Excess.bits()
            <= u64::BITS
        {
            self.features.insert(self.watched, Feature::Excess);
        }
        Self { excess_weight, ..self }
    }

    pub(super) fn has_heuristic(&self) -> bool {
        self.features.iter().any(|feature| Feature::HEURISTICS.contains(feature))
    }
}
