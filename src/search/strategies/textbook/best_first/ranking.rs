//! The priority of a node in a best-first search.

use anystar::search::storage::{Entry, Priority};
use anystar::search::{Cost, Order, Space};

/// What orders the open list.
#[derive(Clone, Debug)]
pub(in super::super) enum Formula {
    G,
    H,
    /// g + weight × h. Each weight serves until it can give no cheaper plan; the last, to the end.
    Weighted(Vec<f64>),
    /// Another function of g, h and this weight.
    Curved(fn(f64, f64, f64) -> f64, f64),
}

pub(super) struct Ranking {
    formula: Formula,
    stage: usize,
    custom: Option<Order>,
    /// The cost of the best plan when the open list was last ordered. A custom order may depend on it.
    ordered_for: Cost,
    has_whole_costs: bool,
    is_traced: bool,
    /// Whether the priority is g + h from first to last, which is worth a short way.
    is_sum: bool,
}

impl Ranking {
    /// The user's `custom` order, if any, takes the place of the formula.
    pub(super) fn new(formula: Formula, custom: Option<Order>) -> Self {
        let is_sum = custom.is_none() && matches!(&formula, Formula::Weighted(weights) if weights == &[1.0]);
        Self {
            formula,
            stage: 0,
            custom,
            ordered_for: Cost::MAX,
            has_whole_costs: true,
            is_traced: false,
            is_sum,
        }
    }

    /// Whether the open list must be ordered again, now that the best plan has this cost.
    #[inline]
    pub(super) fn is_outdated_by(&mut self, best: Cost) -> bool {
        self.custom.is_some() && std::mem::replace(&mut self.ordered_for, best) != best
    }

    pub(super) fn for_space(self, space: &dyn Space) -> Self {
        Self { has_whole_costs: space.unit() == 1, is_traced: space.is_traced(), ..self }
    }

    /// With fractional costs nearly every node has a higher g + h than the last, which is not worth a claim each.
    #[inline]
    pub(super) fn rises_in_steps(&self) -> bool {
        self.has_whole_costs
    }

    /// Tells any trace the priority of a successor that is kept, or else of the node that is about to be expanded.
    #[inline]
    pub(super) fn trace(&mut self, space: &mut dyn Space, successor: Option<usize>, entry: Entry) {
        if self.is_traced {
            self.tell_trace(space, successor, entry);
        }
    }

    #[cold]
    fn tell_trace(&mut self, space: &mut dyn Space, successor: Option<usize>, Entry { g, h, .. }: Entry) {
        let priority = self.as_float(g, h).unwrap_or_else(|| self.by_formula(g, h) as f64);
        match successor {
            Some(index) => space.trace_kept(index, h, priority),
            None => space.trace_expansion(g, h, priority),
        }
    }

    fn as_key(&mut self, g: Cost, h: Cost) -> u64 {
        let Some(priority) = self.as_float(g, h) else { return self.by_formula(g, h) };
        // The bits of a float, turned so that they sort as the number does.
        let bits = priority.to_bits();
        if bits >> 63 == 0 { bits | 1 << 63 } else { !bits }
    }

    /// `None` where the priority is a whole number.
    #[inline]
    fn as_float(&mut self, g: Cost, h: Cost) -> Option<f64> {
        let weight = self.weight();
        match (&mut self.custom, &self.formula) {
            (Some(custom), _) => Some(custom(g, h, weight)),
            (None, Formula::Curved(curve, _)) => Some(curve(g as f64, h as f64, weight)),
            _ => None,
        }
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
        match &self.formula {
            Formula::Weighted(weights) => weights[self.stage],
            Formula::Curved(_, weight) => *weight,
            Formula::G | Formula::H => 1.0,
        }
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
            Formula::Curved(curve, weight) => curve(g as f64, h as f64, weight) as u64,
        }
    }

    /// Whether nodes come in the order of g + h, as in A*.
    #[inline]
    pub(super) fn is_by_f(&self) -> bool {
        let is_astar = || matches!(self.formula, Formula::Weighted(_)) && self.weight() <= 1.0;
        self.is_sum || self.custom.is_none() && is_astar() && !self.has_next_stage()
    }
}

impl Priority for Ranking {
    #[inline]
    fn of(&mut self, g: Cost, h: Cost) -> u64 {
        if self.is_sum { g + h } else { self.as_key(g, h) }
    }
}
