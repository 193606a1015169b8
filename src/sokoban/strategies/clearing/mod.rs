//! `clearing`: the fewest pushes on a large level, by searching only the stones that are in each other's way.
//!
//! What drowns A* on such a level is all the orders in which the easy stones can go home. So a stone that is *free*,
//! which means that it can reach a goal now without any excess push (see `analysis::ReducedCosts`), is dealt with at once.
//!
//! - For the `push_bound` the stone vanishes. That never makes a plan dearer, so the cheapest way to clear the board is
//!   a lower bound: the `forward_search` finds it for all the stones, and the `split_bound` for two sets. The
//!   `backward_search` does the same from the goals, by its `pull_costs`, and the `packing_bound` lets the two add up.
//!   The `outline` says which of these the bound rests on.
//! - In the `delivery_search` it goes to a target of a `packing_plan` that the `goal_ordering` calls safe, and stays.
//!   That may lose plans, but a `delivery_attempt` finds real ones, often at the bound. The `target_matching` is its
//!   heuristic, and `open_groups` its open list.
//!
//! They share the `tables`, the `relaxed_state` and its `relaxed_tree`, and the `routes` of free stones. Where walking
//! costs, the `move_bound` and its `sequencing_search` add that. `docs/proofs.md` shows why the bounds hold.

mod backward_search;
mod delivery_attempt;
mod delivery_search;
mod forward_search;
mod goal_ordering;
mod move_bound;
mod open_groups;
mod outline;
mod packing_bound;
mod packing_plan;
mod pull_costs;
mod push_bound;
mod relaxed_state;
mod relaxed_tree;
mod routes;
mod sequencing_search;
mod split_bound;
mod tables;
mod target_matching;

use crate::search::effort::{Effort, MILLISECOND, Slice};
use crate::search::{Cost, Guarantee, Halt, Objective, Opt, OptKind, Progress, Run, Search, Setup, Strategy};
use crate::search::{FindStatus, Finder};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Move, Sokoban, plan};
pub(crate) use backward_search::Freedom;
use delivery_search::DeliverySearch;
use move_bound::MoveBound;
pub(crate) use outline::{BackwardPart, Outline};
pub(crate) use pull_costs::PullCosts;
use push_bound::PushBound;
pub(crate) use routes::Routes;
pub(crate) use tables::PATTERN_STONES;
use tables::{ClearingTables, Shortcuts};

/// The widest board, in words.
const WIDEST: usize = 16;
const TURN: Effort = MILLISECOND / 2;
/// The bound gets so many times the effort of the plans: it is nearly always the harder half of a proof.
const BOUND_SHARE: Effort = 3;
/// A try for a plan has to untangle the stones too, so it may last longer by this part of the bound's effort.
const PATIENCE_DIVISOR: Effort = 3;
/// Once the bound is final, the plans get all the time they ask for until they have had this much.
const GRACE: Effort = 500 * MILLISECOND;
/// Where it only bounds, it gets all the time it asks for until it has gone this long without raising the bound. More
/// raises the bound a little, and takes the time from the plans.
const BOUND_GRACE: Effort = 100 * MILLISECOND;
/// Its demand for time after that falls to this.
const LOWEST_DEMAND: f64 = 0.1;

const PLANS: Opt =
    Opt::new("plans", OptKind::Flag { default: true }, "whether it looks for plans, or only for the bound");
const SHORTCUTS: Opt = Opt::new(
    "shortcuts",
    OptKind::Words { default: &Shortcuts::NAMES, choices: &Shortcuts::NAMES },
    "what raises or speeds up the bound; leave one out to confirm a proof without it",
);

struct Clearing<const N: usize> {
    run: Run,
    tables: ClearingTables<N>,
    push_bound: PushBound<N>,
    move_bound: MoveBound<N>,
    deliveries: Option<DeliverySearch<N>>,
    /// The excess of the best plan, as far as it knows.
    best: Cost,
    finds_plans: bool,
    /// What had been spent on the bound when it last passed the best that any search had proved.
    last_gain: Effort,
}

impl<const N: usize> Clearing<N> {
    fn new(run: &Run, tables: ClearingTables<N>, finds_plans: bool) -> Result<Self, Halt> {
        Ok(Self {
            run: run.clone(),
            push_bound: PushBound::new(run, &tables)?,
            deliveries: DeliverySearch::new(run, &tables).filter(|_| finds_plans),
            move_bound: MoveBound::new(run)?,
            tables,
            best: Cost::MAX,
            finds_plans,
            last_gain: 0,
        })
    }

    fn spent_on_bound(&self) -> Effort {
        self.push_bound.spent + self.move_bound.spent
    }

    fn report_bound(&mut self) {
        match self.push_bound.excess() {
            Some(excess) => {
                let bound = self.move_bound.cost(PushBound::pushes(&self.tables, excess));
                if bound > self.run.incumbent.floor() {
                    self.last_gain = self.spent_on_bound();
                }
                self.run.claims().frontier(bound);
            }
            None => self.run.claims().no_plan("the stones cannot even be cleared off the board"),
        }
    }

