//! Rivals with the fewest pushes. The level is solved again under the objective `pushes`, by `clearing` and by `improve` itself.
//!
//! Cutting the walks of a plan seldom changes which stone goes where, and cutting its pushes does little else. So a plan with
//! the fewest pushes is often far from any that the search on moves would come to, and cheaper once its walks are cut.

use super::push_plan::PushPlan;
use crate::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::Subsearch;
use crate::search::{Choice, Cost, Halt, Objective, Progress, Run, Search, Setup, Value};
use crate::sokoban::model::{Sokoban, plan};

const TURN: Effort = MILLISECOND;
/// A plan is handed on once nothing has beaten it for this part of the effort so far. Sooner makes more rivals, and more
/// that the next one makes needless.
const WAIT_DIVISOR: Effort = 8;

pub(super) struct FewestPushes {
    run: Run,
    /// From its first turn to its last.
    search: Option<Subsearch>,
    pub(super) is_over: bool,
    spent: Effort,
    /// The pushes of its best plan, and what had been spent when that came. It is `None` once the plan is handed on.
    least: Cost,
    found_at: Option<Effort>,
}

impl FewestPushes {
    pub(super) fn new(run: &Run) -> Self {
        Self { run: run.clone(), search: None, is_over: false, spent: 0, least: Cost::MAX, found_at: None }
    }

    /// Searches for a moment, and gives a plan once there is one with fewer pushes than any before.
    pub(super) fn take_turn(&mut self, best: &PushPlan) -> Result<Option<PushPlan>, Halt> {
        let stopwatch = Stopwatch::start();
        let progress = match self.advance(best) {
            Err(Halt::Memory) => Progress::Done,
            progress => progress?,
        };
        self.spent += stopwatch.elapsed().max(effort::LEAST_TURN);
        self.is_over = progress == Progress::Done;
        let is_due = |&mut at: &mut Effort| self.is_over || self.spent - at > self.spent / WAIT_DIVISOR;
        let due = self.found_at.take_if(is_due).and_then(|_| self.search.as_ref()?.incumbent.best());
        self.search.take_if(|_| self.is_over);
        let puzzle = self.run.puzzle();
        Ok(due.and_then(|found| PushPlan::new(&puzzle, &plan::pushes(&puzzle, &found.plan))))
    }

    fn advance(&mut self, best: &PushPlan) -> Result<Progress, Halt> {
        let puzzle = self.run.puzzle::<Sokoban>();
        let search = if let Some(search) = &mut self.search {
            search
        } else {
            let members = Value::Members(["clearing", "improve"].map(Setup::new).into());
            let setup = Setup::new(Choice::from("portfolio").with("members", members));
            self.search.insert(Subsearch::start(
                &self.run,
                Sokoban::new(puzzle.level().clone(), Objective::Pushes),
                &setup,
            )?)
        };
        if (best.pushes.len() as Cost) < self.least {
            (self.least, self.found_at) = (best.pushes.len() as Cost, None);
            search.incumbent.offer(plan::write(&puzzle, &best.pushes));
        }
        let progress = search.advance(Slice::new(TURN))?;
        if search.incumbent.ceiling() < self.least {
            (self.least, self.found_at) = (search.incumbent.ceiling(), Some(self.spent));
        }
        Ok(progress)
    }
}
