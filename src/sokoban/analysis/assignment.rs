//! The cheapest way to give each stone a goal of its own, over any table of distances.
//!
//! Several heuristics are this with different tables. A stone's distance counts its push cost times.

use std::sync::Arc;

use super::{Distances, FAR};
use crate::search::{Aim, Cost, Heuristic};
use crate::sokoban::matching::{BARRED, KeyedMatching};
use crate::sokoban::model::{Move, Position, Sokoban};

/// What each stone pays to go to each goal.
struct StoneCosts {
    puzzle: Arc<Sokoban>,
    distances: Arc<Distances>,
    /// If present, what the moves cost; `distances` then prices the weights alone. It has the same rows.
    moves: Option<Arc<Distances>>,
    /// What is taken off the cost of every push.
    discount: i64,
    /// For each set of stones that fit the same targets, by target: 0, or `BARRED`.
    bars: Vec<i64>,
    /// By stone: where its bars begin.
    first_bars: Vec<usize>,
}

impl StoneCosts {
    #[inline]
    fn fill(&self, stone: usize, row: usize, costs: &mut [i64]) {
        let traits = self.puzzle.traits[stone];
        let step = self.puzzle.move_cost() as i64;
        let (weight, bars) =
            (traits.push_cost as i64 - step - self.discount, &self.bars[self.first_bars[stone]..]);
        let (pushes, moves) =
            (self.distances.row(row), self.moves.as_ref().unwrap_or(&self.distances).row(row));
        for (((cost, &pushes), &moves), &bar) in costs.iter_mut().zip(pushes).zip(moves).zip(bars) {
            *cost = if pushes == FAR {
                BARRED
            } else {
                bar.max(weight * i64::from(pushes) + step * i64::from(moves))
            };
        }
    }

    /// The cost to the nearest goal, in a table that holds nothing else.
    fn nearest(&self, stone: usize, row: usize) -> Option<Cost> {
        let mut cost = [0];
        self.fill(stone, row, &mut cost);
        (cost[0] != BARRED).then_some(cost[0] as Cost)
    }
}

/// The cheapest way to give each stone a target of its own, as a [`Heuristic`]. Each stone pays its distance times its
/// [push cost](Sokoban::push_cost), and only for a target that it is allowed on.
///
/// It comes from `DistanceTable::matching`. After a push it repairs the matching for that one stone, so a heuristic that
/// wraps it should pass on `prepare` and `estimate_after`. On a level that the table does not fit, each stone goes to the
/// nearest target, shared or not.
pub struct Assignment {
    stone_costs: StoneCosts,
    /// A stone's key is its row in the table. `None` on a level that is too large for a matching.
    matching: Option<KeyedMatching<usize>>,
    /// On such a level each stone goes to its nearest goal. This is what each paid in the last position solved.
    nearest: Vec<Option<Cost>>,
    /// That of the last position solved.
    total: Option<Cost>,
    costs: Vec<i64>,
}

impl Assignment {
    pub(crate) fn new(puzzle: Arc<Sokoban>, distances: Arc<Distances>) -> Self {
        Self::aiming(Aim::Goal, puzzle, distances)
    }

    /// The `distances` must be those to the targets of `aim`.
    pub(crate) fn aiming(aim: Aim, puzzle: Arc<Sokoban>, distances: Arc<Distances>) -> Self {
        let (targets, fits) = (puzzle.targets(aim).len(), Distances::fit(&puzzle));
        let (mut bars, mut first_bars) = (Vec::new(), Vec::new());
        let columns = if fits { targets } else { 1 };
        for (stone, traits) in puzzle.traits.iter().enumerate() {
            if stone == 0 || puzzle.traits[stone - 1] != *traits {
                let is_open = |target| !fits || puzzle.fits_target(aim, stone, target);
                bars.extend((0..columns).map(|target| if is_open(target) { 0 } else { BARRED }));
            }
            first_bars.push(bars.len() - columns);
        }
        Self {
            matching: fits.then(|| KeyedMatching::new(targets)),
            nearest: Vec::new(),
            total: None,
            costs: vec![0; targets],
            stone_costs: StoneCosts { puzzle, distances, moves: None, discount: 0, bars, first_bars },
        }
    }

    /// Prices the moves by a table of their own.
    pub(crate) fn with_moves(mut self, moves: Arc<Distances>) -> Self {
        self.stone_costs.moves = Some(moves);
        self
    }

    /// Counts only what each push costs beyond the `discount`, which must be no more than the cheapest push. That lets
    /// the stones' weights be added to a bound which counts every push at the `discount`.
    #[must_use]
    pub fn with_discount(mut self, discount: Cost) -> Self {
        self.stone_costs.discount = discount as i64;
        self
    }

    /// Changes to another table of the same level.
    pub(crate) fn set_distances(&mut self, distances: &Arc<Distances>) {
        if !Arc::ptr_eq(distances, &self.stone_costs.distances) {
            self.stone_costs.distances = distances.clone();
            self.matching.iter_mut().for_each(KeyedMatching::forget_keys);
        }
    }
}

impl Heuristic<Sokoban> for Assignment {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.prepare(position);
        self.total
    }

    fn prepare(&mut self, position: &Position) {
        let stone_costs = &self.stone_costs;
        let (cells, puzzle) = (position.cells(), &stone_costs.puzzle);
        if cells.len() > puzzle.goals.len() {
            return;
        }
        let rows = cells.iter().map(|&cell| stone_costs.distances.row_of(puzzle, cell, position.player));
        self.total = if let Some(matching) = &mut self.matching {
            for (stone, row) in rows.enumerate() {
                matching.set_row(stone, row, |costs| stone_costs.fill(stone, row, costs));
            }
            matching.solve()
        } else {
            self.nearest.clear();
            self.nearest.extend(rows.enumerate().map(|(stone, row)| stone_costs.nearest(stone, row)));
            self.nearest.iter().copied().sum()
        };
    }

    /// The player cannot get to another side of a stone without pushing it, so only one row changes.
    #[inline]
    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        let (total, stone_costs) = (self.total?, &self.stone_costs);
        if !step.is_push() {
            return Some(total);
        }
        let stone = position.stone_on(step.to);
        let row = stone_costs.distances.row_of(&stone_costs.puzzle, step.to, position.player);
        let Some(matching) = &mut self.matching else {
            return Some(total - self.nearest[stone]? + stone_costs.nearest(stone, row)?);
        };
        stone_costs.fill(stone, row, &mut self.costs);
        matching.total_with(stone, &self.costs)
    }
}
