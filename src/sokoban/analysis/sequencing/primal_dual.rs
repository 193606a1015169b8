//! A solver for linear programmes that can be put down after any iteration: the primal-dual hybrid gradient method.
//!
//! It minimises the cost of values that are 0 or more, subject to rows that each ask for a total. An iteration lowers the
//! values that cost more than their rows pay, and raises the prices of the rows that fall short. It takes microseconds,
//! and columns can be added between any two. The simplex method of a library offers neither.
//!
//! The step sizes are those of Pock and Chambolle (2011). The iterates are reflected, drawn back to an anchor, and
//! restarted as in Lu and Yang, "Restarted Halpern PDHG for linear programming" (2024).

use std::ops::RangeInclusive;

/// The steps are this much shorter than the longest that still converge.
const STEP_MARGIN: f64 = 0.99;
/// The balance of the two step sizes at first. The prices here are tens of moves, and most values are below 1.
const FIRST_BALANCE: f64 = 8.0;
/// The balance stays within this factor of 1, even where the prices grow without end.
const MOST_IMBALANCE: f64 = 1e3;

/// A constraint, with its dual variable.
pub(super) struct Constraint {
    pub(super) total: f64,
    /// A range that ends at 0 makes the row an inequality. Another end is the price at which the row may be broken.
    prices: RangeInclusive<f64>,
    /// The price after the last plain step. It lies in `prices`, which the reflected `iterate` need not.
    pub(super) price: f64,
    anchor: f64,
    /// The number of columns that have a term in it.
    terms: f64,
}

impl Constraint {
    pub(super) fn new(total: f64, prices: RangeInclusive<f64>) -> Self {
        Self { total, prices, price: 0.0, anchor: 0.0, terms: 0.0 }
    }
}

/// A variable with terms in `K` rows.
pub(super) struct Column<const K: usize> {
    rows: [u32; K],
    pub(super) cost: f64,
    /// The value after the last plain step. It is 0 or more, which the reflected `iterate` need not be.
    pub(super) value: f64,
    iterate: f64,
    anchor: f64,
}

impl<const K: usize> Column<K> {
    pub(super) fn new(cost: f64, rows: [usize; K]) -> Self {
        Self { rows: rows.map(|row| row as u32), cost, value: 0.0, iterate: 0.0, anchor: 0.0 }
    }

    #[inline]
    pub(super) fn rows(&self) -> [usize; K] {
        self.rows.map(|row| row as usize)
    }
}

/// Columns whose terms have the same factors, each 1 or -1.
pub(super) struct Block<const K: usize> {
    pub(super) signs: [f64; K],
    pub(super) columns: Vec<Column<K>>,
}

impl<const K: usize> Block<K> {
    /// Steps every value against the `prices`, and adds its reflection to the `sums` of its rows.
    #[inline]
    fn step(&mut self, prices: &[f64], sums: &mut [f64], size: f64, pull: f64) {
        let size = size / K as f64;
        for column in &mut self.columns {
            let rows = column.rows();
            let paid: f64 = (0..K).map(|term| self.signs[term] * prices[rows[term]]).sum();
            column.value = (column.iterate - size * (column.cost - paid)).max(0.0);
            let reflected = 2.0 * column.value - column.iterate;
            column.iterate = reflected + pull * (column.anchor - reflected);
            (0..K).for_each(|term| sums[rows[term]] += self.signs[term] * reflected);
        }
    }

    /// Anchors the values where they are, and counts the terms of the rows. Gives the squared way from the old anchor.
    fn restart(&mut self, rows: &mut [Constraint]) -> f64 {
        let mut moved = 0.0;
        for column in &mut self.columns {
            moved += (column.value - column.anchor).powi(2) * K as f64;
            (column.anchor, column.iterate) = (column.value, column.value);
            column.rows().into_iter().for_each(|row| rows[row].terms += 1.0);
        }
        moved
    }

    /// Adds every value to the `sums` of its rows, and gives their cost.
    fn add_up(&self, sums: &mut [f64]) -> f64 {
        for column in &self.columns {
            (0..K).for_each(|term| sums[column.rows()[term]] += self.signs[term] * column.value);
        }
        self.columns.iter().map(|column| column.cost * column.value).sum()
    }
}

