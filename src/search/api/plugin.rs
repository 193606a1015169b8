//! A plugin is one value: its name, summary, options and guarantee, and how to build it.

use std::sync::Arc;

use super::{
    Admissible, Context, DeadlockCheck, Guarantee, Heuristic, Keeps, Opt, Order, PruningRule, Puzzle, Run,
    Search, Setup,
};
use crate::search::runtime::Halt;

/// The role that a plugin plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// Decides which state to look at next.
    Strategy,
    /// Estimates the cost to the goal.
    Heuristic,
    /// Recognises dead states.
    Deadlock,
    /// Removes moves.
    Pruning,
    /// Computes the priority of a node.
    Order,
}

impl Kind {
    /// Its name in messages.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Strategy => "strategy",
            Self::Heuristic => "heuristic",
            Self::Deadlock => "deadlock check",
            Self::Pruning => "pruning rule",
            Self::Order => "order",
        }
    }
}

/// All that is said about a plugin. `list`, the schema and the reference are made from it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct About {
    /// Its role.
    pub kind: Kind,
    /// Its name in a configuration.
    pub name: &'static str,
    /// The puzzle that it is for; `None` for any.
    pub puzzle: Option<&'static str>,
    /// What it does, in a line.
    pub summary: &'static str,
    /// Its options.
    pub options: Vec<&'static Opt>,
    /// What it promises.
    pub guarantee: Guarantee,
    /// The levels that it acts on, if not all. On others it is left out.
    pub variants: Option<&'static str>,
    /// Whether it is used where a configuration names none of its kind.
    pub is_default: bool,
}

type Build<P, T> = Arc<dyn Fn(&Context<'_, P>) -> Result<T, Halt> + Send + Sync>;
type BuildSearch = fn(&Run, &Setup) -> Result<Box<dyn Search>, Halt>;

pub(in crate::search) enum Builder<P: Puzzle> {
    Strategy(BuildSearch),
    Heuristic(Build<P, Box<dyn Heuristic<P>>>),
    Deadlock(Build<P, Box<dyn DeadlockCheck<P>>>),
    Pruning(Build<P, Box<dyn PruningRule<P>>>),
    #[cfg_attr(not(feature = "script"), expect(dead_code, reason = "scripts give the only order"))]
    Order(Build<P, Order>),
}

/// A named part for the puzzle `P`, ready for the [`Registry`](crate::Registry).
pub struct Plugin<P: Puzzle> {
    pub(crate) about: About,
    pub(in crate::search) builder: Builder<P>,
    pub(in crate::search) applies: fn(&P) -> bool,
    pub(in crate::search) is_self_contained: bool,
}

impl<P: Puzzle> Plugin<P> {
    fn new(
        kind: Kind,
        name: &'static str,
        summary: &'static str,
        guarantee: Guarantee,
        builder: Builder<P>,
    ) -> Self {
        let (puzzle, options) = (Some(P::NAME), Vec::new());
        let about =
            About { kind, name, puzzle, summary, options, guarantee, variants: None, is_default: false };
        Self { about, builder, applies: |_| true, is_self_contained: false }
    }

    /// A heuristic. `build` runs once for each search that uses it.
    pub fn heuristic<H: Heuristic<P> + 'static>(
        name: &'static str,
        summary: &'static str,
        admissible: Admissible,
        build: impl Fn(&Context<'_, P>) -> Result<H, Halt> + Send + Sync + 'static,
    ) -> Self {
        let builder = Builder::Heuristic(Arc::new(move |context| Ok(Box::new(build(context)?))));
        Self::new(Kind::Heuristic, name, summary, Guarantee::Admissible(admissible), builder)
    }

    /// A deadlock check.
    pub fn deadlock<D: DeadlockCheck<P> + 'static>(
        name: &'static str,
        summary: &'static str,
        build: impl Fn(&Context<'_, P>) -> Result<D, Halt> + Send + Sync + 'static,
    ) -> Self {
        let builder = Builder::Deadlock(Arc::new(move |context| Ok(Box::new(build(context)?))));
        Self::new(Kind::Deadlock, name, summary, Guarantee::Sound, builder)
    }

    /// A pruning rule.
    pub fn pruning<R: PruningRule<P> + 'static>(
        name: &'static str,
        summary: &'static str,
        keeps: Keeps,
        build: impl Fn(&Context<'_, P>) -> Result<R, Halt> + Send + Sync + 'static,
    ) -> Self {
        let builder = Builder::Pruning(Arc::new(move |context| Ok(Box::new(build(context)?))));
        Self::new(Kind::Pruning, name, summary, Guarantee::Keeps(keeps), builder)
    }

    pub(crate) fn strategy(
        name: &'static str,
        summary: &'static str,
        guarantee: Guarantee,
        build: BuildSearch,
    ) -> Self {
        Self::new(Kind::Strategy, name, summary, guarantee, Builder::Strategy(build))
    }

    #[cfg(feature = "script")]
    pub(crate) fn order(
        name: &'static str,
        summary: &'static str,
        build: impl Fn(&Context<'_, P>) -> Result<Order, Halt> + Send + Sync + 'static,
    ) -> Self {
        Self::new(Kind::Order, name, summary, Guarantee::None, Builder::Order(Arc::new(build)))
    }

    /// Declares an option.
    #[must_use]
    pub fn with_option(mut self, opt: &'static Opt) -> Self {
        self.about.options.push(opt);
        self
    }

    /// Makes it a default. Of heuristics the last registered wins; a pruning rule is a default only
    /// for the objectives whose optimum it keeps.
    #[must_use]
    pub fn by_default(mut self) -> Self {
        self.about.is_default = true;
        self
    }

    /// Restricts a deadlock check or a pruning rule to the levels that its guarantee holds on.
    #[must_use]
    pub fn only_on(mut self, variants: &'static str, applies: fn(&P) -> bool) -> Self {
        self.about.variants = Some(variants);
        self.applies = applies;
        self
    }

    /// Marks a strategy that takes no heuristic, checks, rules or switches, so that choosing any gets a warning.
    pub(crate) fn self_contained(self) -> Self {
        Self { is_self_contained: true, ..self }
    }

    /// Marks it as one that every puzzle gets.
    pub(crate) fn for_any_puzzle(mut self) -> Self {
        self.about.puzzle = None;
        self
    }
}
