//! Held and Karp's bound on a walk through all dots.
//!
//! A walk is a spanning tree of the dots, with a way in and an end, in which every dot has two links.
//! Charge a penalty for each link of a dot and refund two: no walk changes its cost, but the cheapest
//! tree does. Raising the penalty of dots with too many links, and lowering the others', lifts that
//! tree towards the cheapest walk.

use crate::maze::prices;
use crate::search::{Cost, effort};

/// Penalties are whole multiples of this fraction of a move, so that bounds are exact.
pub(crate) const SCALE: i64 = 1024;

/// The cost of a minimum spanning tree of the nodes `0..count`, by Prim's algorithm.
///
/// `costs_from(a)` gives a function from a node `b` to the cost of the edge between `a` and `b`. `link` is called with the
/// two ends of each edge of the tree.
#[inline]
pub fn spanning_tree<F: Fn(usize) -> i64>(
    count: usize,
    costs_from: impl Fn(usize) -> F,
    mut link: impl FnMut(usize, usize),
) -> i64 {
    effort::spend(prices::SPANNING_TREE.of(count * count));
    // The nodes outside the tree, each with its cheapest edge into it.
    let mut outside: Vec<(usize, i64, usize)> = (1..count).map(|node| (node, i64::MAX, 0)).collect();
    let (mut newest, mut total) = (0, 0);
    while !outside.is_empty() {
        let (cost_to, mut cheapest) = (costs_from(newest), (i64::MAX, 0));
        for (place, (node, cost, partner)) in outside.iter_mut().enumerate() {
            let offer = cost_to(*node);
            *partner = if offer < *cost { newest } else { *partner };
            *cost = offer.min(*cost);
            cheapest = if *cost < cheapest.0 { (*cost, place) } else { cheapest };
        }
        let (node, cost, partner) = outside.swap_remove(cheapest.1);
        link(node, partner);
        (newest, total) = (node, total + cost);
    }
    total
}

/// The search for good penalties, by subgradient steps that shrink.
#[derive(Clone, Default)]
pub(crate) struct Ascent {
    pub(crate) penalties: Vec<i64>,
    /// The penalties that gave the highest value.
    pub(crate) best_penalties: Vec<i64>,
    best: i64,
    links: Vec<i64>,
    momentum: Vec<f64>,
    step: f64,
    decay: f64,
}

impl Ascent {
    const LAST_STEP: f64 = 0.004;

    /// Plans `rounds` rounds, the first of which moves a penalty by about `step` moves.
    pub(crate) fn begin(&mut self, penalties: impl Iterator<Item = i64>, step: f64, rounds: usize) {
        self.penalties.clear();
        self.penalties.extend(penalties);
        self.best_penalties.clone_from(&self.penalties);
        self.momentum.clear();
        self.momentum.resize(self.penalties.len(), 0.0);
        let last_step = Self::LAST_STEP.max(step / rounds as f64);
        (self.best, self.step, self.decay) = (0, step, (last_step / step).powf(1.0 / rounds as f64));
    }

    /// The bound in moves, over all rounds since the beginning.
    pub(crate) fn bound(&self) -> Cost {
        (self.best as Cost).div_ceil(SCALE as Cost)
    }

    /// One round over at least one dot. Returns whether the tree was a walk, which no round can beat.
    ///
    /// `tree` gives the cost of a minimum spanning tree under the penalties, scaled and with them, and
    /// counts each dot's links. `way_in` is a dot's distance from the player.
    pub(crate) fn round(
        &mut self,
        tree: impl FnOnce(&[i64], &mut [i64]) -> i64,
        way_in: impl Fn(usize) -> u16,
    ) -> bool {
        let Self { penalties, links, .. } = self;
        links.clear();
        links.resize(penalties.len(), 0);
        let mut value = tree(penalties, links) - 2 * penalties.iter().sum::<i64>();
        let entries =
            penalties.iter().enumerate().map(|(dot, &paid)| (i64::from(way_in(dot)) * SCALE + paid, dot));
        let ends = penalties.iter().enumerate().map(|(dot, &paid)| (paid, dot));
        for (cost, dot) in entries.min().into_iter().chain(ends.min()) {
            value += cost;
            links[dot] += 1;
        }
        if value > self.best {
            self.best = value;
            self.best_penalties.clone_from(penalties);
        }
        for ((penalty, momentum), &links) in penalties.iter_mut().zip(&mut self.momentum).zip(&*links) {
            *momentum = 0.5 * *momentum + 0.5 * (links - 2) as f64;
            *penalty += (*momentum * self.step * SCALE as f64) as i64;
        }
        self.step *= self.decay;
        effort::spend(prices::ASCENT_ROUND.of(links.len()));
        links.iter().all(|&links| links == 2)
    }
}
