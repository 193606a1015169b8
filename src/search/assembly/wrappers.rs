//! Heuristics that watch another: one counts its calls, and one limits its time.

use crate::search::api::{Heuristic, Puzzle};
use crate::search::runtime::effort::{self, Stopwatch};
use crate::search::runtime::{Cost, PartCounter, prices};

pub(super) struct Counted<P> {
    pub(super) heuristic: Box<dyn Heuristic<P>>,
    pub(super) count: PartCounter,
}

impl<P: Puzzle> Heuristic<P> for Counted<P> {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        self.count.answer(self.heuristic.estimate(state))
    }

    fn prepare(&mut self, parent: &P::State) {
        self.heuristic.prepare(parent);
    }

    #[inline]
    fn estimate_after(&mut self, state: &P::State, step: P::Move) -> Option<Cost> {
        self.count.answer(self.heuristic.estimate_after(state, step))
    }

    /// Most heuristics have no second opinion, and saying so is no call.
    #[inline]
    fn refine(&mut self, state: &P::State) -> Option<Cost> {
        let opinion = self.heuristic.refine(state);
        if opinion == Some(0) { opinion } else { self.count.answer(opinion) }
    }

    fn batch_size(&self) -> usize {
        self.heuristic.batch_size()
    }

    fn estimate_all(&mut self, states: &[P::State], estimates: &mut Vec<Option<Cost>>) {
        let first = estimates.len();
        self.heuristic.estimate_all(states, estimates);
        self.count.add(states.len(), estimates[first..].iter().filter(|estimate| estimate.is_none()).count());
    }
}

/// The effort that each expansion earns a rationed heuristic. More lets it prune more, and slows the search more.
const RATION: i64 = 40;

/// Gives only second opinions, and only as many as its ration of effort pays for. So however slow the heuristic is,
/// the search keeps its pace.
pub(super) struct Rationed<P> {
    heuristic: Box<dyn Heuristic<P>>,
    credit: i64,
}

impl<P> Rationed<P> {
    pub(super) fn new(heuristic: Box<dyn Heuristic<P>>) -> Self {
        Self { heuristic, credit: 0 }
    }
}

impl<P: Puzzle> Heuristic<P> for Rationed<P> {
    fn estimate(&mut self, _: &P::State) -> Option<Cost> {
        Some(0)
    }

    fn refine(&mut self, state: &P::State) -> Option<Cost> {
        self.credit += RATION;
        if self.credit <= 0 {
            return Some(0);
        }
        let stopwatch = Stopwatch::start();
        effort::spend(prices::FRESH_ESTIMATE);
        let opinion =
            self.heuristic.estimate(state).and_then(|first| Some(self.heuristic.refine(state)?.max(first)));
        self.credit -= stopwatch.elapsed() as i64;
        opinion
    }
}
