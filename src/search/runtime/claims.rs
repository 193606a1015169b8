//! Claims are derived, never assumed.
//!
//! Plugins declare what they guarantee. A strategy reports only what it saw: the least cost that a
//! plan could have through the nodes it has not expanded, or that none are left. [`Claims`] joins
//! the two, and is the only way to a lower bound, and so to `optimal`, and to `unsolvable`.

use super::{Cost, Incumbent};

/// What one search may conclude, given the parts that it was built from.
#[derive(Clone)]
pub(crate) struct Claims {
    incumbent: Incumbent,
    admissible: bool,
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

    pub(crate) fn is_admissible(&self) -> bool {
        self.admissible
    }

    /// The least that a plan can cost through a node reached for `g` and estimated at `h`.
    #[inline]
    pub(crate) fn least_cost(&self, g: Cost, h: Cost) -> Cost {
        if self.admissible { g.saturating_add(h) } else { g }
    }

    /// Evidence: every plan that the parts keep and that beats the incumbent passes a node whose
    /// [`least_cost`](Self::least_cost) is `least` or more. Dropped nodes count as well as open ones.
    pub(crate) fn frontier(&self, least: Cost) {
        if self.keeps_optimal_plan {
            self.incumbent.raise_bound(least, &self.assumptions);
        }
    }

    /// Evidence: no node is left. `dropped` is the least cost through any node that was given up for
    /// another reason than a deadlock, a cheaper duplicate or the incumbent's cost.
    pub(crate) fn exhausted(&self, dropped: Option<Cost>) {
        match dropped.or(self.incumbent.cost()) {
            Some(least) => self.frontier(least),
            None => self.no_plan("the search ran out of states"),
        }
    }

    /// Evidence: the parts keep no plan at all.
    pub(crate) fn no_plan(&self, reason: &str) {
        if self.keeps_some_plan {
            self.incumbent.declare_unsolvable(reason, &self.assumptions);
        }
    }
}
