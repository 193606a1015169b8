//! Minimum-cost matching of rows to columns by the Hungarian method, repaired row by row.
//!
//! Each row and column has a price, such that no cost is below its two prices and each matched cost equals
//! them. Changing one row leaves the other prices valid, so one shortest path puts the matching right again.

use crate::search::{Cost, effort};
use crate::sokoban::prices::MATCHING_STEP;

/// The cost of a pair that cannot be matched.
pub(crate) const BARRED: i64 = 1 << 61;
/// Prices drift as rows change. They start afresh long before a barred pair could look affordable.
const LOWEST_PRICE: i64 = -(1 << 57);
const SETTLED: i64 = i64::MAX;
const FREE: usize = usize::MAX;

#[derive(Clone)]
pub(crate) struct Matching {
    size: usize,
    /// A square: rows past the real ones cost nothing anywhere, and so take up the spare columns.
    costs: Vec<i64>,
    row_prices: Vec<i64>,
    column_prices: Vec<i64>,
    column_of: Vec<usize>,
    row_of: Vec<usize>,
    total: i64,
    /// Scratch for the shortest path, by column.
    distances: Vec<i64>,
    came_from: Vec<usize>,
    settled: Vec<(usize, i64)>,
}

impl Matching {
    /// A matching of up to `size` rows to `size` columns, with all costs zero.
    pub(crate) fn new(size: usize) -> Self {
        Self {
            size,
            costs: vec![0; size * size],
            row_prices: vec![0; size],
            column_prices: vec![0; size],
            column_of: vec![FREE; size],
            row_of: vec![FREE; size],
            total: 0,
            distances: vec![0; size],
            came_from: vec![0; size],
            settled: Vec::with_capacity(size),
        }
    }

    /// The costs of a row, to be overwritten before the next [`solve`](Self::solve).
    #[inline]
    pub(crate) fn change_row(&mut self, row: usize) -> &mut [i64] {
        if let Some(owner) = self.row_of.get_mut(std::mem::replace(&mut self.column_of[row], FREE)) {
            *owner = FREE;
        }
        &mut self.costs[row * self.size..][..self.size]
    }

    /// The least total, or `None` if some row cannot be matched.
    pub(crate) fn solve(&mut self) -> Option<Cost> {
        if self.column_prices.iter().any(|&price| price < LOWEST_PRICE) {
            self.column_prices.fill(0);
            self.column_of.fill(FREE);
            self.row_of.fill(FREE);
        }
        for row in 0..self.size {
            if self.column_of[row] == FREE {
                self.match_row(row)?;
            }
        }
        self.total = (0..self.size).map(|row| self.costs[row * self.size + self.column_of[row]]).sum();
        Some(self.total as Cost)
    }

    /// The least total if one row had other costs. The matching must be solved, and is left as it is.
    #[inline]
    pub(crate) fn total_with(&mut self, row: usize, costs: &[i64]) -> Option<Cost> {
        let own = self.column_of[row];
        for ((distance, cost), price) in self.distances.iter_mut().zip(costs).zip(&self.column_prices) {
            *distance = cost - price;
        }
        let (_, distance) = self.shortest_path::<false>(|column, _| column == own)?;
        Some((self.total - self.row_prices[row] + distance) as Cost)
    }

    pub(crate) fn column_of(&self, row: usize) -> usize {
        self.column_of[row]
    }

    pub(crate) fn column_prices(&self) -> &[i64] {
        &self.column_prices
    }

    fn match_row(&mut self, row: usize) -> Option<()> {
        let costs = &self.costs[row * self.size..][..self.size];
        for ((distance, cost), price) in self.distances.iter_mut().zip(costs).zip(&self.column_prices) {
            *distance = cost - price;
        }
        self.came_from.fill(row);
        let (mut column, length) = self.shortest_path::<true>(|_, owner| owner == FREE)?;
        self.row_prices[row] = length;
        for &(passed, distance) in &self.settled {
            self.column_prices[passed] -= length - distance;
            self.row_prices[self.row_of[passed]] += length - distance;
        }
        while column != FREE {
            let taker = self.came_from[column];
            self.row_of[column] = taker;
            column = std::mem::replace(&mut self.column_of[taker], column);
        }
        Some(())
    }

    /// Dijkstra's algorithm over the columns, from `distances` to the nearest column that `is_end`.
    #[inline]
    fn shortest_path<const TRACE: bool>(
        &mut self,
        is_end: impl Fn(usize, usize) -> bool,
    ) -> Option<(usize, i64)> {
        let size = self.size;
        let (distances, prices, row_of) =
            (&mut self.distances[..size], &self.column_prices[..size], &self.row_of[..size]);
        self.settled.clear();
        loop {
            effort::spend(MATCHING_STEP.of(size));
            let least = distances.iter().copied().min().filter(|&least| least < BARRED / 2)?;
            // Ties are common, and taking an end among them spares the rest of the search.
            let mut nearest = 0;
            for column in 0..size {
                if distances[column] == least {
                    if is_end(column, row_of[column]) {
                        return Some((column, least));
                    }
                    nearest = column;
                }
            }
            distances[nearest] = SETTLED;
            let owner = row_of[nearest];
            let (costs, base) = (&self.costs[owner * size..][..size], least - self.row_prices[owner]);
            if TRACE {
                self.settled.push((nearest, least));
            }
            for column in 0..size {
                let through = base + costs[column] - prices[column];
                let is_shorter = through < distances[column] && distances[column] != SETTLED;
                if TRACE && is_shorter {
                    self.came_from[column] = owner;
                }
                distances[column] = if is_shorter { through } else { distances[column] };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_trying_all(rows: &[Vec<i64>], taken: u32) -> Option<Cost> {
        let Some((row, rest)) = rows.split_first() else { return Some(0) };
        let open =
            row.iter().enumerate().filter(|&(column, &cost)| taken >> column & 1 == 0 && cost != BARRED);
        open.filter_map(|(column, &cost)| Some(cost as Cost + by_trying_all(rest, taken | 1 << column)?))
            .min()
    }

    #[test]
    fn repairs_and_trials_agree_with_trying_every_assignment() {
        let mut random = fastrand::Rng::with_seed(1);
        for (count, size, highest) in [(1, 1, 5), (3, 5, 4), (5, 5, 9), (4, 4, 1 << 46)] {
            let (mut matching, mut rows) = (Matching::new(size), vec![vec![0; size]; count]);
            for _ in 0..2000 {
                let row = random.usize(..count);
                let before = matching.solve();
                rows[row].fill_with(|| if random.u8(..3) == 0 { BARRED } else { random.i64(0..highest) });
                if before.is_some() {
                    assert_eq!(matching.total_with(row, &rows[row]), by_trying_all(&rows, 0));
                }
                matching.change_row(row).copy_from_slice(&rows[row]);
                assert_eq!(matching.solve(), by_trying_all(&rows, 0));
            }
        }
    }
}
