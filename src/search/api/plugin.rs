//! A plugin is one value: its name, summary, options and guarantee, and how to build it.

use std::sync::Arc;

use super::counted::Counted;
use super::strategy::Start;
use super::{
    Admissible, Context, DeadlockCheck, FinderRole, Guarantee, Heuristic, Keeps, Opt, Order, PruningRule,
    Puzzle, Run, StartFinder, Strategy,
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
    /// Says whether a member of a portfolio suits the level.
    Condition,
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
            Self::Condition => "condition",
        }
    }
}

/// All that is said about a plugin. `list`, the schema and the reference are made from it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "they are independent declarations")]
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
    /// Whether it is a [consistent](Plugin::consistent) heuristic.
    pub is_consistent: bool,
    /// Whether it is a [reversible](Plugin::reversible) heuristic.
    pub is_reversible: bool,
    /// The flag by which the user vouches for a heuristic's consistency.
    pub(crate) consistent_on_word: Option<&'static Opt>,
    /// Whether a heuristic sees only the stones, and gives a position's mirror images one estimate.
    pub(crate) is_symmetric: bool,
    /// Whether the puzzle's own strategies have the code of this part, and so need not call the plugin.
    pub(crate) is_inlined: bool,
    /// The keys that a strategy makes no use of. `search` stands for all of its switches.
    pub(crate) ignores: Vec<&'static str>,
    pub(crate) usual_parts: UsualParts,
}

impl About {
    pub(super) fn new(kind: Kind, name: &'static str, summary: &'static str, guarantee: Guarantee) -> Self {
        Self {
            kind,
            name,
            puzzle: None,
            summary,
            options: Vec::new(),
            guarantee,
            variants: None,
            is_default: false,
            is_consistent: false,
            is_reversible: false,
            consistent_on_word: None,
            is_symmetric: false,
            is_inlined: false,
            ignores: Vec::new(),
            usual_parts: UsualParts::OfPuzzle,
        }
    }
}

/// What a strategy searches with where the configuration names nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UsualParts {
    OfPuzzle,
    /// Those of the puzzle, but for this heuristic.
    WithHeuristic(&'static str),
    /// Only what it has built in.
    None,
}

type Build<P, T> = Arc<dyn Fn(&Context<'_, P>) -> Result<T, Halt> + Send + Sync>;

pub(in crate::search) enum Builder<P: Puzzle> {
    Strategy(Start),
    Heuristic(Build<P, Box<dyn Heuristic<P>>>),
    Deadlock(Build<P, Box<dyn DeadlockCheck<P>>>),
    Pruning(Build<P, Box<dyn PruningRule<P>>>),
    Order(Build<P, Order>),
    Condition(fn(&P, &Run) -> bool),
}

/// A named part for the puzzle `P`, ready for the [`Registry`](crate::Registry).
pub struct Plugin<P: Puzzle> {
    pub(crate) about: About,
    pub(in crate::search) builder: Builder<P>,
    pub(in crate::search) applies: fn(&P) -> bool,
    pub(in crate::search) finder: Option<(StartFinder<P>, FinderRole)>,
}

impl<P: Puzzle> From<Strategy> for Plugin<P> {
    fn from(Strategy { about, start }: Strategy) -> Self {
        Self::with_about(about, Builder::Strategy(start))
    }
}

impl<P: Puzzle> Plugin<P> {
    fn new(
        kind: Kind,
        name: &'static str,
        summary: &'static str,
        guarantee: Guarantee,
        builder: Builder<P>,
    ) -> Self {
        Self::with_about(About::new(kind, name, summary, guarantee), builder)
    }

    fn with_about(about: About, builder: Builder<P>) -> Self {
        Self { about: About { puzzle: Some(P::NAME), ..about }, builder, applies: |_| true, finder: None }
    }

    /// A heuristic. `build` runs once for each search that uses it.
    pub fn heuristic<H: Heuristic<P> + 'static>(
        name: &'static str,
        summary: &'static str,
        admissible: Admissible,
        build: impl Fn(&Context<'_, P>) -> Result<H, Halt> + Send + Sync + 'static,
    ) -> Self {
        let builder = Builder::Heuristic(Arc::new(move |context| {
            Ok(Box::new(Counted { heuristic: build(context)?, count: context.run.counters.heuristic(name) }))
        }));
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

    /// A formula for the priority of a node, which `search.order` can name. It gets g and h on the scale of the search.
    pub fn order(
        name: &'static str,
        summary: &'static str,
        build: impl Fn(&Context<'_, P>) -> Result<Order, Halt> + Send + Sync + 'static,
    ) -> Self {
        Self::new(Kind::Order, name, summary, Guarantee::None, Builder::Order(Arc::new(build)))
    }

    /// A question about a level, by which a portfolio chooses its members.
    pub fn condition(name: &'static str, summary: &'static str, holds: fn(&P, &Run) -> bool) -> Self {
        Self::new(Kind::Condition, name, summary, Guarantee::None, Builder::Condition(holds))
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

    /// Declares that a heuristic is admissible on the levels where `holds` does. It runs on the others too, with no proof.
    #[must_use]
    pub fn admissible_on(mut self, variants: &'static str, holds: fn(&P) -> bool) -> Self {
        self.about.guarantee = Guarantee::Admissible(Admissible::On(variants));
        self.applies = holds;
        self
    }

    /// Declares that no move lowers an admissible heuristic's estimate by more than the move costs.
    ///
    /// Such a heuristic can give a bidirectional search its priorities.
    #[must_use]
    #[doc(alias = "monotone")]
    pub fn consistent(mut self) -> Self {
        self.about.is_consistent = true;
        self
    }

    /// Declares that a consistent heuristic can aim backwards too.
    ///
    /// Built with [`Context::aim`] at [`Aim::Start`](super::Aim::Start), it estimates the cost *from* the start, and
    /// no move raises that by more than it costs. Under either aim, `estimate_after` must give what `estimate`
    /// does, also after a move that was taken back.
    #[must_use]
    pub fn reversible(mut self) -> Self {
        self.about.is_reversible = true;
        self.consistent()
    }

    #[cfg(feature = "script")]
    pub(crate) fn consistent_on_word(mut self, flag: &'static Opt) -> Self {
        self.about.consistent_on_word = Some(flag);
        self.with_option(flag)
    }

    /// Declares that a heuristic ignores the player, and gives the mirror images of a state one estimate.
    ///
    /// On a symmetric level, a bidirectional search then keeps only one of those images.
    #[must_use]
    pub fn symmetric(mut self) -> Self {
        self.about.is_symmetric = true;
        self
    }

    pub(crate) fn inlined(mut self) -> Self {
        self.about.is_inlined = true;
        self
    }

    /// Declares that a strategy can also give plan after plan, as a [`Finder`](super::Finder).
    #[must_use]
    pub fn with_finder(self, start: StartFinder<P>, role: FinderRole) -> Self {
        Self { finder: Some((start, role)), ..self }
    }

    /// Marks it as one that every puzzle gets.
    pub(crate) fn for_any_puzzle(mut self) -> Self {
        self.about.puzzle = None;
        self
    }
}
