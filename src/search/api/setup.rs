//! What the user chose: plugins by name, and the switches of the search.
//!
//! `None` always leaves the choice to the strategy or the puzzle.

use super::{Options, Stride, Terms, Value};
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
#[doc(alias = "evaluator")]
pub enum Estimate {
    /// One plugin.
    Plugin(Choice),
    /// The highest of several, admissible if all are.
    Max(Vec<Estimate>),
    /// The sum of several, which is not admissible.
    Sum(Vec<Estimate>),
    /// A multiple, admissible only up to a factor of 1.
    Scale(f64, Box<Estimate>),
    /// The first, with ties broken by the next, and so on. It is no cost, and so not admissible.
    Lexicographic(Vec<Estimate>),
}

impl Estimate {
    /// The heuristics that a combinator joins; none for a plugin.
    pub(crate) fn parts(&self) -> &[Self] {
        match self {
            Self::Plugin(_) => &[],
            Self::Max(parts) | Self::Sum(parts) | Self::Lexicographic(parts) => parts,
            Self::Scale(_, part) => std::slice::from_ref(part),
        }
    }

    /// All the plugins in it.
    pub(crate) fn plugins(&self) -> Vec<&Choice> {
        match self {
            Self::Plugin(choice) => vec![choice],
            _ => self.parts().iter().flat_map(Self::plugins).collect(),
        }
    }

    /// The same combination, with `change` made to each plugin.
    pub(crate) fn with_plugins(&self, change: &dyn Fn(&Choice) -> Choice) -> Self {
        let all = |parts: &[Self]| parts.iter().map(|part| part.with_plugins(change)).collect();
        match self {
            Self::Plugin(choice) => Self::Plugin(change(choice)),
            Self::Max(parts) => Self::Max(all(parts)),
            Self::Sum(parts) => Self::Sum(all(parts)),
            Self::Scale(factor, part) => Self::Scale(*factor, Box::new(part.with_plugins(change))),
            Self::Lexicographic(parts) => Self::Lexicographic(all(parts)),
        }
    }

    /// The highest of these; `None` if there are none.
    pub(crate) fn max_of(mut terms: Vec<Self>) -> Option<Self> {
        if terms.len() > 1 { Some(Self::Max(terms)) } else { terms.pop() }
    }

    /// As a formula, with each plugin called by `name`.
    pub(crate) fn formula(&self, name: &dyn Fn(&Choice) -> String) -> String {
        let parts = self.parts().iter().map(|part| part.formula(name)).collect::<Vec<_>>().join(", ");
        match self {
            Self::Plugin(choice) => name(choice),
            Self::Max(_) => format!("max({parts})"),
            Self::Sum(_) => format!("sum({parts})"),
            Self::Scale(factor, _) => format!("{factor} * {parts}"),
            Self::Lexicographic(_) => format!("lexicographic({parts})"),
        }
    }
}

impl From<&str> for Estimate {
    fn from(name: &str) -> Self {
        Self::Plugin(name.into())
    }
}

/// Which repeated states a search recognises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "duplicate detection")]
pub enum CycleChecking {
    /// None: a tree search.
    None,
    /// Those on the path from the start.
    Path,
    /// All that it has seen.
    Full,
    /// Only the parent, so that no move is taken back at once. Depth-first searches then store no states at all.
    Parent,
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
    /// One with a [fact](super::Puzzle::facts) that no node of its estimate has had; then as `LowH`.
    Novel,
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
    /// The key of a bound that a node breaks: `g`, `h` or `f`.
    #[inline]
    pub fn broken_by(&self, g: Cost, h: Cost) -> Option<&'static str> {
        [("g", self.g, g), ("h", self.h, h), ("f", self.f, g.saturating_add(h))]
            .into_iter()
            .find_map(|(key, bound, value)| bound.is_some_and(|bound| value > bound).then_some(key))
    }
}

/// The `[search]` table of a configuration.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SearchOptions {
    /// Single steps, leaps from push to push, or macro moves.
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

impl SearchOptions {
    /// Without the switches that only name what `astar` does anyway.
    pub(crate) fn without_defaults(self) -> Self {
        Self {
            successors: self.successors.filter(|&it| it != Stride::Leaps),
            cycle_checking: self.cycle_checking.filter(|&it| it != CycleChecking::Full),
            goal_test: self.goal_test.filter(|&it| it != GoalTest::Late),
            tie_break: self.tie_break.filter(|&it| it != TieBreak::LowH),
            ..self
        }
    }
}

/// A strategy and the parts that it searches with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setup {
    /// The strategy.
    pub strategy: Choice,
    /// The heuristic.
    pub heuristic: Option<Estimate>,
    /// A heuristic that orders a second open list. It need not be admissible, and costs no proof.
    pub guide: Option<Estimate>,
    /// The deadlock checks, in the order in which they run.
    pub deadlocks: Option<Vec<Choice>>,
    /// The pruning rules.
    pub pruning: Option<Vec<Choice>>,
    /// The switches of the search.
    pub search: SearchOptions,
    /// On what terms it is a member of a portfolio.
    pub(crate) terms: Terms,
    /// What `auto` has added to a member's own heuristic and guide. They get only a share of the time.
    pub(crate) added: Added,
    /// The keys that it ignores without a warning, because another strategy of the same list takes them.
    pub(crate) excused: Vec<&'static str>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Added {
    pub(crate) heuristic: Option<Estimate>,
    pub(crate) guide: Option<Estimate>,
}

impl Setup {
    /// A strategy with its default parts.
    pub fn new(strategy: impl Into<Choice>) -> Self {
        Self {
            strategy: strategy.into(),
            heuristic: None,
            guide: None,
            deadlocks: None,
            pruning: None,
            search: SearchOptions::default(),
            terms: Terms::default(),
            added: Added::default(),
            excused: Vec::new(),
        }
    }

    /// Chooses the heuristic.
    #[must_use]
    pub fn with_heuristic(self, heuristic: impl Into<Estimate>) -> Self {
        Self { heuristic: Some(heuristic.into()), ..self }
    }

    /// Whether it chooses anything beside the strategy.
    pub(crate) fn has_own_parts(&self) -> bool {
        let has_estimate = self.heuristic.is_some() || self.guide.is_some();
        has_estimate
            || self.deadlocks.is_some()
            || self.pruning.is_some()
            || self.search != SearchOptions::default()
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
            terms: self.terms,
            excused: self.excused,
            added: if self.added == Added::default() { outer.added.clone() } else { self.added },
            guide: self.guide.or_else(|| outer.guide.clone()),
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
