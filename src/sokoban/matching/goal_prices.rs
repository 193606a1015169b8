//! A matching turned into a sum over the stones.
//!
//! Put a price on each goal. If every stone takes the goal that is cheapest for it, shared or not, and the
//! prices of all goals are then paid back, the total is at most the cheapest matching. With the prices that
//! the Hungarian method finds for one position, it is exact there and close nearby.

use super::{BARRED, Matching};

/// By goal.
#[derive(Clone)]
pub(crate) struct GoalPrices(pub(crate) Vec<i64>);

impl GoalPrices {
    /// The prices that are exact for these stones, whose costs `fill` writes, and the goal of each stone.
    pub(crate) fn exact_for(
        stones: usize,
        goals: usize,
        mut fill: impl FnMut(usize, &mut [i64]),
    ) -> Option<(Self, Vec<usize>)> {
        let mut matching = Matching::new(goals);
        (0..stones).for_each(|stone| fill(stone, matching.change_row(stone)));
        matching.solve()?;
        let highest = matching.column_prices().iter().copied().max().unwrap_or(0);
        let prices = matching.column_prices().iter().map(|price| highest - price).collect();
        Some((Self(prices), (0..stones).map(|stone| matching.column_of(stone)).collect()))
    }

    /// What a stone with these costs pays; `None` if it has no goal.
    pub(crate) fn paid(&self, costs: &[i64]) -> Option<i64> {
        costs.iter().zip(&self.0).filter(|(cost, _)| **cost != BARRED).map(|(cost, price)| cost + price).min()
    }

    pub(crate) fn refund(&self) -> i64 {
        self.0.iter().sum()
    }
}
