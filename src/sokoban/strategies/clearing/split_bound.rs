//! The forward bound for two sets of stones apart.
//!
//! The excess of the two adds up. Where they are tangled in different places, little is lost, and the searches take
//! the sum of their times where the search of all the stones takes the product. A good split is found by hill climbing.

use std::collections::HashMap;

use super::forward_search::ForwardSearch;
use super::tables::ClearingTables;
use crate::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::storage::Seeded;
use crate::search::{Budget, Cost, Draws, Halt, Progress, Run};
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::prices;

/// The search of a set lasts this long at most, plus a part of all before it. More solves larger sets, and fewer.
const SHORTEST_SEARCH: Effort = 20 * MILLISECOND;
const SEARCH_DIVISOR: Effort = 8;
/// How often the next split is a new straight cut, and not the best one with a stone moved across.
const CUT_CHANCE: f64 = 0.25;
/// After so many sets, what was proved of them is forgotten.
const MOST_SETS: usize = 2000;

struct SetSearch<const N: usize> {
    set: Bits<N>,
    search: ForwardSearch<N>,
    deadline: Effort,
}

pub(super) struct SplitBound<const N: usize> {
    stones: Bits<N>,
    /// The sides of the best split, each with its excess.
    pub(super) best: [(Bits<N>, Cost); 2],
    /// One side of the split that is being tried.
    trial: Bits<N>,
    current: Option<SetSearch<N>>,
    proved: HashMap<Bits<N>, Cost, Seeded>,
    pub(super) spent: Effort,
    random: fastrand::Rng,
    budget: Budget,
}

impl<const N: usize> SplitBound<N> {
    pub(super) fn new(run: &Run, tables: &ClearingTables<N>) -> Self {
        let mut bound = Self {
            stones: tables.puzzle.start_position().stones(),
            best: [(Bits::EMPTY, 0); 2],
            trial: Bits::EMPTY,
            current: None,
            proved: HashMap::default(),
            spent: 0,
            random: fastrand::Rng::with_seed(run.seed),
            budget: run.budget.clone(),
        };
        bound.trial = bound.cut(tables);
        bound
    }

    pub(super) fn work(&mut self, tables: &mut ClearingTables<N>, slice: Slice) -> Result<(), Halt> {
        while slice.remains() {
            self.step(tables, slice)?;
        }
        Ok(())
    }

    fn step(&mut self, tables: &mut ClearingTables<N>, slice: Slice) -> Result<(), Halt> {
        let stopwatch = Stopwatch::start();
        let sides = [self.trial, self.stones - self.trial];
        if let Some(SetSearch { set, search, deadline }) = &mut self.current {
            if search.advance(tables, slice)? == Progress::Done || self.spent > *deadline {
                // That a set has no plan is left for the search of all the stones to find.
                self.proved.insert(*set, search.excess.unwrap_or(0));
                self.current = None;
            }
        } else if let Some(set) = sides.into_iter().find(|set| !self.proved.contains_key(set)) {
            let deadline = self.spent + SHORTEST_SEARCH + self.spent / SEARCH_DIVISOR;
            self.current =
                Some(SetSearch { set, search: ForwardSearch::new(tables, set, &self.budget)?, deadline });
        } else {
            let tried = sides.map(|set| (set, self.proved[&set]));
            if tried[0].1 + tried[1].1 >= self.best[0].1 + self.best[1].1 {
                self.best = tried;
            }
            if self.proved.len() > MOST_SETS {
                self.proved.clear();
            }
            self.trial = if self.random.f64() < CUT_CHANCE { self.cut(tables) } else { self.neighbour() };
        }
        effort::spend(prices::SPLIT_TURN);
        self.spent += stopwatch.elapsed();
        Ok(())
    }

    /// Between a third and two thirds of the stones, on one side of a straight line.
    fn cut(&mut self, tables: &ClearingTables<N>) -> Bits<N> {
        let (down, across) = (self.random.f64() * std::f64::consts::TAU).sin_cos();
        let height = |&cell: &Cell| {
            let point = tables.puzzle.board.point(cell);
            across * point.x as f64 + down * point.y as f64
        };
        let mut cells = Vec::from_iter(self.stones);
        cells.sort_by(|a, b| height(a).total_cmp(&height(b)));
        let count = self.random.index(cells.len() / 3..=cells.len() * 2 / 3);
        cells.into_iter().take(count).collect()
    }

    fn neighbour(&mut self) -> Bits<N> {
        let side = self.best[0].0;
        self.random.pick(Vec::from_iter(self.stones)).map_or(side, |cell| side ^ Bits::one(cell))
    }
}
