//! The search for real plans. It restarts from time to time, with another packing plan and in more or less of a hurry.

use super::backward_search::{self, Freedom, Request};
use super::delivery_attempt::{DeliveryAttempt, Style};
use super::goal_ordering::GoalOrdering;
use super::packing_plan::PackingPlan;
use super::tables::ClearingTables;
use crate::search::FindStatus;
use crate::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::{Budget, Cost, Halt, Run};
use crate::sokoban::model::Move;
use crate::sokoban::prices;

/// Tries go round both lists, whose lengths share no factor. Noise strays from filling the deepest goal first.
const NOISES: [u32; 4] = [0, 3, 100, 12];
const STYLES: [Style; 5] = [
    Style { haste: 2, groups_by_excess: false },
    Style { haste: 4, groups_by_excess: true },
    Style { haste: 1, groups_by_excess: false },
    Style { haste: 4, groups_by_excess: false },
    Style { haste: 2, groups_by_excess: true },
];
/// A try lasts this long, plus a part of all before it. Shorter ones vary more, and untangle less.
const SHORTEST_TRY: Effort = 10 * MILLISECOND;
const TRY_DIVISOR: Effort = 3;
/// How often a try after the first asks a backward search for its packing plan, where it could do without.
const BACKWARD_CHANCE: f64 = 0.8;

pub(super) struct DeliverySearch<const N: usize> {
    attempt: Option<DeliveryAttempt<N>>,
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
    /// `None` if the tables do not know the colours of the stones.
    pub(super) fn new(run: &Run, tables: &ClearingTables<N>) -> Option<Self> {
        tables.reduced_costs.is_faithful().then(|| Self {
            attempt: None,
            attempts: run.seed as u8 as usize,
            failures: 0,
            spent: 0,
            started: 0,
            random: fastrand::Rng::with_seed(run.seed),
            budget: run.budget.clone(),
        })
    }

    /// Looks for a plan with an excess below `ceiling`. A try may last `patience` longer than usual.
    pub(super) fn find(
        &mut self,
        tables: &mut ClearingTables<N>,
        slice: Slice,
        ceiling: Cost,
        patience: Effort,
    ) -> Result<Option<Vec<Move>>, Halt> {
        let stopwatch = Stopwatch::start();
        let allowance = SHORTEST_TRY + self.started / TRY_DIVISOR + patience;
        if self.attempt.is_none() || self.spent - self.started > allowance {
            // The tables of the last try go first.
            self.attempt = None;
            self.attempt = self.next_attempt(tables)?;
        }
        let status = self.attempt.as_mut().map_or(Ok(FindStatus::Over), |attempt| {
            attempt.ceiling = attempt.ceiling.min(ceiling);
            attempt.find(tables, slice)
        })?;
        effort::spend(prices::DELIVERY_TURN);
        self.spent += stopwatch.elapsed();
        match status {
            FindStatus::Going => {}
            FindStatus::Over => (self.attempt, self.failures) = (None, self.failures + 1),
            FindStatus::Found(pushes) => {
                self.failures = 0;
                return Ok(Some(pushes));
            }
        }
        Ok(None)
    }

    /// Whether every mix of noise and style has run out of positions.
    pub(super) fn has_given_up(&self) -> bool {
        self.failures >= NOISES.len() * STYLES.len()
    }

    /// `None` if it finds no way to pack the goals.
    fn next_attempt(&mut self, tables: &mut ClearingTables<N>) -> Result<Option<DeliveryAttempt<N>>, Halt> {
        let attempt = self.attempts;
        (self.attempts, self.started) = (attempt + 1, self.spent);
        let prefers_backward = self.spent > 0 && self.random.f64() < BACKWARD_CHANCE;
        let mut ordering = if prefers_backward { self.backward_ordering(tables)? } else { None };
        if ordering.is_none() {
            ordering = GoalOrdering::new(PackingPlan::direct(tables), tables, &self.budget);
        }
        let Some(mut ordering) = ordering else { return Ok(None) };
        ordering.shuffle(NOISES[attempt % NOISES.len()], &mut self.random);
        DeliveryAttempt::new(tables, ordering, STYLES[attempt % STYLES.len()], &self.budget).map(Some)
    }

    /// One of the cheapest ways to pack the goals; `None` if no stone needs parking, or if no way is found soon.
    fn backward_ordering(&mut self, tables: &mut ClearingTables<N>) -> Result<Option<GoalOrdering<N>>, Halt> {
        let ClearingTables { puzzle, reduced_costs, meter, .. } = tables;
        if puzzle.has_spare_goals() || puzzle.is_restricted() {
            return Ok(None);
        }
        let request = Request {
            costs: &reduced_costs.least,
            freedom: if self.random.bool() { Freedom::AnyStart } else { Freedom::EveryStart },
            enough: Cost::MAX,
            allowance: SHORTEST_TRY,
            seed: self.random.u64(..),
        };
        let Some(packing) = backward_search::search(puzzle, reduced_costs, request, meter, &self.budget)?
        else {
            return Ok(None);
        };
        let plan = PackingPlan::reversing(&packing.layouts, tables, &self.budget)?;
        Ok(plan
            .filter(PackingPlan::has_pushes)
            .and_then(|plan| GoalOrdering::new(plan, tables, &self.budget)))
    }
}
