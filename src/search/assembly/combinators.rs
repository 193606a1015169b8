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
}

pub(super) struct Combination<P> {
    pub(super) rule: Rule,
    pub(super) parts: Vec<Box<dyn Heuristic<P>>>,
}

impl<P: Puzzle> Combination<P> {
    fn combine(&mut self, mut ask: impl FnMut(&mut dyn Heuristic<P>) -> Option<Cost>) -> Option<Cost> {
        self.parts.iter_mut().try_fold(0, |total: Cost, part| {
            let estimate = ask(part.as_mut())?;
            Some(match self.rule {
                Rule::Max => total.max(estimate),
                Rule::Sum => total.saturating_add(estimate),
                // Rounding a huge estimate to a float must not lift it where the factor does not.
                Rule::Scale(factor) if factor <= 1.0 => ((estimate as f64 * factor) as Cost).min(estimate),
                Rule::Scale(factor) => (estimate as f64 * factor) as Cost,
                Rule::Lexicographic(bits) => total << bits | estimate.min((1 << bits) - 1),
            })
        })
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
}
