//! Where first plans come from: by default `fess`, and the deliveries of `clearing`, whose plans have fewer pushes.

use super::methods::LocalSearch;
use super::push_plan::PushPlan;
use crate::search::effort::{Effort, MICROSECOND, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::Scheduler;
use crate::search::{Assembly, FinderRole, Halt, Run, Setup};
use crate::search::{FindStatus, Finder};
use crate::sokoban::model::{Move, Sokoban, plan, price_of_a_pass};

const TURN: Effort = MILLISECOND / 4;
/// The usual share, until there is a plan, of a finder for later plans. It solves few levels that the others do not solve sooner.
const LATE_SHARE: f64 = 0.03;
/// What a plan counts as on its solver's clock, so that a quick solver does not give all the rivals.
const PRICE_OF_A_PLAN: Effort = 20 * MILLISECOND;
/// A plan that ends the search is improved first: so long for each push, plus a part of the time that it took to find.
const POLISH_A_PUSH: Effort = 10 * MICROSECOND;
const POLISH_DIVISOR: Effort = 10;
const LONGEST_POLISH: Effort = 30 * MILLISECOND;

struct InitialSolver {
    run: Run,
    setup: Setup,
    /// From its first turn to its last.
    finder: Option<Box<dyn Finder<Sokoban>>>,
    share_before_plan: f64,
    share: f64,
    spent: Effort,
}

impl InitialSolver {
    fn take_turn(&mut self) -> Result<FindStatus<Move>, Halt> {
        if self.run.incumbent.is_discredited() {
            return Ok(FindStatus::Over);
        }
        if let Some(finder) = &mut self.finder {
            return finder.find(Slice::new(TURN));
        }
        let whole = self.run.clone();
        self.finder = Assembly::of(&whole).finder(&mut self.run, &self.setup)?;
        Ok(if self.finder.is_some() { FindStatus::Going } else { FindStatus::Over })
    }

    /// Offers a plan to the incumbent, and returns it if that has a better one.
    fn hand_in(&self, pushes: &[Move]) -> Option<PushPlan> {
        let (puzzle, incumbent) = (self.run.puzzle(), &self.run.incumbent);
        let mut found = PushPlan::new(&puzzle, pushes)?;
        if incumbent.stops_at_first() {
            let time = POLISH_A_PUSH * pushes.len() as Effort + self.spent / POLISH_DIVISOR;
            found = LocalSearch::new(&self.run).polish(found, Slice::new(time.min(LONGEST_POLISH)));
        }
        let is_best =
            found.cost < incumbent.ceiling() && incumbent.offer(plan::write(&puzzle, &found.pushes));
        (!is_best && !incumbent.is_discredited()).then_some(found)
    }

    fn current_share(&self) -> f64 {
        if self.run.incumbent.cost().is_some() { self.share } else { self.share_before_plan }
    }
}

pub(super) struct InitialSolvers(Scheduler<InitialSolver>);

impl InitialSolvers {
    pub(super) fn new(run: &Run, members: Vec<Setup>) -> Result<Self, Halt> {
        let mut solvers = Scheduler::default();
        for setup in run.suited(members)? {
            let (terms, role) = (&setup.terms, Assembly::<Sokoban>::of(run).finder_role(&setup.strategy));
            let is_late = role == Some(FinderRole::Later);
            let share = terms.share.value(run)?;
            let usual_share = if is_late { LATE_SHARE } else { 1.0 };
            let share_before_plan = terms.share_before_plan.value(run)?.or(share).unwrap_or(usual_share);
            let usual_delay = if is_late { price_of_a_pass(&run.puzzle()).max(MILLISECOND) } else { 0 };
            let delay =
                terms.delay.value(run)?.map_or(usual_delay as f64, |delay| delay * MILLISECOND as f64);
            let run = run.for_member(terms.memory.value(run)?);
            solvers.add(
                InitialSolver {
                    run,
                    setup,
                    finder: None,
                    share_before_plan,
                    share: share.unwrap_or(1.0),
                    spent: 0,
                },
                delay,
            );
        }
        Ok(Self(solvers))
    }

    pub(super) fn are_over(&self) -> bool {
        self.0.iter_active().all(|solver| solver.current_share() <= 0.0)
    }

    /// Looks for a plan for a moment. One that is the best yet goes to the incumbent; any other is returned, as a rival.
    /// A solver that runs out of memory leaves it to the others.
    pub(super) fn take_turn(&mut self) -> Result<Option<PushPlan>, Halt> {
        let Self(solvers) = self;
        let Some(index) = solvers.next_among(|solver| solver.current_share() > 0.0) else { return Ok(None) };
        let (share, stopwatch) = (solvers[index].current_share(), Stopwatch::start());
        let status = solvers[index].take_turn();
        solvers.charge(index, stopwatch.elapsed(), share);
        solvers[index].spent += stopwatch.elapsed();
        match status {
            Ok(FindStatus::Going) => {}
            Ok(FindStatus::Found(pushes)) => {
                solvers.charge(index, PRICE_OF_A_PLAN, 1.0);
                return Ok(solvers[index].hand_in(&pushes));
            }
            Err(Halt::Memory) if solvers[index].run.incumbent.cost().is_none() && solvers.active() == 1 => {
                return Err(Halt::Memory);
            }
            Ok(FindStatus::Over) | Err(Halt::Memory) => {
                solvers[index].finder = None;
                solvers.retire(index);
            }
            Err(halt) => return Err(halt),
        }
        Ok(None)
    }
}
