//! Claims are derived, never assumed.
//!
//! Plugins declare what they guarantee. A strategy reports only what it saw: the least cost that a
//! plan could have through the nodes it has not expanded, or that none are left. [`Claims`] joins
//! the two, and is the only way to a lower bound, and so to `optimal`, and to `unsolvable`.

use std::sync::Arc;

use super::{Cost, Incumbent, Objective, Opt};

/// For which objectives a heuristic never exceeds the true cost.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Admissible {
    /// For all.
    Always,
    /// For these.
    For(&'static [Objective]),
    /// For none.
    Never,
    /// If the user says so, with this flag. A proof then says that it rests on the user's word.
    OnUsersWord(&'static Opt),
}

/// What is left of a level's plans after a pruning rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Keeps {
    /// It may lose every plan.
    Nothing,
    /// Some plan, if there is one.
    SomePlan,
    /// An optimal plan for these objectives, and some plan for the others.
    OptimalPlanFor(&'static [Objective]),
}

impl Keeps {
    pub(crate) fn optimal_plan(self, objective: Objective) -> bool {
        matches!(self, Self::OptimalPlanFor(objectives) if objectives.contains(&objective))
    }
}

/// What one search may conclude, given the parts that it was built from.
#[derive(Clone)]
pub(crate) struct Claims {
    incumbent: Arc<Incumbent>,
    admissible: bool,
    keeps_optimal_plan: bool,
    keeps_some_plan: bool,
    assumptions: Vec<String>,
}

impl Claims {
    /// The claims of a search that has no inexact part yet.
    pub(crate) fn new(incumbent: Arc<Incumbent>) -> Self {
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

    /// Takes a pruning rule into account.
    pub(crate) fn prune_with(&mut self, name: &str, keeps: Keeps, objective: Objective) {
        if keeps == Keeps::Nothing {
            self.keeps_some_plan = false;
            self.incumbent.note_obstacle(format!("the pruning rule `{name}` can lose every plan"));
        } else if !keeps.optimal_plan(objective) {
            let why = format!("the pruning rule `{name}` can lose the cheapest plan under `{objective}`");
            self.incumbent.note_obstacle(why);
        }
        self.keeps_optimal_plan &= keeps.optimal_plan(objective);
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
