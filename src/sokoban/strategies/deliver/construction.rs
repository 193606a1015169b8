//! The search for a first plan: attempts, each of which learns from the last (squeaky wheel optimisation).
//!
//! A stone that is left over goes earlier the next time. One that is left over again gets another goal, if it can.

use std::sync::Arc;

use super::attempt::Attempt;
use super::delivery::Delivery;
use super::geometry::Geometry;
use super::occupancy::Occupancy;
use super::partial_plan::PartialPlan;
use super::route_search::RouteSearch;
use super::sparse_matching::SparseMatching;
use crate::search::{Halt, Progress, Run};
use crate::sokoban::packing::goal_depths;

/// The searches get more patient by their usual work after every so many vain attempts.
const ATTEMPTS_PER_PATIENCE: usize = 4;
/// One window can take longer than a whole attempt, so they begin only after this many vain attempts.
const ATTEMPTS_BEFORE_WINDOWS: usize = 3;

pub(super) struct ConstructionParams {
    pub(super) most_vain_attempts: usize,
    pub(super) has_windows: bool,
}

pub(super) enum ConstructionStatus {
    Going,
    Found(Vec<Delivery>),
    /// An attempt has left stones over, or there is no matching.
    Failed,
}

pub(super) struct Construction {
    geometry: Arc<Geometry>,
    params: ConstructionParams,
    matching: SparseMatching,
    attempt: Option<Attempt>,
    /// By stone: how often it has been left over.
    failures: Vec<u32>,
    fewest_left: usize,
    /// The attempts in a row that have left no fewer stones over than an earlier one.
    vain_attempts: usize,
    uses_windows: bool,
    random: fastrand::Rng,
}

impl Construction {
    pub(super) fn new(run: &Run, geometry: Arc<Geometry>, params: ConstructionParams) -> Self {
        Self {
            matching: SparseMatching::new(geometry.clone(), &run.budget),
            params,
            attempt: None,
            failures: vec![0; geometry.puzzle.traits.len()],
            fewest_left: usize::MAX,
            vain_attempts: 0,
            uses_windows: false,
            random: fastrand::Rng::with_seed(run.seed),
            geometry,
        }
    }

    /// Whether to give up. That proves nothing.
    pub(super) fn is_hopeless(&self) -> bool {
        self.vain_attempts >= self.params.most_vain_attempts
    }

    /// From 1 down, as attempts fail.
    pub(super) fn prospects(&self) -> f64 {
        1.0 / (1 + self.vain_attempts) as f64
    }

    /// The plan in the making.
    pub(super) fn deliveries(&self) -> &[Delivery] {
        self.attempt.as_ref().map_or(&[], |attempt| &attempt.plan.deliveries)
    }

    /// Matches or delivers one stone.
    pub(super) fn advance(
        &mut self,
        run: &Run,
        routes: &mut RouteSearch,
    ) -> Result<ConstructionStatus, Halt> {
        if let Some(attempt) = &mut self.attempt {
            if attempt.advance(run, routes)? == Progress::Done
                && let Some(attempt) = self.attempt.take()
            {
                return Ok(self.conclude(attempt.plan));
            }
        } else if self.matching.unmatched.is_empty() {
            self.attempt = Some(self.begin_attempt());
        } else if !self.matching.match_next()? {
            self.vain_attempts = self.params.most_vain_attempts;
            return Ok(ConstructionStatus::Failed);
        }
        Ok(ConstructionStatus::Going)
    }

    fn begin_attempt(&self) -> Attempt {
        let (puzzle, pairs) = (&self.geometry.puzzle, self.matching.pairs.iter().flatten());
        let goals: Vec<_> = pairs.clone().map(|pair| puzzle.goals[pair.goal]).collect();
        let plan = PartialPlan {
            geometry: self.geometry.clone(),
            deliveries: Vec::new(),
            occupancy: Occupancy::at_start(puzzle),
            depths: goal_depths(puzzle, &goals),
            goals,
            pushes: pairs.map(|pair| pair.pushes).collect(),
            patience: 1 + self.vain_attempts / ATTEMPTS_PER_PATIENCE,
        };
        Attempt::new(plan, self.uses_windows, &self.failures)
    }

    fn conclude(&mut self, plan: PartialPlan) -> ConstructionStatus {
        let left: Vec<usize> = (0..plan.goals.len()).filter(|&stone| plan.is_pending(stone)).collect();
        if left.is_empty() {
            return ConstructionStatus::Found(plan.deliveries);
        }
        self.vain_attempts = if left.len() < self.fewest_left { 0 } else { self.vain_attempts + 1 };
        self.fewest_left = self.fewest_left.min(left.len());
        let is_stalled = self.vain_attempts >= ATTEMPTS_BEFORE_WINDOWS || self.is_hopeless();
        if is_stalled && self.params.has_windows && !self.uses_windows {
            self.uses_windows = true;
            self.vain_attempts = 0;
        }
        for stone in left {
            if self.failures[stone] > 0 && self.random.bool() {
                self.matching.penalise(stone);
            }
            self.failures[stone] += 1;
        }
        ConstructionStatus::Failed
    }
}
