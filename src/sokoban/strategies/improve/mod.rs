//! `improve`: makes a plan cheaper by large neighbourhood search.
//!
//! Again and again it cuts a stretch out of a `push_plan` and searches for a cheaper one, by one of two `methods`:
//! with a few `free_stones`, or through the `vicinity` of the stretch's layouts.
//!
//! Such a search keeps a plan's overall order. So as the best plan stops gaining, more of the time goes to *rivals*:
//! other first plans from the `initial_solvers`, plans with the `fewest_pushes`, and the best plan after `replanning` a
//! long stretch. Each is improved until it wins or stalls. One that stalls close behind is merged with the best.

mod fewest_pushes;
mod free_stones;
mod initial_solvers;
mod layout_set;
mod methods;
mod push_plan;
mod replanning;
mod rivals;
mod vicinity;

use std::sync::Arc;

use crate::search::effort::{self, Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::ParallelSeeds;
use crate::search::{Cost, Guarantee, Halt, Opt, OptKind, Progress, Run, Search, Setup, Strategy};
use crate::sokoban::model::{Sokoban, plan};
use crate::sokoban::prices;
use methods::{LocalSearch, WorkingPlan};
use push_plan::PushPlan;
use rivals::RivalSources;

const FIRST_PLANS: Opt = Opt::new(
    "first_plans",
    OptKind::Members { default: &["fess", "clearing"] },
    "the strategies that find the plans to begin with; they take the parts of the configuration",
);
const SETTLES: Opt = Opt::new(
    "settles",
    OptKind::Flag { default: false },
    "whether it ends by itself, once nothing has been gained for three quarters of its time",
);
const RIVALS: Opt = Opt::new(
    "rivals",
    OptKind::Number { default: 1.0, min: 0.0, max: 1000.0 },
    "the time for other first plans, as a multiple of that for the best plan; it grows as the best stops gaining",
);

/// What that multiple grows by, once all the time on the best plan has been in vain.
const RIVALS_WHEN_STALLED: f64 = 2.0;
/// A rival may go without gain for this part of all the effort so far, if it is nearly as cheap as the best plan.
const MOST_RIVAL_PATIENCE: f64 = 30.0;
/// One that is 1% behind gets a 50th, and so on in proportion. More patience tries fewer rivals, each more thoroughly.
const PATIENCE_LOST_BEHIND: f64 = 5000.0;
/// A rival with fewer pushes, by this part, is not taken to be behind: its walks may yet be cut, where pushes seldom are.
const FEWER_PUSHES: f64 = 0.03;
/// A stalled rival that is further behind, as a part of the best cost, seldom has anything to give.
const MOST_BEHIND_TO_MERGE: f64 = 0.2;
/// After so long without a gain, half of the replanning starts from the last rival that stalled at most this far behind.
/// That leads on from rival to rival, away from a best plan that has nothing better near it.
const LONG_STALL: Effort = 1000 * MILLISECOND;
const MOST_BEHIND_TO_GO_ON: f64 = 0.03;
/// Under `settles`, it ends after this many times the effort up to its last gain, but not before `LEAST_EFFORT`.
const SETTLING_FACTOR: Effort = 4;
const LEAST_EFFORT: Effort = 20 * MILLISECOND;
/// Its demand for time when nothing has been gained for long.
const LOWEST_DEMAND: f64 = 0.1;

struct Improver {
    settles: bool,
    rivals: f64,
    run: Run,
    puzzle: Arc<Sokoban>,
    local_search: LocalSearch,
    sources: RivalSources,
    best: Option<WorkingPlan>,
    /// Its best plan as it was when it last looked at the incumbent.
    exchanged: Option<PushPlan>,
    rival: Option<WorkingPlan>,
    /// The last rival that stalled close behind the best plan.
    runner_up: Option<PushPlan>,
    random: fastrand::Rng,
    /// The effort that rivals have earned and not yet had.
    credit: f64,
    spent: Effort,
    /// What had been spent at the last gain.
    last_gain: Effort,
}

impl Improver {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        if run.threads > 1 {
            return ParallelSeeds::start(run, setup.clone());
        }
        let first_plans =
            setup.strategy.options.members(&FIRST_PLANS).into_iter().map(|member| member.within(setup));
        Ok(Box::new(Self {
            settles: setup.strategy.options.flag(&SETTLES),
            rivals: setup.strategy.options.number(&RIVALS),
            run: run.clone(),
            puzzle: run.puzzle(),
            local_search: LocalSearch::new(run),
            sources: RivalSources::new(run, first_plans.collect())?,
            best: None,
            exchanged: None,
            rival: None,
            runner_up: None,
            random: fastrand::Rng::with_seed(run.seed.rotate_left(32) ^ 1),
            credit: 0.0,
            spent: 0,
            last_gain: 0,
        }))
    }

    fn best_cost(&self) -> Cost {
        self.best.as_ref().map_or(Cost::MAX, |best| best.plan.cost)
    }

    /// Takes the incumbent's plan if that is new, keeping its own latest gain too if it can, and offers what is then cheaper.
    fn exchange_plans(&mut self) {
        let (incumbent, puzzle) = (&self.run.incumbent, &self.puzzle);
        let exchanged_cost = self.exchanged.as_ref().map_or(Cost::MAX, |plan| plan.cost);
        if incumbent.ceiling() < exchanged_cost
            && let Some(theirs) =
                incumbent.best().and_then(|best| PushPlan::new(puzzle, &plan::pushes(puzzle, &best.plan)))
        {
            if self.best.is_none() {
                self.last_gain = self.spent;
            }
            let best = self.best.get_or_insert_with(|| WorkingPlan::new(theirs.clone()));
            let both = (self.exchanged.as_ref())
                .filter(|old| best.plan.cost < old.cost)
                .and_then(|old| theirs.with_change(puzzle, &old.pushes, &best.plan.pushes));
            for plan in [Some(theirs), both].into_iter().flatten() {
                if plan.cost < best.plan.cost {
                    (best.plan, self.last_gain) = (plan, self.spent);
                }
            }
        }
        let Some(best) = &mut self.best else { return };
        if best.plan.cost < incumbent.ceiling() {
            incumbent.offer(plan::write(puzzle, &best.plan.pushes));
            self.last_gain = self.spent;
        }
        best.is_shared = self.run.worker.count > 1;
        if best.is_shared || best.plan.cost < exchanged_cost {
            self.exchanged = Some(best.plan.clone());
        }
    }

    fn end(&self) -> Progress {
        self.run.incumbent.note_obstacle("`improve` searches near plans, and proves nothing");
        Progress::Done
    }

    fn look_for_rival(&mut self) -> Result<Option<PushPlan>, Halt> {
        let Some(best) = &self.best else { return self.sources.look_for_first_plan() };
        let is_stalled = self.spent - self.last_gain > LONG_STALL;
        let runner_up = self.runner_up.as_ref().filter(|_| is_stalled && self.random.bool());
        self.sources.take_turn(&best.plan, runner_up.unwrap_or(&best.plan))
    }

    fn work_on_rival(&mut self) -> Result<(), Halt> {
        let best = self.best_cost();
        let Some(rival) = &mut self.rival else {
            self.rival = self.look_for_rival()?.map(WorkingPlan::new);
            return Ok(());
        };
        let behind = rival.plan.cost as f64 / best as f64 - 1.0;
        let pushes = |working: &WorkingPlan| working.plan.pushes.len() as f64;
        let more_pushes = pushes(rival) / self.best.as_ref().map_or(1.0, pushes) - 1.0;
        let patience = self.spent as f64
            / (behind.min(more_pushes + FEWER_PUSHES) * PATIENCE_LOST_BEHIND).max(MOST_RIVAL_PATIENCE);
        if rival.plan.cost < best {
            std::mem::swap(&mut self.rival, &mut self.best);
            self.rival.iter_mut().for_each(|rival| rival.is_shared = false);
        } else if rival.idle > patience as Effort + MILLISECOND {
            if let Some(best) = &mut self.best
                && behind < MOST_BEHIND_TO_MERGE
                && let Some(merged) = self.local_search.merge(&best.plan, &rival.plan)?
            {
                best.plan = merged;
            }
            let stalled = self.rival.take().filter(|_| behind < MOST_BEHIND_TO_GO_ON);
            self.runner_up = stalled.map(|rival| rival.plan).or(self.runner_up.take());
        } else {
            self.local_search.try_once(rival)?;
        }
        Ok(())
    }
}

