//! Counts the calls of a heuristic. It wraps the heuristic before that is boxed, so counting costs no second dynamic call.

use super::{Contour, Heuristic, Puzzle, Walked};
use crate::search::runtime::{Cost, PartCounter};

pub(super) struct Counted<H> {
    pub(super) heuristic: H,
    pub(super) count: PartCounter,
}

impl<P: Puzzle, H: Heuristic<P>> Heuristic<P> for Counted<H> {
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

    fn repairs(&self) -> bool {
        self.heuristic.repairs()
    }

    fn repair(&mut self, state: &P::State, step: P::Move, before: Cost) -> Option<Cost> {
        self.count.answer(self.heuristic.repair(state, step, before))
    }

    /// Most heuristics have no second opinion, and saying so is no call.
    #[inline]
    fn refine(&mut self, state: &P::State) -> Option<Cost> {
        let opinion = self.heuristic.refine(state);
        if opinion == Some(0) { opinion } else { self.count.answer(opinion) }
    }

    fn walk(&mut self, contour: Contour<'_, P>) -> Walked {
        // For most puzzles this is a constant, so that the loop is not compiled for them.
        if !contour.puzzle.has_few_cycles() {
            return Walked::default();
        }
        let walked = contour.run(&mut self.heuristic);
        self.count.add(walked.generated, walked.dead);
        walked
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
