//! Claims are derived, never assumed.
//!
//! Plugins declare what they guarantee. A strategy reports only what it saw: the least cost that a
//! plan could have through the nodes it has not expanded, or that none are left. [`Claims`] joins
//! the two, and is the only way to a lower bound, and so to `optimal`, and to `unsolvable`.

use super::{Cost, Incumbent};

/// What one search may conclude, given the parts that it was built from.
///
/// A strategy never says `optimal` or `unsolvable`. It reports evidence here, and that becomes a bound or a verdict only as
/// far as the heuristic and the pruning rules have declared that they allow it.
#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "each is a property of its own, which a part may lose")]
pub struct Claims {
    incumbent: Incumbent,
    admissible: bool,
    consistent: bool,
    keeps_optimal_plan: bool,
    keeps_some_plan: bool,
    assumptions: Vec<String>,
}

impl Claims {
    /// The claims of a search that has no inexact part yet.
    pub(crate) fn new(incumbent: Incumbent) -> Self {
        Self {
            incumbent,
            admissible: true,
            consistent: true,
            keeps_optimal_plan: true,
            keeps_some_plan: true,
            assumptions: Vec::new(),
        }
    }

    /// Takes into account that the heuristic may overestimate, and why.
    pub(crate) fn lose_admissibility(&mut self, why: String) {
        self.admissible = false;
        self.incumbent.note_obstacle(why);
    }

    pub(crate) fn lose_consistency(&mut self) {
        self.consistent = false;
    }

    /// Whether the heuristic is admissible, and no move is known to lower it by more than the move costs.
    pub fn is_consistent(&self) -> bool {
        self.admissible && self.consistent
    }

    pub(crate) fn assume(&mut self, assumption: String) {
        self.assumptions.push(assumption);
    }

    /// Takes into account that pruning may leave only dearer plans, and why.
    pub(crate) fn lose_optimal_plan(&mut self, why: String) {
        self.keeps_optimal_plan = false;
        self.incumbent.note_obstacle(why);
    }

    /// Takes into account that pruning may leave no plan at all, and why.
    pub(crate) fn lose_every_plan(&mut self, why: String) {
        self.keeps_some_plan = false;
        self.lose_optimal_plan(why);
    }

    /// Whether the heuristic is known never to overestimate.
    pub fn is_admissible(&self) -> bool {
        self.admissible
    }

    /// The least that a plan can cost through a node reached for `g` and estimated at `h`. That is `g` alone unless the
    /// heuristic is admissible.
    #[inline]
    pub fn least_cost(&self, g: Cost, h: Cost) -> Cost {
        if self.admissible { g.saturating_add(h) } else { g }
    }

    /// Evidence: every plan that is cheaper than the best passes a node whose [`least_cost`](Self::least_cost) is `least` or
    /// more. The nodes that the search has given up count as well as the open ones.
    pub fn frontier(&self, least: Cost) {
        if self.keeps_optimal_plan {
            self.incumbent.raise_bound(least, &self.assumptions);
        }
    }

    /// Evidence: no node that is open or was given up has a g + h below `f`. A\* knows that of each node that it takes.
    #[inline]
    pub fn lowest_f(&self, f: Cost) {
        if self.admissible && f > self.incumbent.floor() {
            self.frontier(f);
        }
    }

    /// Evidence: no node is left. `dropped` is the least cost through any node that was given up, if there was one. A node
    /// does not count as given up if it is dead, was reached as cheaply before, or cannot beat the best plan.
    pub fn exhausted(&self, dropped: Option<Cost>) {
        match dropped.or(self.incumbent.cost()) {
            Some(least) => self.frontier(least),
            None => self.no_plan("the search ran out of states"),
        }
    }

    /// Evidence: there is no plan at all, for a `reason` that the user is told.
    pub fn no_plan(&self, reason: &str) {
        if self.keeps_some_plan {
            self.incumbent.declare_unsolvable(reason, &self.assumptions);
        }
    }
}
