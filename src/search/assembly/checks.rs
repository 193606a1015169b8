//! The deadlock checks of one search, each with its count.

use crate::search::api::{DeadlockCheck, Puzzle};
use crate::search::runtime::PartCounter;

pub(super) type CountedCheck<P> = (Box<dyn DeadlockCheck<P>>, PartCounter, &'static str);

/// They run in the order given, and the first that rejects a state gets the credit.
pub(crate) struct Checks<P> {
    cheap: Vec<CountedCheck<P>>,
    costly: Vec<CountedCheck<P>>,
}

impl<P: Puzzle> Checks<P> {
    pub(super) fn new(checks: Vec<CountedCheck<P>>) -> Self {
        let (costly, cheap) = checks.into_iter().partition(|(check, ..)| check.is_costly());
        Self { cheap, costly }
    }

    pub(crate) fn has_cheap(&self) -> bool {
        !self.cheap.is_empty()
    }

    pub(crate) fn has_costly(&self) -> bool {
        !self.costly.is_empty()
    }

    /// The cheap checks, on a state that has no parent.
    pub(crate) fn reject_root(&mut self, state: &P::State) -> bool {
        self.cheap.iter_mut().any(|(check, count, _)| count.verdict(check.is_dead(state)))
    }

    /// The cheap checks, on a successor as it is generated.
    #[inline]
    pub(crate) fn reject_successor(&mut self, state: &P::State, step: P::Move) -> bool {
        self.rejecter_of_successor(state, step).is_some()
    }

    /// The same, with the name of the check that rejects it.
    #[inline]
    pub(super) fn rejecter_of_successor(&mut self, state: &P::State, step: P::Move) -> Option<&'static str> {
        self.cheap
            .iter_mut()
            .find_map(|(check, count, name)| count.verdict(check.is_dead_after(state, step)).then_some(*name))
    }

    /// The costly checks, on a state that is about to be expanded.
    #[inline]
    pub(crate) fn reject_expansion(&mut self, state: &P::State) -> bool {
        self.rejecter_of_expansion(state).is_some()
    }

    /// The same, with the name of the check that rejects it.
    #[inline]
    pub(super) fn rejecter_of_expansion(&mut self, state: &P::State) -> Option<&'static str> {
        self.costly
            .iter_mut()
            .find_map(|(check, count, name)| count.verdict(check.is_dead(state)).then_some(*name))
    }
}
