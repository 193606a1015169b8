//! The three kinds of knowledge that a plugin can give a search.
//!
//! Each search builds its own instances, so they may keep scratch space and caches without locks.

use super::{Contour, Puzzle, Walked};
use crate::search::runtime::Cost;

/// Estimates the cost from a state to the goal.
///
/// `None` says that there is no plan from the state. That must be true even of a heuristic that is
/// not admissible. One that runs out of budget in mid-thought answers `Some(0)`.
///
/// A closure from a state to an estimate is a heuristic.
pub trait Heuristic<P: Puzzle>: Send {
    /// The estimate for any state.
    fn estimate(&mut self, state: &P::State) -> Option<Cost>;

    /// Announces that the next calls of [`estimate_after`](Self::estimate_after) are for successors of `parent`.
    fn prepare(&mut self, _parent: &P::State) {}

    /// The estimate for the state that `step` led to, for heuristics that repair their parent's.
    fn estimate_after(&mut self, state: &P::State, _step: P::Move) -> Option<Cost> {
        self.estimate(state)
    }

    /// Whether it has [`repair`](Self::repair). It must then have no second opinion.
    fn repairs(&self) -> bool {
        false
    }

    /// The estimate for the state that `step` led to, from the one that it gave `before` the step.
    ///
    /// A search that has that estimate at hand calls this in the place of `prepare` and `estimate_after`.
    fn repair(&mut self, state: &P::State, _step: P::Move, _before: Cost) -> Option<Cost> {
        self.estimate(state)
    }

    /// A second opinion, asked just before `state` is expanded; the higher one counts. It is for
    /// work too costly to spend on every successor, and for knowledge gained since the first.
    fn refine(&mut self, _state: &P::State) -> Option<Cost> {
        Some(0)
    }

    /// How many states it would like at once, as a model does that is slow to call. Above 1, best-first searches and
    /// `beam` gather the successors of several nodes for [`estimate_all`](Self::estimate_all).
    fn batch_size(&self) -> usize {
        1
    }

    /// Appends the [`estimate`](Self::estimate) of each state.
    fn estimate_all(&mut self, states: &[P::State], estimates: &mut Vec<Option<Cost>>) {
        estimates.extend(states.iter().map(|state| self.estimate(state)));
    }

    /// The engine's way to a loop that is compiled for this very heuristic. No other crate can name its types.
    #[doc(hidden)]
    fn walk(&mut self, _contour: Contour<'_, P>) -> Walked {
        Walked::default()
    }
}

impl<P: Puzzle, F: FnMut(&P::State) -> Option<Cost> + Send> Heuristic<P> for F {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        self(state)
    }
}

/// Recognises states that have no plan. It may miss some, but must never reject one that has a plan.
#[doc(alias = "dead end")]
pub trait DeadlockCheck<P: Puzzle>: Send {
    /// Whether any state is known to be dead.
    fn is_dead(&mut self, state: &P::State) -> bool;

    /// Whether the state that `step` led to is known to be dead, given that its parent was not.
    fn is_dead_after(&mut self, state: &P::State, _step: P::Move) -> bool {
        self.is_dead(state)
    }

    /// A costly check runs when a state is about to be expanded, not on every successor.
    fn is_costly(&self) -> bool {
        false
    }
}

/// Removes moves that need not be tried. What it keeps is declared as a [`Keeps`](super::Keeps).
///
/// A rule always sees all the moves of a state: once one has removed any, the others are not asked.
#[doc(alias = "pruning method")]
pub trait PruningRule<P: Puzzle>: Send {
    /// Removes from `moves` those that need not be tried from `state`.
    fn prune(&mut self, state: &P::State, moves: &mut Vec<(P::Move, Cost)>);
}

impl<P: Puzzle> Heuristic<P> for Box<dyn Heuristic<P>> {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        (**self).estimate(state)
    }

    fn prepare(&mut self, parent: &P::State) {
        (**self).prepare(parent);
    }

    fn estimate_after(&mut self, state: &P::State, step: P::Move) -> Option<Cost> {
        (**self).estimate_after(state, step)
    }

    fn repairs(&self) -> bool {
        (**self).repairs()
    }

    fn repair(&mut self, state: &P::State, step: P::Move, before: Cost) -> Option<Cost> {
        (**self).repair(state, step, before)
    }

    fn refine(&mut self, state: &P::State) -> Option<Cost> {
        (**self).refine(state)
    }

    fn batch_size(&self) -> usize {
        (**self).batch_size()
    }

    fn estimate_all(&mut self, states: &[P::State], estimates: &mut Vec<Option<Cost>>) {
        (**self).estimate_all(states, estimates);
    }
}

impl<P: Puzzle> DeadlockCheck<P> for Box<dyn DeadlockCheck<P>> {
    fn is_dead(&mut self, state: &P::State) -> bool {
        (**self).is_dead(state)
    }

    fn is_dead_after(&mut self, state: &P::State, step: P::Move) -> bool {
        (**self).is_dead_after(state, step)
    }

    fn is_costly(&self) -> bool {
        (**self).is_costly()
    }
}

impl<P: Puzzle> PruningRule<P> for Box<dyn PruningRule<P>> {
    fn prune(&mut self, state: &P::State, moves: &mut Vec<(P::Move, Cost)>) {
        (**self).prune(state, moves);
    }
}
