//! One place in the portfolio: the search that runs there now, and when to give it up for another.

use super::member_search::{Hub, MemberSearch};
use super::params::SearchParams;
use super::transpositions::TranspositionTable;
use super::variants::{Tries, Variant};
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

/// One try, as it runs.
pub(super) struct Try<const N: usize> {
    pub(super) search: Box<dyn MemberSearch<N>>,
    pub(super) search_direction: SearchDirection,
    /// As a multiple of the configured one.
    pub(super) patience: f64,
    /// Whether it would come to every position that its direction can reach from its ending.
    pub(super) is_complete: bool,
}

pub(super) struct Member<const N: usize> {
    pub(super) variant: Variant,
    /// `None` until its first turn, and between tries.
    pub(super) current: Option<Try<N>>,
    /// The rest of the round.
    to_come: std::vec::IntoIter<SearchParams>,
    /// By direction: the best position of the last try.
    hubs: [Option<Hub>; 2],
    /// In this round: the least distance between the hubs, and the tries since it last fell.
    least_gap: u64,
    setbacks: usize,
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
        let to_come = Vec::new().into_iter();
        Self {
            variant,
            current: None,
            to_come,
            hubs: [None, None],
            least_gap: u64::MAX,
            setbacks: 0,
            efforts: Efforts::default(),
        }
    }

    pub(super) fn hub(&self, search_direction: SearchDirection) -> Option<&Hub> {
        self.hubs[search_direction as usize].as_ref()
    }

    pub(super) fn next_params(&mut self, random: &mut fastrand::Rng) -> SearchParams {
        if self.to_come.len() == 0 {
            (self.least_gap, self.setbacks) = (u64::MAX, 0);
            self.to_come = match &self.variant.tries {
                Tries::Fixed(round) => round.clone().into_iter(),
                Tries::Drawn(round) => round(random).into_iter(),
            };
        }
        self.to_come.next().expect("a round has a try")
    }

    /// Notes how far apart the hubs are, and ends the round after `most_setbacks`.
    pub(super) fn note_gap(&mut self, gap: u64, most_setbacks: usize) {
        self.setbacks = if gap < self.least_gap { 0 } else { self.setbacks + 1 };
        self.least_gap = self.least_gap.min(gap);
        if self.setbacks >= most_setbacks {
            self.to_come = Vec::new().into_iter();
        }
    }

    /// Whether its next try would differ from the one that it has now. With many endings a backward one does.
    pub(super) fn can_differ(&self, puzzle: &Sokoban) -> bool {
        let is_backward =
            self.current.as_ref().is_some_and(|it| it.search_direction == SearchDirection::Backward);
        !self.variant.repeats_itself() || is_backward && (puzzle.has_spare_goals() || puzzle.is_restricted())
    }

    pub(super) fn should_restart(&self, puzzle: &Sokoban, patience: Effort) -> bool {
        let Efforts { now, at_start, at_progress } = self.efforts;
        let usual = (patience + at_start / STALL_DIVISOR) as f64;
        let has_stalled =
            self.current.as_ref().is_some_and(|it| (now - at_progress) as f64 > usual * it.patience);
        has_stalled && self.variant.restarts && self.can_differ(puzzle)
    }

    /// Whether its try has lasted longer than usual, and is still making progress.
    pub(super) fn is_gaining(&self, patience: Effort) -> bool {
        let Efforts { now, at_start, at_progress } = self.efforts;
        at_progress - at_start > patience && now - at_progress < (at_progress - at_start) / 2
    }

    pub(super) fn end_try(&mut self, transpositions: &mut TranspositionTable) {
        if let Some(Try { search, search_direction, .. }) = self.current.take() {
            self.hubs[search_direction as usize] = search.best().cloned();
            search.unmark(transpositions);
        }
    }

    /// Drops all that refers to the table of transpositions.
    pub(super) fn forget_positions(&mut self) {
        (self.current, self.hubs) = (None, [None, None]);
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
        if self.current.as_mut().is_some_and(|it| it.search.take_progress()) {
            self.efforts.at_progress = self.efforts.now;
        }
    }
}
