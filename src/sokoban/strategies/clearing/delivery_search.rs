//! The search for real plans. It restarts from time to time, with other goals first and in more or less of a hurry.

use super::goal_ordering::GoalOrdering;
use super::relaxed_search::{RelaxedSearch, RelaxedState, StepResult};
use super::tables::ClearingTables;
use crate::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::{Budget, Cost, Halt, Run};
use crate::sokoban::model::{Hop, Move, Sokoban, pushes_for};
use crate::sokoban::prices;

/// Tries go round both lists, whose lengths share no factor. Noise strays from filling the deepest goal first.
const NOISES: [u32; 4] = [0, 3, 100, 12];
/// A higher weight for each loose stone finds a plan sooner, and one with more excess.
const STONE_WEIGHTS: [Cost; 5] = [4, 1, 0, 16, 2];
/// A try lasts this long, plus half of all before it.
const SHORTEST_TRY: Effort = 10 * MILLISECOND;

pub(super) struct DeliverySearch<const N: usize> {
    ordering: GoalOrdering<N>,
    search: Option<RelaxedSearch<N>>,
    attempts: usize,
    /// How many tries in a row have run out of positions.
    failures: usize,
    pub(super) spent: Effort,
    /// What had been spent when this try began.
    started: Effort,
    random: fastrand::Rng,
    budget: Budget,
}

impl<const N: usize> DeliverySearch<N> {
    /// `None` if the stones are not alike, or cannot be delivered one after another.
    pub(super) fn new(run: &Run, tables: &ClearingTables<N>) -> Result<Option<Self>, Halt> {
        if tables.puzzle.is_restricted() {
            return Ok(None);
        }
        let ordering = GoalOrdering::new(&tables.puzzle, &tables.reduced_costs, &run.budget)?;
        Ok(ordering.map(|ordering| Self {
            ordering,
            search: None,
            attempts: run.seed as u8 as usize,
            failures: 0,
            spent: 0,
            started: 0,
            random: fastrand::Rng::with_seed(run.seed),
            budget: run.budget.clone(),
        }))
    }

    /// Looks for a plan with an excess below `ceiling`, and gives its pushes and its excess. A try may last
    /// `patience` longer than usual.
    pub(super) fn find(
        &mut self,
        tables: &mut ClearingTables<N>,
        slice: Slice,
        ceiling: Cost,
        patience: Effort,
    ) -> Result<Option<(Vec<Move>, Cost)>, Halt> {
        let stopwatch = Stopwatch::start();
        self.search.take_if(|_| self.spent - self.started > SHORTEST_TRY + self.started / 2 + patience);
        let mut search = match self.search.take() {
            Some(search) => search,
            None => self.next_attempt(tables)?,
        };
        search.ceiling = ceiling;
        let found = loop {
            match search.step(tables, Some(&mut self.ordering))? {
                StepResult::Going(_) if slice.remains() => {}
                StepResult::Going(_) => {
                    self.search = Some(search);
                    break None;
                }
                StepResult::Exhausted => {
                    self.failures += 1;
                    break None;
                }
                StepResult::Cleared(id, excess) => {
                    break pushes_along(&tables.puzzle, &search.path(id)).zip(Some(excess));
                }
            }
        };
        self.failures = if found.is_some() { 0 } else { self.failures };
        effort::spend(prices::DELIVERY_TURN);
        self.spent += stopwatch.elapsed();
        Ok(found)
    }

    /// Whether every mix of noise and weight has run out of positions.
    pub(super) fn has_given_up(&self) -> bool {
        self.failures >= NOISES.len() * STONE_WEIGHTS.len()
    }

    fn next_attempt(&mut self, tables: &ClearingTables<N>) -> Result<RelaxedSearch<N>, Halt> {
        let attempt = self.attempts;
        (self.attempts, self.started) = (attempt + 1, self.spent);
        self.ordering.shuffle(&tables.reduced_costs, NOISES[attempt % NOISES.len()], &mut self.random);
        RelaxedSearch::new(tables, STONE_WEIGHTS[attempt % STONE_WEIGHTS.len()], &self.budget)
    }
}

fn pushes_along<const N: usize>(puzzle: &Sokoban, path: &[RelaxedState<N>]) -> Option<Vec<Move>> {
    let hop = |pair: &[RelaxedState<N>]| {
        let (before, after) = (pair[0].stones(), pair[1].stones());
        Some(Hop { from: (before - after).first()?, to: (after - before).first()?, player: pair[1].player })
    };
    pushes_for::<N>(puzzle, path.windows(2).filter_map(hop))
}
