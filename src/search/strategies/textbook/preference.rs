//! The order among nodes, for strategies that have no open list: the `order` and `tie_break` of a setup.

use std::cmp::Ordering;

use anystar::search::storage::Novelty;
use anystar::search::{Cost, Halt, Order, Run, Setup, Space, TieBreak};

/// The lowest is tried first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rank {
    pub(super) priority: f64,
    tie: u64,
}

impl Rank {
    #[inline]
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        self.priority.total_cmp(&other.priority).then(self.tie.cmp(&other.tie))
    }
}

pub(super) struct Preference {
    order: Option<Order>,
    tie_break: TieBreak,
    ranked: u64,
    random: fastrand::Rng,
    novelty: Option<Novelty>,
    /// Of the successor last observed.
    is_novel: bool,
}

impl Preference {
    pub(super) fn new(run: &Run, setup: &Setup, usual: TieBreak) -> Result<Self, Halt> {
        let tie_break = setup.search.tie_break.unwrap_or(usual);
        Ok(Self {
            order: run.order(setup)?,
            tie_break,
            novelty: Novelty::for_tie_break(tie_break, &run.budget),
            is_novel: true,
            ranked: 0,
            random: fastrand::Rng::with_seed(run.seed),
        })
    }

    /// Shows it the successor that is about to be ranked.
    #[inline]
    pub(super) fn observe(&mut self, space: &mut dyn Space, successor: usize, h: Cost) {
        self.is_novel = self.novelty.as_mut().is_none_or(|novelty| novelty.record(space, successor, h));
    }

    /// The rank of a node whose priority is `usual`, unless the setup has an order of its own.
    #[inline]
    pub(super) fn rank(&mut self, usual: f64, g: Cost, h: Cost) -> Rank {
        self.ranked += 1;
        let tie = match self.tie_break {
            TieBreak::Novel => u64::from(!self.is_novel) << 63 | h,
            TieBreak::Fifo => self.ranked,
            TieBreak::Lifo => !self.ranked,
            TieBreak::Random => self.random.u64(..),
            _ => h,
        };
        Rank { priority: self.order.as_mut().map_or(usual, |order| order(g, h, 1.0)), tie }
    }
}
