//! One place in the portfolio: the search that runs there now, and when to give it up for another.

use super::feature_search::FeatureSearch;
use super::variants::{Guidance, Variant};
use crate::search::effort::{Effort, MILLISECOND, Slice};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::model::Sokoban;

/// A try may stall for the patience, plus this part of all that earlier tries took. So tries grow longer, and
/// one is finally long enough; a smaller part tries more orders, each less deeply.
const STALL_DIVISOR: Effort = 10;
/// A turn is this part of the effort so far: short turns serve easy levels, and long ones keep the caches warm.
const TURN_DIVISOR: Effort = 16;
const SHORTEST_TURN: Effort = MILLISECOND / 10;
const LONGEST_TURN: Effort = 5 * MILLISECOND;

pub(super) struct Member<const N: usize> {
    pub(super) variant: Variant,
    /// `None` until its first turn, and between tries.
    pub(super) search: Option<FeatureSearch<N>>,
    pub(super) efforts: Efforts,
}

/// Readings of a member's effort since the last plan was found.
#[derive(Clone, Copy, Default)]
pub(super) struct Efforts {
    pub(super) now: Effort,
    /// When the current try began.
    pub(super) at_start: Effort,
    /// When it last came to a new best cell of its feature space.
    at_progress: Effort,
}

impl<const N: usize> Member<N> {
    pub(super) fn new(variant: Variant) -> Self {
        Self { variant, search: None, efforts: Efforts::default() }
    }

    pub(super) fn search_direction(&self) -> SearchDirection {
        self.variant.params[0].search_direction
    }

    /// Whether it goes backward from one ending out of many, so that another try could start elsewhere.
    pub(super) fn has_many_endings(&self, puzzle: &Sokoban) -> bool {
        self.search_direction() == SearchDirection::Backward
            && (puzzle.has_spare_goals() || puzzle.is_restricted())
    }

    /// Whether its try has stalled, and another would differ from it.
    pub(super) fn should_restart(&self, puzzle: &Sokoban, patience: Effort) -> bool {
        let Efforts { now, at_start, at_progress } = self.efforts;
        let has_stalled = now - at_progress > patience + at_start / STALL_DIVISOR;
        let can_differ = self.variant.guidance != Guidance::Targets || self.has_many_endings(puzzle);
        has_stalled && self.variant.restarts && can_differ
    }

    pub(super) fn begin_try(&mut self) {
        self.efforts.at_start = self.efforts.now;
        self.efforts.at_progress = self.efforts.now;
    }

    /// A turn is never much longer than the patience, or no try could stall in its first turn.
    pub(super) fn turn(&self, patience: Effort) -> Slice {
        let shortest = SHORTEST_TURN.min(patience + 1);
        Slice::new((self.efforts.now / TURN_DIVISOR).clamp(shortest, LONGEST_TURN))
    }

    pub(super) fn end_turn(&mut self, spent: Effort) {
        self.efforts.now += spent;
        if self.search.as_mut().is_some_and(FeatureSearch::take_progress) {
            self.efforts.at_progress = self.efforts.now;
        }
    }
}
