//! Minimum-cost matching of rows to columns by the Hungarian method, repaired row by row.
//!
//! Each row and column has a price, such that no cost is below its two prices and each matched cost equals
//! them. Changing one row leaves the other prices valid, so one shortest path puts the matching right again.

#![expect(clippy::inline_always, reason = "only inlined code gets the vector instructions")]

use std::ops::{Add, Sub};

use crate::search::{Cost, effort};
use crate::sokoban::bitboard::vectorised;
use crate::sokoban::prices::MATCHING_STEP;

/// For costs up to those of the heaviest stones.
pub(crate) type Matching = Hungarian<i64, 1>;
/// For counts of pushes, eight of which fit a vector register.
pub(crate) type PushMatching = Hungarian<i32, 8>;

/// The cost of a pair that cannot be matched.
pub(crate) const BARRED: i64 = Matching::BARRED;
const FREE: usize = usize::MAX;

/// A type for costs and prices.
pub(crate) trait Number:
    Copy + Ord + Add<Output = Self> + Sub<Output = Self> + From<u16> + Into<i64>
{
    const MAX: Self;
    const BARRED: Self;
    /// A path that is this long has a barred pair.
    const TOO_LONG: Self;
    /// Prices drift as rows change. They start afresh here, long before a barred pair could look affordable.
    const LOWEST_PRICE: Self;
}

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl Number for $type {
            const MAX: Self = Self::MAX;
            const BARRED: Self = 1 << (Self::BITS - 3);
            const TOO_LONG: Self = Self::BARRED / 2;
            const LOWEST_PRICE: Self = -Self::BARRED / 16;
        }
    )*};
}
numbers!(i32, i64);

/// It works on `LANES` columns at a time, and pads each row to fit with columns that are always settled.
#[derive(Clone)]
pub(crate) struct Hungarian<T, const LANES: usize> {
    size: usize,
    /// A square: rows past the real ones cost nothing anywhere, and so take up the spare columns.
    costs: Vec<[T; LANES]>,
    row_prices: Vec<T>,
    column_prices: Vec<[T; LANES]>,
    column_of: Vec<usize>,
    row_of: Vec<usize>,
    total: i64,
    /// Scratch for the shortest path, by column. The distance of a column that is settled is `T::MAX`.
    distances: Vec<[T; LANES]>,
    came_from: Vec<[T; LANES]>,
    settled: Vec<(usize, T)>,
    /// The columns where the path may end, in order.
    ends: Vec<usize>,
}

impl<T: Number, const LANES: usize> Hungarian<T, LANES> {
    pub(crate) const BARRED: T = T::BARRED;

    /// A matching of up to `size` rows to `size` columns, with all costs zero.
    pub(crate) fn new(size: usize) -> Self {
        let zeros = vec![[T::from(0); LANES]; size.div_ceil(LANES)];
        Self {
            size,
            costs: zeros.repeat(size),
            row_prices: vec![T::from(0); size],
            column_prices: zeros.clone(),
            column_of: vec![FREE; size],
            row_of: vec![FREE; size],
            total: 0,
            distances: zeros.clone(),
            came_from: zeros,
            settled: Vec::with_capacity(size),
            ends: Vec::new(),
        }
    }

    /// The costs of a row, to be overwritten before the next [`solve`](Self::solve).
    #[inline]
    pub(crate) fn change_row(&mut self, row: usize) -> &mut [T] {
        if let Some(owner) = self.row_of.get_mut(std::mem::replace(&mut self.column_of[row], FREE)) {
            *owner = FREE;
        }
        &mut self.costs[row * self.distances.len()..].as_flattened_mut()[..self.size]
    }

    /// The least total, or `None` if some row cannot be matched.
    pub(crate) fn solve(&mut self) -> Option<Cost> {
        if self.column_prices().iter().any(|&price| price < T::LOWEST_PRICE) {
            self.column_prices.fill([T::from(0); LANES]);
            self.column_of.fill(FREE);
            self.row_of.fill(FREE);
        }
        self.ends.clear();
        self.ends.extend((0..self.size).filter(|&column| self.row_of[column] == FREE));
        for row in 0..self.size {
            if self.column_of[row] == FREE {
                self.match_row(row)?;
            }
        }
        let (costs, width) = (self.costs.as_flattened(), self.distances.len() * LANES);
        self.total = (0..self.size).map(|row| costs[row * width + self.column_of[row]].into()).sum();
        Some(self.total as Cost)
    }

