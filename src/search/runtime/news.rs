//! What the incumbent announces: each better plan, and the rises of the bound.

use std::time::Duration;

use super::{Cost, Tally};

/// A plan that has been replayed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// The moves, in the puzzle's notation.
    pub plan: String,
    /// Its cost in the chosen objective; of a pair, the first count.
    pub cost: Cost,
    /// What it is compared by.
    pub(crate) search_cost: Cost,
    /// What the replay counted.
    pub tally: Tally,
    /// The bound that was proved when it was found.
    pub lower_bound: Option<Cost>,
    /// When it was found, from the start of the search.
    pub elapsed: Duration,
    /// The strategy that found it, which in a portfolio is a member; `given` for a plan that the search began with.
    pub found_by: &'static str,
    /// How many nodes had been expanded by then.
    pub expanded: u64,
    /// The [unit](crate::search::Puzzle::unit) of `cost` and `lower_bound`.
    pub unit: Cost,
}

/// A lower bound that is higher than all before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RaisedBound {
    /// What no plan costs less than; of a pair, in the first count.
    pub lower_bound: Cost,
    /// When it was proved, from the start of the search.
    pub elapsed: Duration,
    /// How many nodes had been expanded by then.
    pub expanded: u64,
    /// The [unit](crate::search::Puzzle::unit) of the bound.
    pub unit: Cost,
}

pub(crate) enum Announcement {
    Plan(Solution),
    Bound(RaisedBound),
}

/// So many rises of the bound are announced however fast they come. More draws a short run in finer detail, and writes
/// more lines for each of many easy levels.
const UNFOLDED_RISES: usize = 16;
/// After those, the expansions must grow by this part before the next is announced.
const GROWTH_DIVISOR: u64 = 8;

/// Folds the rises of the bound that come thick and fast into the next one that is announced.
#[derive(Clone, Debug, Default)]
pub(super) struct Folding {
    announced: usize,
    last: Option<RaisedBound>,
    folded: Option<RaisedBound>,
}

impl Folding {
    /// Gives the rise back if it is to be announced now.
    pub(super) fn admit(&mut self, rise: RaisedBound) -> Option<RaisedBound> {
        let Some(last) = self.last else { return Some(self.announce(rise)) };
        if rise.lower_bound <= self.folded.unwrap_or(last).lower_bound {
            // Only the second count of a pair has risen.
            return None;
        }
        self.folded = Some(rise);
        self.flush_if(self.announced < UNFOLDED_RISES || self.is_due(rise.expanded))
    }

    /// The rise that was folded, once the search has gone on to so many expansions that it is due. Asking before each
    /// rise, and at any other time, gives the same rises, so a search that repeats has events that repeat.
    pub(super) fn overdue(&mut self, expanded: u64) -> Option<RaisedBound> {
        self.flush_if(self.is_due(expanded))
    }

    fn is_due(&self, expanded: u64) -> bool {
        self.last.is_some_and(|last| expanded > last.expanded + last.expanded / GROWTH_DIVISOR)
    }

    fn flush_if(&mut self, is_time: bool) -> Option<RaisedBound> {
        if is_time { self.flush() } else { None }
    }

    /// The latest rise, if it has not been announced.
    pub(super) fn flush(&mut self) -> Option<RaisedBound> {
        self.folded.map(|rise| self.announce(rise))
    }

    fn announce(&mut self, rise: RaisedBound) -> RaisedBound {
        *self = Self { announced: self.announced + 1, last: Some(rise), folded: None };
        rise
    }
}
