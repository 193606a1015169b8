//! A strategy decides which state to look at next. It is a [`Search`], registered under a name as a [`Strategy`].

use std::sync::Arc;

use super::{About, Guarantee, Kind, Opt, Puzzle, Run, Setup, UsualParts};
use crate::search::runtime::Halt;
use crate::search::runtime::effort::Slice;

/// Whether a search has more to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// Its slice is over, and it wants another.
    Running,
    /// It has nothing left to do. What it has found and proved is with the [incumbent](super::Run::incumbent).
    Done,
}

/// A strategy at work on one level.
///
/// It runs in slices, so that several can share a thread. `examples/textbook_astar.rs` is a whole one.
pub trait Search: Send {
    /// Works until `slice` is over, or a little longer. After `Done` or an error it is not called again.
    ///
    /// # Errors
    /// Pass on any [`Halt`] with `?`: that is how the limits and Ctrl-C end a search.
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt>;

    /// As a member of a portfolio: how much of its usual share of the time it can use now. At 0 it is passed over.
    fn demand(&self) -> f64 {
        1.0
    }
}

/// The keys of a configuration that have an effect only if the strategy itself reads them from its setup.
const OWN_KEYS: [&str; 6] = [
    "guide",
    "search.cycle_checking",
    "search.goal_test",
    "search.tie_break",
    "search.bound",
    "search.order",
];

pub(in crate::search) type Start = Arc<dyn Fn(&Run, &Setup) -> Result<Box<dyn Search>, Halt> + Send + Sync>;

/// A strategy with its name and its options.
///
/// [`Registry::add_strategy`](crate::Registry::add_strategy) offers it to every puzzle. One that knows a single puzzle
/// is made a [`Plugin`](super::Plugin) of that puzzle with `into`.
#[derive(Clone)]
#[must_use]
pub struct Strategy {
    pub(crate) about: About,
    pub(in crate::search) start: Start,
}

impl Strategy {
    /// `start` is called once for each level. The `guarantee` is shown to users and held by the tests, but no claim
    /// rests on it: those follow from the evidence that the search gives to its [`Claims`](crate::search::Claims).
    pub fn new(
        name: &'static str,
        summary: &'static str,
        guarantee: Guarantee,
        start: impl Fn(&Run, &Setup) -> Result<Box<dyn Search>, Halt> + Send + Sync + 'static,
    ) -> Self {
        let about =
            About { ignores: OWN_KEYS.to_vec(), ..About::new(Kind::Strategy, name, summary, guarantee) };
        Self { about, start: Arc::new(start) }
    }

    /// Its name, its options and what else it has declared.
    pub fn about(&self) -> &About {
        &self.about
    }

    /// Declares an option. Its value is in `setup.strategy.options`.
    pub fn with_option(mut self, opt: &'static Opt) -> Self {
        self.about.options.push(opt);
        self
    }

    /// Names the keys that it reads from its setup, out of `guide` and the switches such as `search.tie_break`. `search`
    /// stands for all the switches. A user who sets any other of those is warned that it has no effect.
    ///
    /// A [`Space`](super::Space) applies `heuristic`, `deadlocks`, `pruning` and `search.successors` by itself.
    pub fn reading(mut self, keys: &[&str]) -> Self {
        self.about.ignores.retain(|ignored| !keys.iter().any(|key| ignored.starts_with(key)));
        self
    }

    /// Names further keys that it makes no use of, as a blind search makes none of `heuristic`.
    pub fn ignoring(mut self, keys: &[&'static str]) -> Self {
        self.about.ignores.extend(keys);
        self
    }

    /// Declares that it takes no parts and no switches at all.
    pub fn self_contained(self) -> Self {
        self.ignoring(&["heuristic", "guide", "deadlocks", "pruning", "search"])
            .with_usual_parts(UsualParts::None)
    }

    pub(crate) fn with_usual_parts(mut self, usual_parts: UsualParts) -> Self {
        self.about.usual_parts = usual_parts;
        self
    }
}

/// What a [`Finder`] has to show for a slice.
#[derive(Clone, Debug)]
pub enum FindStatus<Move> {
    /// Nothing yet.
    Going,
    /// The moves of a plan, from the start. They are the puzzle's [leaps](super::Stride::Leaps).
    Found(Vec<Move>),
    /// It has nothing left to try. That proves nothing.
    Over,
}

/// A source of plan after plan, good or not.
///
/// A search offers its plans to the incumbent, which keeps only the best. A strategy that improves plans, such as
/// Sokoban's `improve`, can use the others too. [`Plugin::with_finder`](super::Plugin::with_finder) gives it those.
pub trait Finder<P: Puzzle>: Send {
    /// Searches until `slice` is over or it has a plan. After a plan it starts afresh, for another.
    ///
    /// # Errors
    /// As for [`Search::advance`].
    fn find(&mut self, slice: Slice) -> Result<FindStatus<P::Move>, Halt>;
}

/// Any search is a finder that offers its plans itself.
impl<P: Puzzle> Finder<P> for Box<dyn Search> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus<P::Move>, Halt> {
        Ok(if self.advance(slice)? == Progress::Done { FindStatus::Over } else { FindStatus::Going })
    }
}

/// What a [`Finder`] is good for. It decides its share of the time where the configuration gives none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FinderRole {
    /// Finding a first plan soon.
    First,
    /// Finding good plans later. It starts after the others, and gets little time until there is a plan.
    Later,
}

/// Starts a [`Finder`] on a level, or gives `None` if it has nothing to offer there.
pub type StartFinder<P> = fn(&Run, &Setup) -> Result<Option<Box<dyn Finder<P>>>, Halt>;