    /// The least total if one row had other costs. The matching must be solved, and is left as it is.
    #[inline]
    pub(crate) fn total_with(&mut self, row: usize, costs: &[T]) -> Option<Cost> {
        self.ends.clear();
        self.ends.push(self.column_of[row]);
        reduce(costs, &self.column_prices, &mut self.distances);
        let (_, distance) = self.shortest_path::<false>()?;
        Some((self.total - self.row_prices[row].into() + distance.into()) as Cost)
    }

    /// The same if it is less than `slack` above the present total. Otherwise it may be a lower bound, which takes far
    /// less work. `fill` writes the row's costs.
    #[inline]
    pub(crate) fn bound_with(&mut self, row: usize, slack: T, fill: impl FnOnce(&mut [T])) -> Option<Cost> {
        self.ends.clear();
        self.ends.push(self.column_of[row]);
        let (_, distance) = vectorised(
            #[inline(always)]
            || {
                self.distances.last_mut().into_iter().for_each(|padded| *padded = [T::MAX; LANES]);
                let distances = &mut self.distances.as_flattened_mut()[..self.size];
                fill(distances);
                for (distance, &price) in distances.iter_mut().zip(self.column_prices.as_flattened()) {
                    *distance = *distance - price;
                }
                self.settle_columns::<false>(self.row_prices[row] + slack)
            },
        )?;
        Some((self.total - self.row_prices[row].into() + distance.into()).max(0) as Cost)
    }

    pub(crate) fn column_of(&self, row: usize) -> usize {
        self.column_of[row]
    }

    pub(crate) fn column_prices(&self) -> &[T] {
        &self.column_prices.as_flattened()[..self.size]
    }

    fn match_row(&mut self, row: usize) -> Option<()> {
        let costs = &self.costs[row * self.distances.len()..].as_flattened()[..self.size];
        reduce(costs, &self.column_prices, &mut self.distances);
        self.came_from.fill([T::from(row as u16); LANES]);
        let (mut column, length) = self.shortest_path::<true>()?;
        self.ends.retain(|&end| end != column);
        self.row_prices[row] = length;
        for &(passed, distance) in &self.settled {
            let (price, owner) = (&mut self.column_prices.as_flattened_mut()[passed], self.row_of[passed]);
            *price = *price - (length - distance);
            self.row_prices[owner] = self.row_prices[owner] + (length - distance);
        }
        while column != FREE {
            let taker = self.came_from.as_flattened()[column].into() as usize;
            self.row_of[column] = taker;
            column = std::mem::replace(&mut self.column_of[taker], column);
        }
        Some(())
    }

    /// [`settle_columns`](Self::settle_columns) without a limit, on vector registers where there are lanes to fill them.
    #[inline]
    fn shortest_path<const TRACE: bool>(&mut self) -> Option<(usize, T)> {
        if LANES == 1 {
            return self.settle_columns::<TRACE>(T::MAX);
        }
        vectorised(
            #[inline(always)]
            || self.settle_columns::<TRACE>(T::MAX),
        )
    }

