//! The nodes that a search gave up. A proof reaches only as far as the cheapest plan through them.

use anystar::search::{Bounds, Claims, Cost, Incumbent, Run, Setup};

pub(super) struct Dropped {
    /// `None` where the setup has none, which spares each node three comparisons.
    bounds: Option<Bounds>,
    incumbent: Incumbent,
    least: Option<Cost>,
}

impl Dropped {
    pub(super) fn new(run: &Run, setup: &Setup) -> Self {
        let (mut bounds, scale) = (setup.search.bound, run.incumbent.objective().scale());
        // They are in whole units, or in the first count of a pair, where they leave the second free.
        for bound in [&mut bounds.g, &mut bounds.h, &mut bounds.f].into_iter().flatten() {
            *bound = bound.saturating_mul(scale * run.incumbent.unit()).saturating_add(scale - 1);
        }
        Self {
            bounds: Some(bounds).filter(|&it| it != Bounds::default()),
            incumbent: run.incumbent.clone(),
            least: None,
        }
    }

    pub(super) fn has_bounds(&self) -> bool {
        self.bounds.is_some()
    }

    /// The least cost of a plan through any dropped node.
    pub(super) fn least(&self) -> Option<Cost> {
        self.least
    }

    /// The bound that holds when the open nodes give `open`.
    pub(super) fn cap(&self, open: Cost) -> Cost {
        self.least.map_or(open, |least| least.min(open))
    }

    /// Records a node whose plans cost at least `least`, and tells the user why it was dropped.
    pub(super) fn record(&mut self, least: Cost, why: impl FnOnce() -> String) {
        if self.least.is_none_or(|known| least < known) {
            self.least = Some(least);
            self.incumbent.note_obstacle(why());
        }
    }

    /// Whether a node breaks a bound of the setup; if so, it is recorded.
    #[inline]
    pub(super) fn is_out_of_bounds(&mut self, g: Cost, h: Cost, claims: &Claims) -> bool {
        let Some(key) = self.bounds.as_ref().and_then(|bounds| bounds.broken_by(g, h)) else { return false };
        self.record(claims.least_cost(g, h), || format!("the bound on {key} dropped nodes"));
        true
    }
}
