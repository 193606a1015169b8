//! `shorten`: look for a better plan on a board where most cars that the best plan leaves alone are walls.
//!
//! Few cars can move there, and the walls sharpen the estimates, so the search is short. Each try frees
//! other cars, by lot, and may work a little longer than the last.

use std::sync::Arc;

use super::{Level, RED, RushHour};
use crate::search::effort::{self, Effort, MILLISECOND, Slice};
use crate::search::{
    Choice, Cost, Detour, Guarantee, Halt, Opt, OptKind, Plugin, Progress, Puzzle, Run, Search, Setup,
    Solution, Value,
};

const TRIES: Opt = Opt::new(
    "tries",
    OptKind::Integer { default: 200, min: 1, max: 1_000_000_000 },
    "it ends after so many tries in a row that bring no better plan",
);

/// The work of the first try after a better plan. The n-th may take n times as much.
const FIRST_ALLOWANCE: Effort = 20 * MILLISECOND;

struct Shorten {
    run: Run,
    puzzle: Arc<RushHour>,
    setup: Setup,
    random: fastrand::Rng,
    most_tries: u64,
    /// The tries at the plan that costs `cost`.
    tries: u64,
    cost: Cost,
    /// The chance that a car which the plan does not move is freed. It rises while searches come to their end.
    freedom: f64,
    /// The try at work, with what it may still spend.
    current: Option<(Detour, Effort)>,
}

impl Shorten {
    fn begin(&mut self, best: Solution) -> Result<(Detour, Effort), Halt> {
        self.tries = if best.cost < self.cost { 1 } else { self.tries + 1 };
        self.cost = best.cost;
        let (level, moves) = (self.puzzle.level(), self.puzzle.read_plan(&best.plan));
        let mut narrower = Level { cars: Vec::new(), ..level.clone() };
        for (number, car) in level.cars().iter().enumerate() {
            let is_needed = number == RED || moves.iter().any(|step| usize::from(step.car) == number);
            if is_needed || self.random.f64() < self.freedom {
                narrower.cars.push(car.clone());
            } else {
                narrower.walls.extend(car.squares());
            }
        }
        let weights = Value::Numbers(vec![1.0 + 2.0 * self.random.f64().powi(2), 1.0]);
        let setup = self.setup.under(Choice::from("anytime-astar").with("weights", weights));
        let puzzle = RushHour::new(narrower, self.puzzle.objective());
        effort::spend(100_000);
        Ok((Detour::start(&self.run, puzzle, &setup, Some(best.plan))?, FIRST_ALLOWANCE * self.tries))
    }
}

impl Search for Shorten {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let (mut detour, allowance) = match (self.current.take(), self.run.incumbent.best()) {
            (Some(current), _) => current,
            (None, Some(best)) if best.cost < self.cost || self.tries < self.most_tries => {
                self.begin(best)?
            }
            (None, best) => {
                let why = if best.is_some() {
                    "tries only a part of the board"
                } else {
                    "needs a plan to start from"
                };
                self.run.incumbent.note_obstacle(format!("`shorten` {why}"));
                return Ok(Progress::Done);
            }
        };
        let began = effort::now();
        let progress = detour.advance(slice);
        if let Some(best) = detour.incumbent.best().filter(|best| best.cost < self.run.incumbent.ceiling()) {
            self.run.incumbent.offer(best.plan);
        }
        match (progress, allowance.checked_sub(effort::now() - began)) {
            (Ok(Progress::Running), Some(left)) => self.current = Some((detour, left)),
            (Ok(Progress::Running) | Err(Halt::Memory), _) => self.freedom *= 0.9,
            (Ok(Progress::Done), _) => self.freedom = (self.freedom + 0.1).min(1.0),
            (Err(halt), _) => return Err(halt),
        }
        Ok(Progress::Running)
    }
}

pub(super) fn plugin() -> Plugin<RushHour> {
    let summary = "improves a known plan, with most cars that it does not move turned to walls";
    Plugin::strategy("shorten", summary, Guarantee::None, |run, setup| {
        Ok(Box::new(Shorten {
            run: run.clone(),
            puzzle: run.puzzle(),
            setup: setup.clone(),
            random: fastrand::Rng::with_seed(run.seed),
            most_tries: setup.strategy.options.integer(&TRIES),
            tries: 0,
            cost: Cost::MAX,
            freedom: 0.1,
            current: None,
        }))
    })
    .with_option(&TRIES)
}
