//! `clearing`: the fewest pushes on a large level, by searching only the stones that are in each other's way.
//!
//! What drowns A* on such a level is all the orders in which the easy stones can go home. So a stone that is *free*,
//! which means that it can reach a goal now without any excess push (see [`ReducedCosts`]), is dealt with at once.
//! The `relaxed_search` does that in one of two ways:
//!
//! - The stone vanishes. That never makes a plan dearer, so the cheapest way to clear the board is a lower bound.
//! - It is delivered to a goal that the `goal_ordering` calls safe, and stays. That may lose plans, but it finds real
//!   ones, often at the bound. The `delivery_search` tries this again and again.
//!
//! `routes` moves the free stones, and both searches share the `tables`. Where walking costs, the `move_bound` adds
//! that. `docs/proofs.md` shows why the bound holds.

mod delivery_search;
mod goal_ordering;
mod move_bound;
mod relaxed_search;
mod routes;
mod tables;

use super::finder::{FindStatus, Finder};
use crate::search::effort::{Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::{Cost, Guarantee, Halt, Opt, OptKind, Plugin, Progress, Run, Search, Setup};
use crate::sokoban::analysis::ReducedCosts;
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Sokoban, plan};
use delivery_search::DeliverySearch;
use move_bound::MoveBound;
use relaxed_search::{RelaxedSearch, StepResult};
use tables::{ClearingTables, Shortcuts};

/// The widest board, in words.
const WIDEST: usize = 16;
const TURN: Effort = MILLISECOND / 2;
/// The bound gets so many times the effort of the plans: it is nearly always the harder half of a proof.
const BOUND_SHARE: Effort = 3;
/// Once the bound is final, the plans get all the time they ask for until they have had this much more than it took.
const GRACE: Effort = 500 * MILLISECOND;

const PLANS: Opt =
    Opt::new("plans", OptKind::Flag { default: true }, "whether it looks for plans, or only for the bound");
const SHORTCUTS: Opt = Opt::new(
    "shortcuts",
    OptKind::Words { default: &Shortcuts::NAMES, choices: &Shortcuts::NAMES },
    "what speeds up the bound; leave one out to confirm a proof without it",
);

struct Clearing<const N: usize> {
    run: Run,
    tables: ClearingTables<N>,
    /// The search for the bound, until it has ended, with its effort and the excess that it has proved.
    bounder: Option<RelaxedSearch<N>>,
    spent: Effort,
    proved: Option<Cost>,
    move_bound: MoveBound,
    deliveries: Option<DeliverySearch<N>>,
    /// The excess of the best plan of its own.
    best: Cost,
}

impl<const N: usize> Clearing<N> {
    fn new(run: &Run, tables: ClearingTables<N>, finds_plans: bool) -> Result<Self, Halt> {
        Ok(Self {
            run: run.clone(),
            bounder: Some(RelaxedSearch::new(&tables, 0, &run.budget)?),
            deliveries: if finds_plans { DeliverySearch::new(run, &tables)? } else { None },
            move_bound: MoveBound::new(run)?,
            tables,
            spent: 0,
            proved: None,
            best: Cost::MAX,
        })
    }

    fn least_pushes(&self) -> Cost {
        let (reduced_costs, start) = (&self.tables.reduced_costs, self.tables.puzzle.start_position());
        let pushes = if self.tables.shortcuts.parity {
            ReducedCosts::pushes
        } else {
            ReducedCosts::pushes_of_any_parity
        };
        pushes(reduced_costs, start.cells(), start.player, self.proved.unwrap_or(0))
    }

    fn report_bound(&self) {
        self.run.claims().frontier(self.move_bound.cost(self.least_pushes()));
    }

    fn raise_bound(&mut self) -> Result<(), Halt> {
        let (stopwatch, turn) = (Stopwatch::start(), Slice::new(TURN));
        while let Some(bounder) = self.bounder.as_mut().filter(|_| turn.remains()) {
            let step = bounder.step(&mut self.tables, None)?;
            match step {
                StepResult::Going(excess) | StepResult::Cleared(_, excess) if Some(excess) > self.proved => {
                    self.proved = Some(excess);
                    self.report_bound();
                }
                StepResult::Exhausted => {
                    self.run.claims().no_plan("the stones cannot even be cleared off the board");
                }
                _ => {}
            }
            self.bounder.take_if(|_| !matches!(step, StepResult::Going(_)));
        }
        self.spent += stopwatch.elapsed();
        Ok(())
    }
}

