//! A heuristic that limits the time of another.

use crate::search::api::{Heuristic, Puzzle};
use crate::search::runtime::effort::{self, Stopwatch};
use crate::search::runtime::{Cost, prices};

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
