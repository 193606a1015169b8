//! From any prices to a bound that holds, in integers.
//!
//! Give each push a price for its *entry* and one for its *exit*, such that no walk is shorter than the exit of the push
//! before it plus the entry of the push after. Then each walk can be charged to its two pushes, and
//!
//! ```text
//! moves >= the sum over the pushes of (1 + entry + exit) + (first walk - first entry) - last exit
//! ```
//!
//! The sum is bounded stone by stone, with a price on each goal, as in [`GoalPrices`](crate::sokoban::matching::GoalPrices).
//! A flat `toll` is first taken off every push, and paid back by their number. It is so low that no round trip of a
//! stone costs less than nothing.

use std::sync::Arc;

use super::push_graph::{GraphPush, PushGraph};
use crate::search::{Cost, Puzzle, effort};
use crate::sokoban::model::Position;
use crate::sokoban::prices;

/// One move, in the integers here.
pub(crate) const MOVE: i64 = 1 << 16;
/// Prices are cut to so many moves, so that no sum overflows whatever the solver says.
const HIGHEST_PRICE: f64 = 1e6;

/// The dual solution of the programme. Nothing is assumed about it.
pub(super) struct SuggestedPrices {
    /// By push.
    pub(super) entries: Vec<f64>,
    pub(super) exits: Vec<f64>,
    pub(super) stances: Vec<f64>,
    /// By goal: what it pays back, so 0 or less.
    pub(super) goals: Vec<f64>,
}

pub(crate) struct SequencingBound {
    pub(crate) graph: Arc<PushGraph>,
    /// By push.
    entries: Vec<i64>,
    exits: Vec<i64>,
    /// By goal.
    goal_prices: Vec<i64>,
    /// By stance: the least that a stone pays for its pushes and its goal; `None` if it can reach none.
    values: Vec<Option<i64>>,
    toll: i64,
    /// The highest exit of a push that could be the last, and that with the prices of all goals.
    last_exit: i64,
    refund: i64,
}

fn rounded(prices: &[f64]) -> Vec<i64> {
    prices
        .iter()
        .map(|price| (price.clamp(-HIGHEST_PRICE, HIGHEST_PRICE) * MOVE as f64).round() as i64)
        .collect()
}