/// How near the values are to an optimum.
pub(super) struct Residuals {
    /// The cost of the values, with what they lack in each row at its price. It tends to the optimum.
    pub(super) objective: f64,
    /// By how much they miss the rows, in all.
    pub(super) infeasibility: f64,
}

/// A programme with columns of two terms and of `K`. After a change to the columns, call [`restart`](Self::restart).
pub(super) struct PrimalDual<const K: usize> {
    pub(super) rows: Vec<Constraint>,
    pub(super) pairs: Block<2>,
    pub(super) others: Block<K>,
    /// By row: the reflected price, and the step size.
    iterates: Vec<f64>,
    step_sizes: Vec<f64>,
    sums: Vec<f64>,
    /// The prices take steps so many times longer, and the values so many times shorter.
    balance: f64,
    /// The iterations since the last restart.
    pub(super) iterations: usize,
}

impl<const K: usize> PrimalDual<K> {
    pub(super) fn new(rows: Vec<Constraint>, pairs: Block<2>, others: Block<K>) -> Self {
        let zeros = vec![0.0; rows.len()];
        let (iterates, step_sizes) = (zeros.clone(), zeros.clone());
        Self { rows, pairs, others, iterates, step_sizes, sums: zeros, balance: FIRST_BALANCE, iterations: 0 }
    }

    /// The terms that an iteration looks at.
    pub(super) fn size(&self) -> usize {
        self.rows.len() + 2 * self.pairs.columns.len() + K * self.others.columns.len()
    }

    pub(super) fn iterate(&mut self) {
        let pull = 1.0 / (self.iterations + 2) as f64;
        self.iterations += 1;
        self.sums.fill(0.0);
        self.pairs.step(&self.iterates, &mut self.sums, STEP_MARGIN / self.balance, pull);
        self.others.step(&self.iterates, &mut self.sums, STEP_MARGIN / self.balance, pull);
        for (index, row) in self.rows.iter_mut().enumerate() {
            let iterate = &mut self.iterates[index];
            let stepped = *iterate + self.step_sizes[index] * (row.total - self.sums[index]);
            row.price = stepped.max(*row.prices.start()).min(*row.prices.end());
            let reflected = 2.0 * row.price - *iterate;
            *iterate = reflected + pull * (row.anchor - reflected);
        }
    }

    /// Anchors the iterates where they are, and gives longer steps to the side that has had further to go.
    pub(super) fn restart(&mut self) {
        self.rows.iter_mut().for_each(|row| row.terms = 0.0);
        let values_moved = self.pairs.restart(&mut self.rows) + self.others.restart(&mut self.rows);
        let prices_moved: f64 =
            self.rows.iter().map(|row| (row.price - row.anchor).powi(2) * row.terms).sum();
        if values_moved > 0.0 && prices_moved > 0.0 {
            let wanted = (prices_moved / values_moved).sqrt();
            self.balance = (self.balance * wanted).sqrt().clamp(1.0 / MOST_IMBALANCE, MOST_IMBALANCE);
        }
        for (index, row) in self.rows.iter_mut().enumerate() {
            (row.anchor, self.iterates[index]) = (row.price, row.price);
            self.step_sizes[index] = STEP_MARGIN * self.balance / row.terms.max(1.0);
        }
        self.iterations = 0;
    }

    pub(super) fn residuals(&mut self) -> Residuals {
        self.sums.fill(0.0);
        let objective = self.pairs.add_up(&mut self.sums) + self.others.add_up(&mut self.sums);
        let mut residuals = Residuals { objective, infeasibility: 0.0 };
        for (row, sum) in self.rows.iter().zip(&self.sums) {
            let lack = row.total - sum;
            residuals.objective += row.price * lack;
            let is_paid_for =
                if lack > 0.0 { row.price >= *row.prices.end() } else { row.price <= *row.prices.start() };
            residuals.infeasibility += if is_paid_for { 0.0 } else { lack.abs() };
        }
        residuals
    }
}
