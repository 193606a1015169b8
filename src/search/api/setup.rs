//! What the user chose: plugins by name, the switches of the search, and its limits.
//!
//! `None` always leaves the choice to the strategy or the puzzle.

use std::time::Duration;

use super::{Options, Stride, Value};
use crate::search::runtime::Cost;

/// A plugin by name, with its options.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The name that it is registered under.
    pub name: String,
    /// The options that differ from their defaults.
    pub options: Options,
}

impl Choice {
    /// Sets an option.
    #[must_use]
    pub fn with(mut self, option: &str, value: Value) -> Self {
        self.options.0.insert(option.to_owned(), value);
        self
    }
}

impl From<&str> for Choice {
    fn from(name: &str) -> Self {
        Self { name: name.to_owned(), options: Options::default() }
    }
}

/// A heuristic, or a combination of several.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Estimate {
    /// One plugin.
    Plugin(Choice),
    /// The highest of several, admissible if all are.
    Max(Vec<Estimate>),
    /// The sum of several, which is not admissible.
    Sum(Vec<Estimate>),
    /// A multiple, admissible only up to a factor of 1.
    Scale(f64, Box<Estimate>),
}

impl From<&str> for Estimate {
    fn from(name: &str) -> Self {
        Self::Plugin(name.into())
    }
}

/// Which repeated states a search recognises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CycleChecking {
    /// None: a tree search.
    None,
    /// Those on the path from the start.
    Path,
    /// All that it has seen.
    Full,
}

/// When a state is tested for being a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GoalTest {
    /// When it is generated.
    Early,
    /// When it is chosen for expansion.
    Late,
}

/// Which of several nodes of equal priority is expanded first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TieBreak {
    /// The one with the lowest estimate.
    #[default]
    LowH,
    /// The oldest.
    Fifo,
    /// The newest.
    Lifo,
    /// Any, by the seed.
    Random,
}

/// Nodes beyond any of these values are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The most that a path may cost.
    pub g: Option<Cost>,
    /// The highest estimate.
    pub h: Option<Cost>,
    /// The highest sum of the two.
    pub f: Option<Cost>,
}

impl Bounds {
    /// The key of a bound that a node breaks.
    #[inline]
    pub(crate) fn broken_by(&self, g: Cost, h: Cost) -> Option<&'static str> {
        [("g", self.g, g), ("h", self.h, h), ("f", self.f, g.saturating_add(h))]
            .into_iter()
            .find_map(|(key, bound, value)| bound.is_some_and(|bound| value > bound).then_some(key))
    }
}

/// The `[search]` table of a configuration.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Single steps, or leaps from push to push.
    pub successors: Option<Stride>,
    /// Which repeated states are recognised.
    pub cycle_checking: Option<CycleChecking>,
    /// When the goal is tested.
    pub goal_test: Option<GoalTest>,
    /// The order among equals.
    pub tie_break: Option<TieBreak>,
    /// Which nodes are dropped.
    pub bound: Bounds,
    /// A plugin that computes a node's priority, in place of the strategy's formula.
    pub order: Option<Choice>,
}

/// A strategy and the parts that it searches with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setup {
    /// The strategy.
    pub strategy: Choice,
    /// The heuristic.
    pub heuristic: Option<Estimate>,
    /// The deadlock checks, in the order in which they run.
    pub deadlocks: Option<Vec<Choice>>,
    /// The pruning rules.
    pub pruning: Option<Vec<Choice>>,
    /// The switches of the search.
    pub search: SearchOptions,
}

impl Setup {
    /// A strategy with its default parts.
    pub fn new(strategy: impl Into<Choice>) -> Self {
        let search = SearchOptions::default();
        Self { strategy: strategy.into(), heuristic: None, deadlocks: None, pruning: None, search }
    }

    /// Chooses the heuristic.
    #[must_use]
    pub fn with_heuristic(self, heuristic: impl Into<Estimate>) -> Self {
        Self { heuristic: Some(heuristic.into()), ..self }
    }

    /// Whether it chooses anything beside the strategy.
    pub(crate) fn has_own_parts(&self) -> bool {
        *self != Self::new(self.strategy.clone())
    }

    /// The same parts under another strategy.
    pub(crate) fn under(&self, strategy: impl Into<Choice>) -> Self {
        Self { strategy: strategy.into(), ..self.clone() }
    }

    /// Takes from `outer` every part that is left open here.
    pub(crate) fn within(self, outer: &Self) -> Self {
        let (own, other) = (self.search, outer.search.clone());
        let bound = Bounds {
            g: own.bound.g.or(other.bound.g),
            h: own.bound.h.or(other.bound.h),
            f: own.bound.f.or(other.bound.f),
        };
        Self {
            strategy: self.strategy,
            heuristic: self.heuristic.or_else(|| outer.heuristic.clone()),
            deadlocks: self.deadlocks.or_else(|| outer.deadlocks.clone()),
            pruning: self.pruning.or_else(|| outer.pruning.clone()),
            search: SearchOptions {
                successors: own.successors.or(other.successors),
                cycle_checking: own.cycle_checking.or(other.cycle_checking),
                goal_test: own.goal_test.or(other.goal_test),
                tie_break: own.tie_break.or(other.tie_break),
                bound,
                order: own.order.or(other.order),
            },
        }
    }
}

impl Default for Setup {
    fn default() -> Self {
        Self::new("auto")
    }
}

/// What a search of one level may use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The time; `None` for no deadline. A minute by default.
    pub time: Option<Duration>,
    /// Bytes for the whole process; `None` for half of what is available.
    pub memory: Option<usize>,
    /// The number of expansions; `None` for any.
    pub nodes: Option<u64>,
    /// Whether to stop at the first plan.
    pub first: bool,
    /// The number of threads; `None` for all cores.
    pub threads: Option<usize>,
    /// The seed of every random choice.
    pub seed: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Some(Duration::from_secs(60)),
            memory: None,
            nodes: None,
            first: false,
            threads: None,
            seed: 0,
        }
    }
}
