//! Heuristics made of others: `max`, `sum`, `scale` and `lexicographic`.

use crate::search::api::{Heuristic, Puzzle};
use crate::search::runtime::Cost;

/// Estimates are capped here, so that adding a path's cost cannot overflow.
pub(super) const HIGHEST_ESTIMATE: Cost = Cost::MAX / 4;

pub(super) enum Rule {
    Max,
    Sum,
    Scale(f64),
    /// Each part has so many bits of the result, the first the highest.
    Lexicographic(u32),
}

impl Rule {
    pub(super) fn lexicographic(parts: usize) -> Self {
        Self::Lexicographic(HIGHEST_ESTIMATE.ilog2() / parts.max(1) as u32)
    }

    /// Takes one more part's estimate into the total of those before it.
    #[inline]
    fn join(&self, total: Cost, estimate: Cost) -> Cost {
        match *self {
            Self::Max => total.max(estimate),
            Self::Sum => total.saturating_add(estimate),
            // Rounding a huge estimate to a float must not lift it where the factor does not.
            Self::Scale(factor) if factor <= 1.0 => ((estimate as f64 * factor) as Cost).min(estimate),
            Self::Scale(factor) => (estimate as f64 * factor) as Cost,
            Self::Lexicographic(bits) => total << bits | estimate.min((1 << bits) - 1),
        }
    }
}

pub(super) struct Combination<P> {
    pub(super) rule: Rule,
    pub(super) parts: Vec<Box<dyn Heuristic<P>>>,
}

impl<P: Puzzle> Combination<P> {
    fn combine(&mut self, mut ask: impl FnMut(&mut dyn Heuristic<P>) -> Option<Cost>) -> Option<Cost> {
        self.parts.iter_mut().try_fold(0, |total, part| Some(self.rule.join(total, ask(part.as_mut())?)))
    }
}

impl<P: Puzzle> Heuristic<P> for Combination<P> {
    fn estimate(&mut self, state: &P::State) -> Option<Cost> {
        self.combine(|part| part.estimate(state))
    }

    fn prepare(&mut self, parent: &P::State) {
        for part in &mut self.parts {
            part.prepare(parent);
        }
    }

    fn estimate_after(&mut self, state: &P::State, step: P::Move) -> Option<Cost> {
        self.combine(|part| part.estimate_after(state, step))
    }

    fn refine(&mut self, state: &P::State) -> Option<Cost> {
        self.combine(|part| part.refine(state))
    }

    fn batch_size(&self) -> usize {
        self.parts.iter().map(Heuristic::batch_size).max().unwrap_or(1)
    }

    fn estimate_all(&mut self, states: &[P::State], estimates: &mut Vec<Option<Cost>>) {
        let (mut totals, mut own) = (vec![Some(0); states.len()], Vec::new());
        for part in &mut self.parts {
            part.estimate_all(states, &mut own);
            for (total, estimate) in totals.iter_mut().zip(own.drain(..)) {
                *total = total.zip(estimate).map(|(total, estimate)| self.rule.join(total, estimate));
            }
        }
        estimates.append(&mut totals);
    }
}