impl Search for Improver {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        self.exchange_plans();
        while slice.remains() {
            self.run.budget.check()?;
            let has_rivals = self.rival.is_some() || !self.sources.are_over(self.best.is_some());
            let stopwatch = Stopwatch::start();
            // What each unit of this turn's effort adds to the rivals' credit.
            let earning = match &mut self.best {
                Some(best) if self.credit <= 0.0 || !has_rivals => {
                    self.local_search.try_once(best)?;
                    self.rivals + RIVALS_WHEN_STALLED * best.idle as f64 / best.spent as f64
                }
                None if !has_rivals => return Ok(self.end()),
                Some(_) => self.work_on_rival().map(|()| -1.0)?,
                None => self.work_on_rival().map(|()| 0.0)?,
            };
            effort::spend(prices::IMPROVE_TURN);
            self.credit += earning * stopwatch.elapsed() as f64;
            self.spent += stopwatch.elapsed();
            self.exchange_plans();
            if self.settles
                && self.best.is_some()
                && self.spent > SETTLING_FACTOR * self.last_gain + LEAST_EFFORT
            {
                return Ok(self.end());
            }
        }
        Ok(Progress::Running)
    }

    fn demand(&self) -> f64 {
        let recent = (self.last_gain + MILLISECOND) as f64 / (self.spent + MILLISECOND) as f64;
        if self.best.is_some() { recent.max(LOWEST_DEMAND) } else { 1.0 }
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "makes a plan cheaper by searching near it, until a limit; the plan is a given one, or `fess` finds one";
    Strategy::new("improve", summary, Guarantee::FindsPlan, Improver::start)
        .with_option(&FIRST_PLANS)
        .with_option(&SETTLES)
        .with_option(&RIVALS)
}