impl<const N: usize> Search for Clearing<N> {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            self.deliveries.take_if(|deliveries| deliveries.has_given_up());
            let delivering = self.deliveries.as_ref().map(|deliveries| deliveries.spent);
            self.tables.grow(self.spent + delivering.unwrap_or(0));
            let may_gain = self.bounder.is_some() || Some(self.best) > self.proved;
            let is_due = self.bounder.is_none() || self.move_bound.spent < self.spent;
            if is_due && self.move_bound.has_work(self.least_pushes()) {
                self.move_bound.work(self.least_pushes())?;
                self.report_bound();
            } else if self.bounder.is_some()
                && delivering.is_none_or(|spent| self.spent <= BOUND_SHARE * spent)
            {
                self.raise_bound()?;
            } else if let Some(deliveries) = self.deliveries.as_mut().filter(|_| may_gain) {
                if let Some((pushes, excess)) =
                    deliveries.find(&mut self.tables, Slice::new(TURN), self.best, self.spent)?
                {
                    self.best = excess;
                    self.run.incumbent.offer(plan::write(&self.tables.puzzle, &pushes));
                }
            } else {
                self.run.incumbent.note_obstacle(
                    "the bound of `clearing` leaves out some of the work, and it finds plans only where the goals can be filled stone by stone",
                );
                return Ok(Progress::Done);
            }
            self.run.budget.check()?;
        }
        Ok(Progress::Running)
    }

    /// A bound that has stopped rising is seldom met after many tries have failed.
    fn demand(&self) -> f64 {
        let tried = self.deliveries.as_ref().map_or(0, |deliveries| deliveries.spent);
        if self.bounder.is_some() { 1.0 } else { ((self.spent + GRACE) as f64 / tried as f64).min(1.0) }
    }
}

/// The search for plans alone.
struct DeliveryFinder<const N: usize> {
    tables: ClearingTables<N>,
    deliveries: DeliverySearch<N>,
}

impl<const N: usize> Finder for DeliveryFinder<N> {
    fn find(&mut self, slice: Slice) -> Result<FindStatus, Halt> {
        if self.deliveries.has_given_up() {
            return Ok(FindStatus::Over);
        }
        self.tables.grow(self.deliveries.spent / 2);
        let found = self.deliveries.find(&mut self.tables, slice, Cost::MAX, 0)?;
        Ok(found.map_or(FindStatus::Going, |(pushes, _)| FindStatus::Found(pushes)))
    }
}

/// Plans with few pushes, on the levels that allow it.
pub(super) fn finder(run: &Run) -> Result<Option<Box<dyn Finder>>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    let Some(reduced_costs) = ReducedCosts::new(&puzzle, &run.budget)? else { return Ok(None) };
    with_width!(puzzle.board, N => {
        if const { N > WIDEST } {
            return Ok(None);
        }
        let tables = ClearingTables::<N>::new(run, reduced_costs, Shortcuts::named(&Shortcuts::NAMES));
        Ok(DeliverySearch::new(run, &tables)?.map(|deliveries| Box::new(DeliveryFinder { tables, deliveries }) as _))
    })
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let (puzzle, options) = (run.puzzle::<Sokoban>(), &setup.strategy.options);
    let shortcuts = Shortcuts::named(&options.words(&SHORTCUTS));
    with_width!(puzzle.board, N => {
        if const { N <= WIDEST } && let Some(reduced_costs) = ReducedCosts::new(&puzzle, &run.budget)? {
            Ok(Box::new(Clearing::new(run, ClearingTables::<N>::new(run, reduced_costs, shortcuts), options.flag(&PLANS))?))
        } else {
            run.search(&Setup::new("astar"))
        }
    })
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "for large levels: a bound, and under `pushes` plans to meet it, from a search in which free stones go home at once";
    Plugin::strategy("clearing", summary, Guarantee::None, start)
        .self_contained()
        .with_option(&PLANS)
        .with_option(&SHORTCUTS)
}
