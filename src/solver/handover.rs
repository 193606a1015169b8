//! Hands the memory of leftovers to a search that has already begun.
//!
//! The search's budget is as large as if there were no leftovers, but what they hold is withheld from it until they
//! give that back. So it starts at once, the process keeps to its limit, and a late search costs the next no memory.

use std::sync::Arc;

use super::memory;
use super::searches::{self, SearchThread};
use crate::search::Budget;

/// The heap is trimmed when the process has grown by this part of the budget, beside the tables. Less trims more often.
const TRIM_DIVISOR: usize = 16;

pub(super) struct Handover {
    /// For the whole process.
    limit: usize,
    /// What the process held at the start, with and without the leftovers.
    resident: usize,
    pub(super) baseline: usize,
    /// The size of the budget.
    pub(super) table_bytes: usize,
    withheld: usize,
    leftovers: Vec<Arc<SearchThread>>,
    /// The bytes of their tables when `withheld` was worked out.
    reserved: usize,
    /// The least that the process has held beside the search's tables, since the heap was last trimmed.
    least_others: usize,
}

impl Handover {
    /// `share` is the most for the tables, where other jobs run beside this one.
    pub(super) fn new(limit: usize, share: Option<usize>) -> Self {
        let leftovers = searches::leftovers();
        let reserved = leftovers.iter().map(|leftover| leftover.reserved()).sum();
        let resident = memory::resident().unwrap_or(0);
        let baseline = searches::baseline(&leftovers, resident);
        let table_bytes = memory::for_tables(limit, baseline).min(share.unwrap_or(usize::MAX));
        let mut handover = Self {
            limit,
            resident,
            baseline,
            table_bytes,
            withheld: 0,
            leftovers,
            reserved,
            least_others: resident,
        };
        handover.withheld = handover.shortfall(resident);
        handover
    }

    /// What the budget must do without, if the process holds `others` beside this search's tables.
    fn shortfall(&self, others: usize) -> usize {
        // Jobs that have yet to fill their shares leave room that is not free. So each bears its part of the leftovers.
        let part = self.table_bytes as f64 / memory::for_tables(self.limit, self.baseline).max(1) as f64;
        let borne = (self.reserved.min(others.saturating_sub(self.baseline)) as f64 * part) as usize;
        self.table_bytes.saturating_sub(memory::for_tables(self.limit, others)).max(borne)
    }

    fn is_expecting(&self) -> bool {
        self.leftovers.iter().any(|leftover| leftover.is_expected())
    }

    /// What the process holds beside the search's tables.
    fn held_by_others(&mut self, budget: &Budget) -> usize {
        let measure = || memory::resident().unwrap_or(0).saturating_sub(budget.reserved());
        // The allocator keeps much of what a search has freed. That would be withheld from the search's fresh start.
        let mut others = measure();
        if others > self.least_others + self.table_bytes / TRIM_DIVISOR {
            memory::trim();
            others = measure();
            self.least_others = others;
        }
        self.least_others = self.least_others.min(others);
        others
    }

    /// Gives the budget what has come back. Call this before the search starts, and at each look.
    pub(super) fn update(&mut self, budget: &Budget) {
        let before = (self.leftovers.len(), self.reserved);
        self.leftovers.retain(|leftover| !leftover.has_ended());
        self.reserved = self.leftovers.iter().map(|leftover| leftover.reserved()).sum();
        let others = self.held_by_others(budget);
        if (self.leftovers.len(), self.reserved) != before {
            self.withheld = self.withheld.min(self.shortfall(others));
        }
        // The process also grows without asking, as its code is loaded. If the tables did not make room for that, the
        // watchdog would end a whole portfolio where one member could have given way.
        let crowded_out = self.table_bytes.saturating_sub(memory::for_tables(self.limit, others));
        budget.withhold(self.withheld.max(crowded_out), self.is_expecting());
    }

    /// Whether the process has passed its limit. The search is not blamed for a leftover that is expected back.
    pub(super) fn is_over_limit(&self) -> bool {
        let limit = if self.is_expecting() { self.limit.max(self.resident) } else { self.limit };
        memory::resident().is_some_and(|bytes| bytes > limit.saturating_add(limit / memory::SLACK_DIVISOR))
    }

    /// Says so if leftovers have cost the search much of its memory.
    pub(super) fn remark(&self) -> Option<&'static str> {
        let is_much = self.withheld >= self.table_bytes / 10 && !self.leftovers.is_empty();
        is_much.then_some("an earlier search has not come back from a plugin, and still holds memory")
    }
}
