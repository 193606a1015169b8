//! The work on one level, slice by slice. A [`Session`](super::Session) does it on the caller's thread, and a
//! [`Solver`] on one of its own.

use super::Solver;
use crate::config::auto;
use crate::search::effort::{Slice, Stopwatch};
use crate::search::{Halt, Progress, Puzzle, Run, Search, Setup};

pub(super) struct Task {
    setup: Setup,
    known_plan: Option<String>,
    flaw: fn(&Run) -> Option<String>,
}

impl Task {
    /// It takes the solver's known plan.
    pub(super) fn new<P: Puzzle>(solver: &mut Solver) -> Self {
        Self {
            setup: auto::spelled_out(&solver.setup, &solver.registry, P::NAME),
            known_plan: solver.known_plan.take(),
            flaw: |run| run.puzzle::<P>().flaw(),
        }
    }

    /// The first call only starts the search. That is left in `slot`, so that the verdict need not wait for its tables to
    /// be freed.
    pub(super) fn advance(
        &mut self,
        run: &Run,
        slot: &mut Option<Box<dyn Search>>,
        slice: Slice,
    ) -> Result<Progress, Halt> {
        let stopwatch = Stopwatch::start();
        let progress = match slot {
            Some(search) => run.budget.check().and_then(|()| search.advance(slice)),
            None => self.start(run).map(|search| *slot = Some(search)).map(|()| Progress::Running),
        };
        run.counters.effort().add(stopwatch.elapsed() as usize);
        progress
    }

    fn start(&mut self, run: &Run) -> Result<Box<dyn Search>, Halt> {
        if let Some(plan) = self.known_plan.take() {
            run.incumbent.offer(plan);
        }
        if let Some(reason) = (self.flaw)(run) {
            run.claims().no_plan(&reason);
        }
        run.budget.check()?;
        run.search(&self.setup)
    }
}
