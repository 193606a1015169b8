//! Where first plans come from: `fess`, and the deliveries of `clearing`, whose plans have fewer pushes.

use super::push_plan::PushPlan;
use crate::search::effort::{Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::Scheduler;
use crate::search::{Halt, Options, Progress, Run, Search, Setup};
use crate::sokoban::model::price_of_a_pass;
use crate::sokoban::strategies::finder::{FindStatus, Finder};
use crate::sokoban::strategies::{clearing, fess};

const TURN: Effort = MILLISECOND / 4;
/// The share of `clearing` until there is a plan. It solves few levels that `fess` does not solve sooner.
const CLEARING_SHARE: f64 = 0.03;
/// What a plan counts as on its solver's clock, so that a quick solver does not give all the rivals.
const PRICE_OF_A_PLAN: Effort = 20 * MILLISECOND;

type Start = fn(&Run) -> Result<Option<Box<dyn Finder>>, Halt>;

struct InitialSolver {
    start: Start,
    /// From its first turn to its last.
    finder: Option<Box<dyn Finder>>,
    /// Its share of the time until there is a plan. After that, all have the same.
    first_share: f64,
}

impl InitialSolver {
    fn take_turn(&mut self, run: &Run) -> Result<FindStatus, Halt> {
        if let Some(finder) = &mut self.finder {
            return finder.find(Slice::new(TURN));
        }
        self.finder = (self.start)(run)?;
        Ok(if self.finder.is_some() { FindStatus::Going } else { FindStatus::Over })
    }
}

/// `greedy`, for a level that is too large for `fess`. It offers its one plan itself.
struct Fallback(Box<dyn Search>);

impl Finder for Fallback {
    fn find(&mut self, slice: Slice) -> Result<FindStatus, Halt> {
        Ok(if self.0.advance(slice)? == Progress::Done { FindStatus::Over } else { FindStatus::Going })
    }
}

fn fess_or_greedy(run: &Run) -> Result<Option<Box<dyn Finder>>, Halt> {
    match fess::finder(run, &Options::default())? {
        None if run.incumbent.cost().is_none() => {
            Ok(Some(Box::new(Fallback(run.search(&Setup::new("greedy"))?))))
        }
        finder => Ok(finder),
    }
}

pub(super) struct InitialSolvers {
    run: Run,
    solvers: Scheduler<InitialSolver>,
}

impl InitialSolvers {
    pub(super) fn new(run: &Run) -> Self {
        let solver = |start: Start, first_share| InitialSolver { start, finder: None, first_share };
        let mut solvers = Scheduler::default();
        solvers.add(solver(fess_or_greedy, 1.0), 0.0);
        solvers.add(
            solver(clearing::finder, CLEARING_SHARE),
            price_of_a_pass(&run.puzzle()).max(MILLISECOND) as f64,
        );
        Self { run: run.clone(), solvers }
    }

    pub(super) fn are_over(&self) -> bool {
        self.solvers.active() == 0
    }

    /// Looks for a plan for a moment. A solver that runs out of memory leaves it to the others.
    pub(super) fn take_turn(&mut self) -> Result<Option<PushPlan>, Halt> {
        let Self { run, solvers } = self;
        let Some(index) = solvers.next() else { return Ok(None) };
        let (has_plan, stopwatch) = (run.incumbent.cost().is_some(), Stopwatch::start());
        let status = solvers[index].take_turn(run);
        solvers.charge(index, stopwatch.elapsed(), if has_plan { 1.0 } else { solvers[index].first_share });
        match status {
            Ok(FindStatus::Going) => {}
            Ok(FindStatus::Found(pushes)) => {
                solvers.charge(index, PRICE_OF_A_PLAN, 1.0);
                return Ok(PushPlan::new(&run.puzzle(), &pushes));
            }
            Err(Halt::Memory) if !has_plan && solvers.active() == 1 => return Err(Halt::Memory),
            Ok(FindStatus::Over) | Err(Halt::Memory) => {
                solvers[index].finder = None;
                solvers.retire(index);
            }
            Err(halt) => return Err(halt),
        }
        Ok(None)
    }
}