impl SequencingBound {
    pub(super) fn new(graph: Arc<PushGraph>, suggested: &SuggestedPrices) -> Self {
        let PushGraph { puzzle, distances, pushes, .. } = &*graph;
        let (mut entries, exits, stances) =
            (rounded(&suggested.entries), rounded(&suggested.exits), rounded(&suggested.stances));
        for (last, exit) in exits.iter().enumerate() {
            for (next, steps) in graph.walks_from(last) {
                entries[next] = entries[next].min(i64::from(steps) * MOVE - exit);
            }
        }
        let charge = |push: usize| MOVE + entries[push] + exits[push];
        // Round a cycle the prices of the stances cancel, and each push of it is left with 0 or more.
        let slacks = pushes
            .iter()
            .enumerate()
            .map(|(number, push)| charge(number) + stances[push.after] - stances[push.before]);
        let toll = slacks.min().unwrap_or(0);
        let goal_prices: Vec<_> =
            rounded(&suggested.goals).into_iter().map(|price| (-price).max(0)).collect();
        let mut values = vec![None; distances.rows()];
        for (&goal, &price) in puzzle.goals.iter().zip(&goal_prices) {
            values[distances.row_numbers_on(goal)].fill(Some(price));
        }
        // Bellman and Ford's algorithm, since a push may be charged less than nothing.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (number, push) in pushes.iter().enumerate().rev() {
                let Some(through) = values[push.after].map(|rest| rest + charge(number) - toll) else {
                    continue;
                };
                if values[push.before].is_none_or(|known| through < known) {
                    (values[push.before], has_changed) = (Some(through), true);
                }
            }
        }
        let last_exits = pushes.iter().zip(&exits).filter(|(push, _)| puzzle.goal_on(push.to).is_some());
        let last_exit = last_exits.map(|(_, &exit)| exit).max().unwrap_or(0);
        let refund = last_exit + goal_prices.iter().sum::<i64>();
        effort::spend(pushes.len() * pushes.len() * prices::WALK_PRICING);
        Self { graph, entries, exits, goal_prices, values, toll, last_exit, refund }
    }

    /// The least moves of a plan from `position` that has at least so many pushes, and whose reduced costs add up to
    /// `excess` or more; `None` if there is no plan.
    pub(crate) fn moves(&self, position: &Position, least_pushes: Cost, excess: Cost) -> Option<Cost> {
        if self.graph.puzzle.is_goal(position) {
            return Some(0);
        }
        let (total, each) = self.quotient(position, least_pushes, excess)?;
        Some((total.max(0) as Cost).div_ceil(each as Cost).max(least_pushes))
    }

    /// The same for the start, before it is rounded up, to tell which of two sets of prices is better.
    pub(super) fn moves_at_start(&self, least_pushes: Cost) -> f64 {
        let quotient = self.quotient(self.graph.puzzle.start_position(), least_pushes, 0);
        quotient.map_or(f64::INFINITY, |(total, each)| total as f64 / each as f64)
    }

    /// The moves as a dividend and a divisor.
    fn quotient(&self, position: &Position, least_pushes: Cost, excess: Cost) -> Option<(i64, i64)> {
        effort::spend(prices::SEQUENCING_SUM.of(position.cells().len()));
        let stones: i64 =
            self.graph.stances(position).map(|stance| self.values[stance]).sum::<Option<_>>()?;
        let total =
            stones + self.first_walks(position).map(|(_, walk)| walk).min()? - self.refund + excess as i64;
        // A toll below 0 is paid back for the most pushes that there could be, which is one for every move.
        Some(if self.toll < 0 {
            (total, MOVE - self.toll)
        } else {
            (total + self.toll * least_pushes as i64, MOVE)
        })
    }

    /// Each push that can come first, with its walk less its entry.
    fn first_walks(&self, position: &Position) -> impl Iterator<Item = (usize, i64)> {
        self.graph
            .first_pushes(position)
            .map(|(push, steps)| (push, steps as i64 * MOVE - self.entries[push]))
    }
}

/// The *reduced costs*: what each part of a plan adds to the bound. None is below 0, and `None` rules a part out.
impl SequencingBound {
    #[inline]
    pub(crate) fn of_push(&self, push: usize) -> Option<Cost> {
        let GraphPush { before, after, .. } = self.graph.pushes[push];
        let charge = MOVE + self.entries[push] + self.exits[push] - self.toll;
        Some((charge + self.values[after]? - self.values[before]?) as Cost)
    }

    /// A walk of so many steps between two pushes.
    #[inline]
    pub(crate) fn of_walk(&self, last: usize, next: usize, steps: u32) -> Option<Cost> {
        let cost = i64::from(steps) * MOVE - self.exits[last] - self.entries[next];
        self.graph.may_follow(last, next).then_some(cost.max(0) as Cost)
    }

    /// Beginning with each push that can come first.
    pub(crate) fn of_beginnings(&self) -> Vec<(usize, Cost)> {
        let walks: Vec<_> = self.first_walks(self.graph.puzzle.start_position()).collect();
        let least = walks.iter().map(|&(_, walk)| walk).min().unwrap_or(0);
        walks.into_iter().map(|(push, walk)| (push, (walk - least) as Cost)).collect()
    }

    /// Ending with a push onto a goal, when it fills the last of them all.
    pub(crate) fn of_ending(&self, push: usize) -> Option<Cost> {
        let PushGraph { puzzle, distances, pushes, .. } = &*self.graph;
        let slack =
            |(&goal, price)| Some(price - self.values[distances.row_of(puzzle, goal, pushes[push].from)]?);
        let slacks: i64 = puzzle.goals.iter().zip(&self.goal_prices).map(slack).sum::<Option<_>>()?;
        Some((slacks + self.last_exit - self.exits[push]) as Cost)
    }
}
