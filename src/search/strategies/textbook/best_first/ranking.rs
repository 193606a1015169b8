//! The priority of a node in a best-first search.

use anystar::search::storage::Priority;
use anystar::search::{Cost, Order};

/// What orders the open list.
#[derive(Clone, Debug)]
pub(in super::super) enum Formula {
    G,
    H,
    /// g + weight × h. Each weight serves until it can give no cheaper plan; the last, to the end.
    Weighted(Vec<f64>),
}

pub(super) struct Ranking {
    formula: Formula,
    stage: usize,
    custom: Option<Order>,
}

impl Ranking {
    /// The user's `custom` order, if any, takes the place of the formula.
    pub(super) fn new(formula: Formula, custom: Option<Order>) -> Self {
        Self { formula, stage: 0, custom }
    }

    pub(super) fn is_greedy(&self) -> bool {
        matches!(self.formula, Formula::H)
    }

    /// Takes the next weight, and says whether there was one.
    pub(super) fn next_stage(&mut self) -> bool {
        let has_next = self.has_next_stage();
        self.stage += usize::from(has_next);
        has_next
    }

    fn weight(&self) -> f64 {
        if let Formula::Weighted(weights) = &self.formula { weights[self.stage] } else { 1.0 }
    }

    pub(super) fn has_next_stage(&self) -> bool {
        matches!(&self.formula, Formula::Weighted(weights) if self.stage + 1 < weights.len())
    }

    #[inline]
    pub(super) fn by_formula(&self, g: Cost, h: Cost) -> u64 {
        match self.formula {
            Formula::G => g,
            Formula::H => h,
            Formula::Weighted(_) => (g + h).saturating_add(((self.weight() - 1.0) * h as f64) as u64),
        }
    }

    /// Whether nodes come in the order of g + h, as in A*.
    pub(super) fn is_by_f(&self) -> bool {
        let is_astar = matches!(self.formula, Formula::Weighted(_)) && self.weight() <= 1.0;
        self.custom.is_none() && is_astar && !self.has_next_stage()
    }
}

impl Priority for Ranking {
    #[inline]
    fn of(&mut self, g: Cost, h: Cost) -> u64 {
        let weight = self.weight();
        let Some(custom) = &mut self.custom else { return self.by_formula(g, h) };
        // The bits of a float, turned so that they sort as the number does.
        let bits = custom(g, h, weight).to_bits();
        if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
    }
}
