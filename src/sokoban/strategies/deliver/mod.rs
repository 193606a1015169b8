//! `deliver`: plans for boards of any size, by moving one stone at a time.
//!
//! Nothing here looks at all the moves of a position, and no table has an entry for each stone and square.
//!
//! The `construction` of a first plan gives each stone a goal by a `sparse_matching`, and orders the goals by
//! `packing::goal_depths`. In each `attempt` a `route_search` takes the stones there. Those in the way are moved by
//! `parking`, by `substitution` in a packed area, or by solving a `window` of the board.
//!
//! The plan is then a `tour` of deliveries, which `annealing` makes cheaper by the edits of the `neighbourhoods`.

mod annealing;
mod attempt;
mod construction;
mod delivery;
mod edit;
mod geometry;
mod marks;
mod nearest;
mod nearest_goals;
mod neighbourhoods;
mod occupancy;
mod parking;
mod partial_plan;
mod route_search;
mod sparse_matching;
mod substitution;
mod tour;
mod tour_replay;
mod walk_search;
mod window;

use std::sync::Arc;

use crate::search::effort::{Effort, MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::ParallelSeeds;
use crate::search::{
    Cost, Guarantee, Halt, Opt, OptKind, Progress, Puzzle, Reservation, Run, Search, Setup, Strategy,
};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::Sokoban;
use annealing::Annealing;
use construction::{Construction, ConstructionParams, ConstructionStatus};
use delivery::{Delivery, read_plan, write_plan};
use geometry::Geometry;
use route_search::RouteSearch;

const ATTEMPTS: Opt = Opt::new(
    "attempts",
    OptKind::Integer { default: 40, min: 1, max: 1_000_000 },
    "it gives up after so many attempts at a first plan that get no further than an earlier one",
);
const WINDOWS: Opt = Opt::new(
    "windows",
    OptKind::Flag { default: true },
    "whether `fess` untangles stones that block one another, in a window of the board",
);
const HEAT: Opt = Opt::new(
    "heat",
    OptKind::Number { default: 0.25, min: 0.0, max: 100.0 },
    "the temperature at which a round of annealing starts, as a part of the mean walk to a stone",
);

/// What all its tables take together, for a cell and for a stone or a goal.
const BYTES_PER_CELL: usize = 170;
const BYTES_PER_STONE: usize = 100;
/// The best tour, the one in hand and an edit of it, and the plan in letters.
const COPIES_OF_A_PLAN: usize = 4;
/// Between two offers of a plan it works this many times as long as the last one took.
const WORK_PER_OFFER: Effort = 10;
/// And no more than about so many offers come while its effort doubles.
const MOST_OFFERS: Effort = 30;
/// Its demand for time when nothing has been gained for long.
const LOWEST_DEMAND: f64 = 0.02;
/// Its demand holds for this many times the effort up to its last gain, which may take a long round.
const GAIN_LIFETIME: Effort = 3;

enum DeliveryPhase {
    Construction(Box<Construction>),
    Annealing(Box<Annealing>),
}

struct Deliverer {
    run: Run,
    geometry: Arc<Geometry>,
    routes: RouteSearch,
    phase: DeliveryPhase,
    heat: f64,
    /// The cost, in steps, of the last tour that was offered.
    offered_cost: Cost,
    /// The incumbent's cost when its plan was last read.
    known_ceiling: Cost,
    spent: Effort,
    last_gain: Effort,
    next_offer: Effort,
    _tables: Reservation,
    plans: Reservation,
}

impl Deliverer {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        if run.threads > 1 {
            return ParallelSeeds::start(run, setup.clone());
        }
        let puzzle = run.puzzle::<Sokoban>();
        let stones_and_goals = puzzle.traits.len() + puzzle.goals.len();
        let tables =
            run.budget.reserve(puzzle.board.size() * BYTES_PER_CELL + stones_and_goals * BYTES_PER_STONE)?;
        let geometry = Arc::new(Geometry::new(puzzle));
        let options = &setup.strategy.options;
        let params = ConstructionParams {
            most_vain_attempts: options.integer(&ATTEMPTS) as usize,
            has_windows: options.flag(&WINDOWS),
        };
        Ok(Box::new(Self {
            run: run.clone(),
            routes: RouteSearch::new(run, geometry.clone()),
            phase: DeliveryPhase::Construction(Box::new(Construction::new(run, geometry.clone(), params))),
            geometry,
            heat: options.number(&HEAT),
            offered_cost: Cost::MAX,
            known_ceiling: Cost::MAX,
            spent: 0,
            last_gain: 0,
            next_offer: 0,
            _tables: tables,
            plans: run.budget.empty_reservation(),
        }))
    }

    fn reserve_for_plans(&mut self) -> Result<(), Halt> {
        let deliveries = match &self.phase {
            DeliveryPhase::Construction(construction) => construction.deliveries(),
            DeliveryPhase::Annealing(annealing) => annealing.best(),
        };
        let bytes = |delivery: &Delivery| 2 * size_of::<Delivery>() + delivery.path.len() * size_of::<Cell>();
        self.plans.cover(COPIES_OF_A_PLAN * deliveries.iter().map(bytes).sum::<usize>())
    }

    fn begin_annealing(&mut self, deliveries: Vec<Delivery>) {
        let annealing = Annealing::new(self.geometry.clone(), deliveries, self.heat, self.run.seed);
        self.phase = DeliveryPhase::Annealing(Box::new(annealing));
    }

    /// Goes on from the incumbent's plan, if another search has found one that is cheaper than its own.
    fn adopt_incumbent(&mut self) {
        let incumbent = &self.run.incumbent;
        let Some(best) = (incumbent.ceiling() < self.known_ceiling).then(|| incumbent.best()).flatten()
        else {
            return;
        };
        self.known_ceiling = best.search_cost;
        let deliveries = read_plan(&self.geometry, &best.plan);
        let cost: Cost = deliveries.iter().map(|delivery| delivery.cost).sum();
        match &mut self.phase {
            DeliveryPhase::Annealing(annealing) if cost < annealing.best_cost() => {
                annealing.adopt(deliveries);
            }
            DeliveryPhase::Annealing(_) => {}
            DeliveryPhase::Construction(_) => self.begin_annealing(deliveries),
        }
    }

    fn offer(&mut self) {
        let DeliveryPhase::Annealing(annealing) = &self.phase else { return };
        let (cost, stopwatch) = (annealing.best_cost(), Stopwatch::start());
        if cost < self.offered_cost {
            self.offered_cost = cost;
            if self.run.incumbent.offer(write_plan(&self.geometry, annealing.best())) {
                self.last_gain = self.spent;
            }
            self.next_offer =
                self.spent + (WORK_PER_OFFER * stopwatch.elapsed()).max(self.spent / MOST_OFFERS);
        }
    }

    fn end(&self) -> Progress {
        self.run.incumbent.note_obstacle("`deliver` moves one stone at a time, and proves nothing");
        Progress::Done
    }

    fn step(&mut self) -> Result<Progress, Halt> {
        match &mut self.phase {
            DeliveryPhase::Construction(construction) => match construction
                .advance(&self.run, &mut self.routes)?
            {
                ConstructionStatus::Found(deliveries) => {
                    self.begin_annealing(deliveries);
                    self.offer();
                    self.adopt_incumbent();
                }
                ConstructionStatus::Failed if self.run.incumbent.cost().is_some() => self.adopt_incumbent(),
                ConstructionStatus::Failed if construction.is_hopeless() => return Ok(Progress::Done),
                ConstructionStatus::Going | ConstructionStatus::Failed => {}
            },
            DeliveryPhase::Annealing(annealing) if annealing.best().is_empty() => return Ok(Progress::Done),
            DeliveryPhase::Annealing(annealing) => {
                if annealing.advance(&mut self.routes)? == Progress::Done {
                    self.offer();
                    self.adopt_incumbent();
                } else if self.spent >= self.next_offer {
                    self.offer();
                }
            }
        }
        Ok(Progress::Running)
    }
}

impl Search for Deliverer {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        if self.geometry.puzzle.flaw().is_some() {
            return Ok(self.end());
        }
        while slice.remains() {
            self.run.budget.check()?;
            let stopwatch = Stopwatch::start();
            if self.step()? == Progress::Done {
                return Ok(self.end());
            }
            self.spent += stopwatch.elapsed();
        }
        self.reserve_for_plans()?;
        Ok(Progress::Running)
    }

    fn demand(&self) -> f64 {
        let recent =
            (GAIN_LIFETIME * self.last_gain + MILLISECOND) as f64 / (self.spent + MILLISECOND) as f64;
        match &self.phase {
            DeliveryPhase::Construction(construction) => construction.prospects(),
            DeliveryPhase::Annealing(_) => recent.clamp(LOWEST_DEMAND, 1.0),
        }
    }
}

pub(super) fn strategy() -> Strategy {
    let summary =
        "for boards of any size: takes one stone at a time to its goal, then reorders the deliveries";
    Strategy::new("deliver", summary, Guarantee::None, Deliverer::start)
        .with_option(&ATTEMPTS)
        .with_option(&WINDOWS)
        .with_option(&HEAT)
        .self_contained()
}
