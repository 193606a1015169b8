//! Where rivals come from. The sources get equal shares of the time.

use super::fewest_pushes::FewestPushes;
use super::initial_solvers::InitialSolvers;
use super::push_plan::PushPlan;
use super::replanning::Replanner;
use crate::search::effort::{self, Effort, MILLISECOND, Stopwatch};
use crate::search::schedule::Scheduler;
use crate::search::{Halt, Objective, Run, Setup};
use crate::sokoban::strategies::fess;

/// The search for the fewest pushes joins once other first plans have had this much. It takes seconds to give a good
/// rival, which a short run does not have.
const PUSHES_HEAD_START: Effort = 1000 * MILLISECOND;

#[derive(Clone, Copy)]
enum Source {
    FirstPlans,
    Replanning,
    FewestPushes,
}

pub(super) struct RivalSources {
    /// The sources that suit the level and the objective.
    turns: Scheduler<Source>,
    initial_solvers: InitialSolvers,
    replanner: Replanner,
    fewest_pushes: FewestPushes,
}

impl RivalSources {
    pub(super) fn new(run: &Run, first_plans: Vec<Setup>) -> Result<Self, Halt> {
        let (mut turns, objective) = (Scheduler::from_iter([Source::FirstPlans]), run.incumbent.objective());
        if fess::fits(&run.puzzle()) {
            turns.add(Source::Replanning, 0.0);
        }
        if objective != Objective::Pushes {
            turns.add(Source::FewestPushes, PUSHES_HEAD_START as f64);
        }
        Ok(Self {
            turns,
            initial_solvers: InitialSolvers::new(run, first_plans)?,
            replanner: Replanner::new(run),
            fewest_pushes: FewestPushes::new(run),
        })
    }

    /// Whether nothing more can come. Only the initial solvers need no plan to start from.
    pub(super) fn are_over(&self, has_plan: bool) -> bool {
        if has_plan { self.turns.active() == 0 } else { self.initial_solvers.are_over() }
    }

    /// A turn of the initial solvers, while there is no plan.
    pub(super) fn look_for_first_plan(&mut self) -> Result<Option<PushPlan>, Halt> {
        self.initial_solvers.take_turn()
    }

    /// A turn of the source that is furthest behind in its time. Replanning starts from `base`, and the fewest pushes from `best`.
    pub(super) fn take_turn(&mut self, best: &PushPlan, base: &PushPlan) -> Result<Option<PushPlan>, Halt> {
        let Some(index) = self.turns.next() else { return Ok(None) };
        let stopwatch = Stopwatch::start();
        let (found, is_over) = match self.turns[index] {
            Source::FirstPlans => (self.initial_solvers.take_turn(), self.initial_solvers.are_over()),
            Source::Replanning => (self.replanner.take_turn(base), false),
            Source::FewestPushes => (self.fewest_pushes.take_turn(best), self.fewest_pushes.is_over),
        };
        self.turns.charge(index, stopwatch.elapsed().max(effort::LEAST_TURN), 1.0);
        if is_over {
            self.turns.retire(index);
        }
        found
    }
}
