//! `shorten`: drive about at random until the red car is out, and then shorten that plan.
//!
//! Each try frees a few neighbouring cars, keeps the slides of all others in their order, and finds the
//! cheapest way for the free ones in between. The kept slides tell each free car when it must make way,
//! which is so sharp an estimate that a dozen can be free at once. Plans of equal cost are taken too, and
//! commuting slides shuffled, so that every try meets another plan. When that stalls, a new drive begins.

mod draft;
mod replan;
mod timetable;

use crate::rush_hour::prices;
use std::sync::Arc;

use fastrand::Rng;
use replan::{BYTES_A_NODE, MOST_FREE_CARS, Replanner};
use timetable::{Lane, Timetable};

use crate::rush_hour::model::{Move, Position, RED, RushHour};
use crate::search::effort::{self, Slice};
use crate::search::{
    Draws, Guarantee, Halt, Meter, Opt, OptKind, Progress, Puzzle, Reservation, Run, Search, Setup, Strategy,
};

const RESTARTS: Opt = Opt::new(
    "restarts",
    OptKind::Integer { default: 20, min: 0, max: 1_000_000_000 },
    "it ends after so many new starts in a row that bring no better plan",
);

/// The tries at a slide after which a drive is given up. Each new start may take as many more.
const DRIVE: u64 = 200_000;
/// The nodes of a try, beside those that a long plan needs just to be followed.
const NODES: usize = 2000;
const NODES_AN_EVENT: usize = 20;
/// A plan is given up after so many tries for each car without a gain. Each new start may take as many more.
const TRIES_A_CAR: u64 = 4;
/// The most cars that a try frees rises by so much when a search ends without a gain, and falls when one is too large.
/// That settles where a fifth of the tries are too large.
const FREEDOM_RISE: f64 = 0.05;
const FREEDOM_FALL: f64 = 0.2;

struct Shorten {
    run: Run,
    puzzle: Arc<RushHour>,
    meter: Meter,
    memory: Reservation,
    random: Rng,
    replanner: Replanner,
    plan: Vec<Move>,
    /// Where the plan ends, while that is short of the exit.
    drive: Option<Position>,
    /// The most cars that a try frees. It rises while searches come to their end.
    freedom: f64,
    /// The tries since this plan was begun or last shortened.
    idle: u64,
    /// The new starts since the last plan that beat all others.
    restarts: u64,
    most_restarts: u64,
}

impl Shorten {
    fn new(run: &Run, setup: &Setup) -> Self {
        let puzzle = run.puzzle::<RushHour>();
        let known = run.incumbent.best().map(|best| puzzle.read_plan(&best.plan));
        Self {
            run: run.clone(),
            meter: run.meter(),
            memory: run.budget.empty_reservation(),
            random: Rng::with_seed(run.seed),
            replanner: Replanner::default(),
            drive: known.is_none().then(|| puzzle.start()),
            plan: known.unwrap_or_default(),
            freedom: 1.0,
            idle: 0,
            restarts: 0,
            most_restarts: setup.strategy.options.integer(&RESTARTS),
            puzzle,
        }
    }

    fn is_stalled(&self) -> bool {
        let patience =
            if self.drive.is_some() { DRIVE } else { TRIES_A_CAR * self.puzzle.board.tracks.len() as u64 };
        self.idle > patience * (self.restarts + 1)
    }

    /// Offers the plan, if it is one and beats all others.
    fn offer(&mut self) {
        if self.drive.is_none() && self.puzzle.cost(&self.plan) < self.run.incumbent.ceiling() {
            effort::spend(self.plan.len() * prices::PLAN_SLIDE);
            self.run.incumbent.offer(self.puzzle.write_plan(&self.plan));
            self.restarts = 0;
        }
    }

    fn work(&mut self) -> Result<(), Halt> {
        self.meter.expand()?;
        self.idle += 1;
        match &mut self.drive {
            Some(position) if !self.puzzle.is_goal(position) => {
                draft::wander(&self.puzzle.board, position, &mut self.plan, &mut self.random);
                self.memory.cover(self.plan.capacity() * size_of::<Move>())
            }
            Some(_) => {
                (self.drive, self.idle, self.freedom) = (None, 0, 1.0);
                self.offer();
                Ok(())
            }
            None if self.plan.is_empty() => Ok(()),
            None => self.replan(),
        }
    }

    fn replan(&mut self) -> Result<(), Halt> {
        let (puzzle, board, random) = (&*self.puzzle, &self.puzzle.board, &mut self.random);
        draft::shuffle(board, &mut self.plan, random);
        let free = draft::neighbours(board, &self.plan, random.index(1..=self.freedom as usize), random);
        let table_bytes = 2 * (self.plan.len() + 1) * (free.len() + 1) * size_of::<Lane>();
        self.memory.cover(table_bytes)?;
        let table = Timetable::new(puzzle, &self.plan, free);
        let most_nodes = NODES + NODES_AN_EVENT * table.events.len();
        self.memory.cover(table_bytes + most_nodes * BYTES_A_NODE)?;
        let Some(mut plan) = self.replanner.search(puzzle, &table, most_nodes, random, &mut self.meter)?
        else {
            self.freedom = (self.freedom - FREEDOM_FALL).max(1.0);
            return Ok(());
        };
        let exit = plan.iter().position(|step| usize::from(step.car) == RED && step.to == board.exit);
        plan.truncate(exit.map_or(0, |at| at + 1));
        if puzzle.cost(&plan) < puzzle.cost(&self.plan) {
            self.idle = 0;
        } else {
            self.freedom = (self.freedom + FREEDOM_RISE).min(MOST_FREE_CARS as f64);
        }
        self.plan = plan;
        Ok(())
    }
}

impl Search for Shorten {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() && !self.is_stalled() {
            self.work().inspect_err(|_| self.offer())?;
        }
        self.offer();
        if self.is_stalled() {
            if self.restarts == self.most_restarts {
                self.run.incumbent.note_obstacle("`shorten` is a local search, and proves nothing");
                return Ok(Progress::Done);
            }
            (self.drive, self.idle, self.restarts) = (Some(self.puzzle.start()), 0, self.restarts + 1);
            self.plan.clear();
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "a random drive to the exit, shortened by planning a few cars anew at a time";
    Strategy::new("shorten", summary, Guarantee::None, |run, setup| Ok(Box::new(Shorten::new(run, setup))))
        .with_option(&RESTARTS)
}