    /// Takes a plan of so many pushes as the one to beat.
    fn note_plan(&mut self, pushes: Cost) {
        self.best = self.best.min(pushes.saturating_sub(self.tables.pushes_without_excess()));
    }

    fn look_for_plan(&mut self) -> Result<(), Halt> {
        if let Some(pushes) =
            self.run.incumbent.cost().filter(|_| self.run.incumbent.objective() == Objective::Pushes)
        {
            self.note_plan(pushes);
        }
        let Some(deliveries) = &mut self.deliveries else { return Ok(()) };
        if let Some(pushes) = deliveries.find(
            &mut self.tables,
            Slice::new(TURN),
            self.best,
            self.push_bound.spent / PATIENCE_DIVISOR,
        )? {
            self.note_plan(pushes.len() as Cost);
            self.run.incumbent.offer(plan::write(&self.tables.puzzle, &pushes));
        }
        Ok(())
    }
}

impl<const N: usize> Search for Clearing<N> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let Some(excess) = self.push_bound.excess() else { return Ok(Progress::Done) };
            let (bounding, is_final) = (self.push_bound.spent, self.push_bound.is_final());
            self.deliveries
                .take_if(|deliveries| deliveries.has_given_up() || is_final && self.best <= excess);
            let delivering = self.deliveries.as_ref().map(|deliveries| deliveries.spent);
            self.tables.grow(bounding + delivering.unwrap_or(0));
            let pushes = PushBound::pushes(&self.tables, excess);
            let other = if is_final { delivering.unwrap_or(Effort::MAX) } else { bounding };
            if self.move_bound.spent < other.saturating_mul(BOUND_SHARE) && self.move_bound.has_work() {
                self.move_bound.work(&mut self.tables, pushes, Slice::new(TURN))?;
                self.report_bound();
            } else if !is_final && delivering.is_none_or(|spent| bounding <= BOUND_SHARE * spent) {
                self.push_bound.work(&mut self.tables, Slice::new(TURN))?;
                self.report_bound();
            } else if delivering.is_some() {
                self.look_for_plan()?;
            } else {
                self.run.incumbent.note_obstacle(
                    "the bound of `clearing` leaves out some of the work, and its search for plans does not try them all",
                );
                return Ok(Progress::Done);
            }
            self.run.budget.check()?;
        }
        Ok(Progress::Running)
    }

    fn demand(&self) -> f64 {
        if !self.finds_plans {
            let recent = (self.last_gain + BOUND_GRACE) as f64 / self.spent_on_bound() as f64;
            return recent.clamp(LOWEST_DEMAND, 1.0);
        }
        // A bound that has stopped rising is seldom met after many tries have failed.
        let tried = self.deliveries.as_ref().map_or(0, |deliveries| deliveries.spent);
        let is_final = self.push_bound.is_final() && !self.move_bound.has_work();
        if is_final { (GRACE as f64 / tried as f64).min(1.0) } else { 1.0 }
    }
}

/// The search for plans alone.
struct DeliveryFinder<const N: usize> {
    tables: ClearingTables<N>,
    deliveries: DeliverySearch<N>,
}

impl<const N: usize> Finder<Sokoban> for DeliveryFinder<N> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus<Move>, Halt> {
        if self.deliveries.has_given_up() {
            return Ok(FindStatus::Over);
        }
        self.tables.grow(self.deliveries.spent / 2);
        let found = self.deliveries.find(&mut self.tables, slice, Cost::MAX, 0)?;
        Ok(found.map_or(FindStatus::Going, FindStatus::Found))
    }
}

/// Plans with few pushes, on the levels that allow it.
pub(super) fn finder(run: &Run, _: &Setup) -> Result<Option<Box<dyn Finder<Sokoban>>>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    with_width!(puzzle.board, N => {
        if const { N > WIDEST } {
            return Ok(None);
        }
        let Some(tables) = ClearingTables::<N>::new(run, Shortcuts::named(&Shortcuts::NAMES))? else {
            return Ok(None);
        };
        Ok(DeliverySearch::new(run, &tables).map(|deliveries| Box::new(DeliveryFinder { tables, deliveries }) as _))
    })
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let (puzzle, options) = (run.puzzle::<Sokoban>(), &setup.strategy.options);
    let shortcuts = Shortcuts::named(&options.words(&SHORTCUTS));
    with_width!(puzzle.board, N => {
        if const { N <= WIDEST } && let Some(tables) = ClearingTables::<N>::new(run, shortcuts)? {
            Ok(Box::new(Clearing::new(run, tables, options.flag(&PLANS))?))
        } else {
            run.search(&Setup::new("astar"))
        }
    })
}

pub(super) fn strategy() -> Strategy {
    let summary = "for large levels: a bound, and under `pushes` plans to meet it, from a search in which free stones go home at once";
    Strategy::new("clearing", summary, Guarantee::None, start)
        .self_contained()
        .with_option(&PLANS)
        .with_option(&SHORTCUTS)
}