    /// Dijkstra's algorithm over the columns, from `distances` to the nearest of the `ends`, or to the first column that is
    /// `limit` or more away.
    #[inline(always)]
    #[expect(clippy::needless_bitwise_bool, reason = "a branch would keep the lanes out of one register")]
    fn settle_columns<const TRACE: bool>(&mut self, limit: T) -> Option<(usize, T)> {
        let groups = self.distances.len();
        let (distances, prices) = (&mut self.distances[..], &self.column_prices[..groups]);
        self.settled.clear();
        loop {
            effort::spend(MATCHING_STEP.of(self.size));
            let (nearest, least) = last_least(distances).filter(|&(_, least)| least < T::TOO_LONG)?;
            if least >= limit {
                return Some((nearest, least));
            }
            // Ties are common, and taking an end among them spares the rest of the search.
            if let Some(&end) = self.ends.iter().find(|&&end| distances.as_flattened()[end] == least) {
                return Some((end, least));
            }
            if TRACE {
                self.settled.push((nearest, least));
            }
            let owner = self.row_of[nearest];
            let (costs, base) = (&self.costs[owner * groups..][..groups], least - self.row_prices[owner]);
            let (came_from, nearest) = (&mut self.came_from[..groups], T::from(nearest as u16));
            let mut columns: [T; LANES] = std::array::from_fn(|lane| T::from(lane as u16));
            for group in 0..groups {
                let (mut known, mut via) = (distances[group], came_from[group]);
                let (costs, prices) = (costs[group], prices[group]);
                for lane in 0..LANES {
                    let through = base + costs[lane] - prices[lane];
                    let is_settled = (known[lane] == T::MAX) | (columns[lane] == nearest);
                    via[lane] =
                        if (through < known[lane]) & !is_settled { T::from(owner as u16) } else { via[lane] };
                    known[lane] = if is_settled { T::MAX } else { through.min(known[lane]) };
                    columns[lane] = columns[lane] + T::from(LANES as u16);
                }
                distances[group] = known;
                if TRACE {
                    came_from[group] = via;
                }
            }
        }
    }
}

/// Sets the first `distances` of a path: the costs of its row, less the prices.
#[inline]
fn reduce<T: Number, const LANES: usize>(costs: &[T], prices: &[[T; LANES]], distances: &mut [[T; LANES]]) {
    distances.last_mut().into_iter().for_each(|padded| *padded = [T::MAX; LANES]);
    for ((distance, &cost), &price) in
        distances.as_flattened_mut().iter_mut().zip(costs).zip(prices.as_flattened())
    {
        *distance = cost - price;
    }
}

/// The last place of the least of some numbers, and that number.
#[inline(always)]
fn last_least<T: Number, const LANES: usize>(numbers: &[[T; LANES]]) -> Option<(usize, T)> {
    let (mut lows, mut places) = ([T::MAX; LANES], [T::from(0); LANES]);
    let mut columns: [T; LANES] = std::array::from_fn(|lane| T::from(lane as u16));
    for group in numbers {
        for lane in 0..LANES {
            places[lane] = if group[lane] <= lows[lane] { columns[lane] } else { places[lane] };
            lows[lane] = lows[lane].min(group[lane]);
            columns[lane] = columns[lane] + T::from(LANES as u16);
        }
    }
    let least = lows.into_iter().reduce(T::min)?;
    let place =
        (0..LANES).map(|lane| if lows[lane] == least { places[lane] } else { T::from(0) }).reduce(T::max)?;
    Some((place.into() as usize, least))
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

    fn agrees_with_trying_all<T: Number + TryFrom<i64>, const LANES: usize>(
        count: usize,
        size: usize,
        highest: i64,
    ) {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut matching, mut rows) = (Hungarian::<T, LANES>::new(size), vec![vec![0; size]; count]);
        for _ in 0..2000 {
            let row = random.usize(..count);
            let before = matching.solve();
            rows[row].fill_with(|| if random.u8(..3) == 0 { BARRED } else { random.i64(0..highest) });
            let narrowed =
                |&cost: &i64| T::try_from(cost).ok().filter(|_| cost != BARRED).unwrap_or(T::BARRED);
            let costs: Vec<T> = rows[row].iter().map(narrowed).collect();
            if before.is_some() {
                assert_eq!(matching.total_with(row, &costs), by_trying_all(&rows, 0));
            }
            matching.change_row(row).copy_from_slice(&costs);
            assert_eq!(matching.solve(), by_trying_all(&rows, 0));
        }
    }

    #[test]
    fn repairs_and_trials_agree_with_trying_every_assignment() {
        for (count, size, highest) in [(1, 1, 5), (3, 5, 4), (5, 5, 9), (3, 11, 1 << 16)] {
            agrees_with_trying_all::<i64, 1>(count, size, highest);
            agrees_with_trying_all::<i32, 8>(count, size, highest);
        }
        agrees_with_trying_all::<i64, 1>(4, 4, 1 << 46);
    }
}
