//! One place in the portfolio: the search that runs there now, and when to give it up for another.

use super::member_search::{Hub, MemberSearch};
use super::params::SearchParams;
use super::paths;
use super::relay::Relay;
use super::sharing::HubBoard;
use super::variants::{Tries, Variant};
use super::workspace::Workspace;
use crate::search::effort::{Effort, MILLISECOND, Slice};
use crate::search::{Halt, Run};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::model::Sokoban;

/// A try may stall for the patience, plus this part of all that earlier tries took. So tries grow longer, and
/// one is finally long enough; a smaller part tries more orders, each less deeply.
const STALL_DIVISOR: Effort = 10;
/// The same in a relay, where a longer leg gains less than another round does.
const RELAY_STALL_DIVISOR: Effort = 400;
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
    relay: Option<Relay>,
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
    pub(super) fn new(variant: Variant, run: &Run) -> Result<Self, Halt> {
        let is_relay = matches!(variant.tries, Tries::Relay(_));
        let relay = is_relay.then(|| HubBoard::join(run, variant.name).map(Relay::new)).transpose()?;
        let to_come = Vec::new().into_iter();
        Ok(Self { variant, current: None, to_come, hubs: [None, None], relay, efforts: Efforts::default() })
    }

    pub(super) fn hub(&self, search_direction: SearchDirection) -> Option<&Hub> {
        self.hubs[search_direction as usize].as_ref()
    }

    /// `index` is its own, among the members.
    pub(super) fn next_params(
        &mut self,
        index: u32,
        workspace: &mut Workspace<N>,
        random: &mut fastrand::Rng,
    ) -> Result<SearchParams, Halt> {
        if self.to_come.len() == 0 {
            if let (Some(relay), [Some(forward), Some(backward)]) = (&mut self.relay, self.hubs.clone()) {
                let mut hubs = [forward, backward];
                let leg = relay.next_leg(&mut hubs, index, workspace, random)?;
                self.hubs = hubs.map(|hub| leg.is_some().then_some(hub));
                if let Some(leg) = leg {
                    return Ok(leg);
                }
            }
            self.to_come = match &self.variant.tries {
                Tries::Fixed(round) => round.clone().into_iter(),
                Tries::Drawn(round) | Tries::Relay(round) => round(random).into_iter(),
            };
        }
        let params = self.to_come.next().expect("a round has a try");
        Ok(if self.variant.is_varied { params.varied(random) } else { params })
    }

    /// Whether its next try would differ from the one that it has now. With many endings a backward one does.
    pub(super) fn can_differ(&self, puzzle: &Sokoban) -> bool {
        let is_backward =
            self.current.as_ref().is_some_and(|it| it.search_direction == SearchDirection::Backward);
        !self.variant.repeats_itself() || is_backward && (puzzle.has_spare_goals() || puzzle.is_restricted())
    }

    pub(super) fn should_restart(&self, puzzle: &Sokoban, patience: Effort) -> bool {
        let Efforts { now, at_start, at_progress } = self.efforts;
        let divisor = if self.relay.is_some() { RELAY_STALL_DIVISOR } else { STALL_DIVISOR };
        let usual = (patience + at_start / divisor) as f64;
        let has_stalled =
            self.current.as_ref().is_some_and(|it| (now - at_progress) as f64 > usual * it.patience);
        has_stalled && self.variant.restarts && self.can_differ(puzzle)
    }

    /// Whether its try has lasted longer than usual, and is still making progress.
    pub(super) fn is_gaining(&self, patience: Effort) -> bool {
        let Efforts { now, at_start, at_progress } = self.efforts;
        at_progress - at_start > patience && now - at_progress < (at_progress - at_start) / 2
    }

    pub(super) fn end_try(&mut self, workspace: &mut Workspace<N>) -> Result<(), Halt> {
        let Some(Try { search, search_direction, .. }) = self.current.take() else { return Ok(()) };
        search.unmark(&mut workspace.transpositions);
        // Only tries that are drawn go through hubs.
        if let Some(best) = search.best().filter(|_| self.variant.fixed_tries().is_empty()) {
            self.hubs[search_direction as usize] =
                Some(paths::last_live(best.clone(), search_direction, workspace)?);
        }
        Ok(())
    }

    /// Drops all that refers to the table of transpositions.
    pub(super) fn forget_positions(&mut self) {
        (self.current, self.hubs) = (None, [None, None]);
        if let Some(relay) = &mut self.relay {
            relay.forget_hubs();
            self.to_come = Vec::new().into_iter();
        }
    }

    pub(super) fn work_alone(&mut self) {
        self.relay.iter_mut().for_each(Relay::work_alone);
    }

    pub(super) fn begin_try(&mut self) {
        self.efforts.at_start = self.efforts.now;
        self.efforts.at_progress = self.efforts.now;
    }

    /// A turn is never much longer than its try's patience, or no try could stall in its first turn.
    pub(super) fn turn(&self, patience: Effort) -> Slice {
        let own = self.current.as_ref().map_or(patience, |it| (it.patience * patience as f64) as Effort);
        let longest =
            if self.relay.is_some() { (own / 2).clamp(SHORTEST_TURN, LONGEST_TURN) } else { LONGEST_TURN };
        Slice::new((self.efforts.now / TURN_DIVISOR).clamp(SHORTEST_TURN.min(patience + 1), longest))
    }

    pub(super) fn end_turn(&mut self, spent: Effort) {
        self.efforts.now += spent;
        if self.current.as_mut().is_some_and(|it| it.search.take_progress()) {
            self.efforts.at_progress = self.efforts.now;
        }
    }
}
