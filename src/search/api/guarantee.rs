//! What plugins promise. Every claim of a search is derived from these declarations.

use super::Opt;
use crate::search::runtime::Objective;

/// What a plugin promises. The tests hold every registered promise against exhaustive search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Guarantee {
    /// Nothing.
    None,
    /// A strategy that, with its default parts and no limits, finds a plan if there is one.
    FindsPlan,
    /// A strategy that, with its default parts and no limits, ends with a proof.
    Proves,
    /// A heuristic.
    Admissible(Admissible),
    /// A deadlock check: it never rejects a state that has a plan.
    Sound,
    /// A pruning rule.
    Keeps(Keeps),
}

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
    /// On the levels that this describes. [`Plugin::admissible_on`](super::Plugin::admissible_on) declares it.
    On(&'static str),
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
