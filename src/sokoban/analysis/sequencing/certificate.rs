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

use super::push_graph::PushGraph;
use crate::search::{Cost, Puzzle, effort};
use crate::sokoban::model::Position;
use crate::sokoban::prices;

/// One move, in the integers here.
const MOVE: i64 = 1 << 16;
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
    graph: Arc<PushGraph>,
    entries: Vec<i64>,
    /// By stance: the least that a stone pays for its pushes and its goal; `None` if it can reach none.
    values: Vec<Option<i64>>,
    toll: i64,
    /// The prices of all goals, and the highest exit of a push that could be the last.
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
        let (mut values, mut refund) = (vec![None; distances.rows()], 0);
        for (&goal, price) in puzzle.goals.iter().zip(rounded(&suggested.goals)) {
            values[distances.row_numbers_on(goal)].fill(Some((-price).max(0)));
            refund += (-price).max(0);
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
        let last_exits = pushes.iter().zip(exits).filter(|(push, _)| puzzle.goal_on(push.to).is_some());
        refund += last_exits.map(|(_, exit)| exit).max().unwrap_or(0);
        effort::spend(pushes.len() * pushes.len() * prices::WALK_PRICING);
        Self { graph, entries, values, toll, refund }
    }

    /// The least moves of a plan from `position` that has at least so many pushes; `None` if there is no plan.
    pub(crate) fn moves(&self, position: &Position, least_pushes: Cost) -> Option<Cost> {
        if self.graph.puzzle.is_goal(position) {
            return Some(0);
        }
        effort::spend(prices::SEQUENCING_SUM.of(position.cells().len()));
        let stones: i64 =
            self.graph.stances(position).map(|stance| self.values[stance]).sum::<Option<_>>()?;
        let first =
            self.graph.first_pushes(position).map(|(push, steps)| steps as i64 * MOVE - self.entries[push]);
        let total = stones + first.min()? - self.refund;
        // A toll below 0 is paid back for the most pushes that there could be, which is one for every move.
        let (total, each) = if self.toll < 0 {
            (total, MOVE - self.toll)
        } else {
            (total + self.toll * least_pushes as i64, MOVE)
        };
        Some((total.max(0) as Cost).div_ceil(each as Cost).max(least_pushes))
    }
}
