//! Where walking costs: from the pushes that are proved to a bound on the whole cost.
//!
//! It solves the linear programme of `sequencing`, and then searches on its prices from both ends.

use std::sync::Arc;

use super::sequencing_search::SequencingSearch;
use super::tables::ClearingTables;
use crate::search::effort::{Effort, Slice, Stopwatch};
use crate::search::{Budget, Cost, Halt, Heuristic, PartCounter, Progress, Puzzle, Run, Stride};
use crate::sokoban::analysis::{Assignment, Programme, SequencingBound};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::model::Sokoban;

pub(super) struct MoveBound<const N: usize> {
    puzzle: Arc<Sokoban>,
    /// Until it is solved. `None` too where walking is free, or on a level that is too large.
    programme: Option<Programme>,
    /// The best prices that it has given.
    prices: Option<Arc<SequencingBound>>,
    searches: Vec<SequencingSearch<N>>,
    /// What the searches that have ended have proved.
    excess: Cost,
    /// The least that the pushes cost beyond those of the lightest stone.
    surplus: Cost,
    pub(super) spent: Effort,
    count: PartCounter,
    budget: Budget,
}

impl<const N: usize> MoveBound<N> {
    pub(super) fn new(run: &Run) -> Result<Self, Halt> {
        let puzzle = run.puzzle::<Sokoban>();
        let matching = Assignment::new(puzzle.clone(), puzzle.push_distances(&run.budget)?);
        let mut surplus = matching.with_discount(puzzle.least_move_cost(Stride::Leaps));
        Ok(Self {
            programme: Programme::new(&puzzle, &run.budget)?,
            prices: None,
            searches: Vec::new(),
            excess: 0,
            surplus: surplus.estimate(puzzle.start_position()).unwrap_or(0),
            spent: 0,
            count: run.counters.heuristic("sequencing"),
            budget: run.budget.clone(),
            puzzle,
        })
    }

    pub(super) fn has_work(&self) -> bool {
        self.programme.is_some() || !self.searches.is_empty()
    }

    /// For plans of at least so many pushes.
    pub(super) fn work(
        &mut self,
        tables: &mut ClearingTables<N>,
        pushes: Cost,
        slice: Slice,
    ) -> Result<(), Halt> {
        let stopwatch = Stopwatch::start();
        let worked = if self.programme.is_some() {
            self.solve(tables, pushes, slice)
        } else {
            self.search(tables, slice)
        };
        self.count.add(1, 0);
        self.spent += stopwatch.elapsed();
        if worked != Err(Halt::Memory) {
            return worked;
        }
        // The pushes can still be bounded.
        self.programme = None;
        self.excess += self.searches.drain(..).map(|search| search.excess).sum::<Cost>();
        Ok(())
    }

    fn solve(&mut self, tables: &mut ClearingTables<N>, pushes: Cost, slice: Slice) -> Result<(), Halt> {
        let Some(programme) = &mut self.programme else { return Ok(()) };
        programme.work(pushes, slice)?;
        self.prices = programme.bound();
        if !programme.is_solved_for(pushes) {
            return Ok(());
        }
        self.programme = None;
        for search_direction in [SearchDirection::Forward, SearchDirection::Backward] {
            let Some(prices) = self.prices.clone() else { break };
            self.searches.extend(SequencingSearch::new(prices, search_direction, tables, &self.budget)?);
        }
        Ok(())
    }

    fn search(&mut self, tables: &mut ClearingTables<N>, slice: Slice) -> Result<(), Halt> {
        let next = (0..self.searches.len()).min_by_key(|&index| self.searches[index].spent);
        if let Some(index) = next
            && self.searches[index].advance(tables, slice)? == Progress::Done
        {
            self.excess += self.searches.remove(index).excess;
        }
        Ok(())
    }

    fn moves(&self, pushes: Cost) -> Cost {
        let excess = self.excess + self.searches.iter().map(|search| search.excess).sum::<Cost>();
        let start = self.puzzle.start_position();
        self.prices.as_ref().and_then(|prices| prices.moves(start, pushes, excess)).unwrap_or(pushes)
    }

    /// The least cost of a plan of at least so many pushes.
    pub(super) fn cost(&self, pushes: Cost) -> Cost {
        let (step, lightest) = (self.puzzle.walk_cost(), self.puzzle.least_move_cost(Stride::Leaps));
        self.moves(pushes) * step + pushes * lightest.saturating_sub(step) + self.surplus
    }
}
