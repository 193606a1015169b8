//! `relax`: solve the board with most cars taken off, and put back those that the plan runs into.
//!
//! Taking cars off makes no plan dearer, so every bound for the emptier board holds for the full one, and
//! a plan that runs into no car is a real plan. Cars that never matter are never searched over.

use std::sync::Arc;

use crate::rush_hour::model::{Level, RED, RushHour};
use crate::search::effort::Slice;
use crate::search::schedule::Subsearch;
use crate::search::{
    Choice, Guarantee, Halt, Opt, OptKind, Progress, Puzzle, Run, Search, Setup, Standing, Strategy, Value,
};

const WEIGHT: Opt = Opt::new(
    "weight",
    OptKind::Number { default: 1.0, min: 1.0, max: 1e6 },
    "the factor on h in each search; above 1 a plan comes sooner, and no proof",
);

struct Relax {
    run: Run,
    puzzle: Arc<RushHour>,
    setup: Setup,
    /// By car.
    is_kept: Vec<bool>,
    subsearch: Option<Subsearch>,
}

impl Relax {
    fn new(run: &Run, setup: &Setup) -> Self {
        let puzzle = run.puzzle::<RushHour>();
        let weight = Value::Number(setup.strategy.options.number(&WEIGHT));
        let setup = setup.under(Choice::from("weighted-astar").with("weight", weight));
        // The cars of the red car's row can make the level hopeless, which is then seen at once.
        let tracks = &puzzle.board.tracks;
        let is_kept = tracks.iter().map(|track| track.line == tracks[RED].line).collect();
        Self { run: run.clone(), puzzle, setup, is_kept, subsearch: None }
    }

    fn begin(&self) -> Result<Subsearch, Halt> {
        let level = self.puzzle.level();
        let cars =
            level.cars().iter().zip(&self.is_kept).filter(|(_, kept)| **kept).map(|(car, _)| car.clone());
        let emptier = Level { cars: cars.collect(), ..level.clone() };
        Subsearch::start(&self.run, RushHour::new(emptier, self.puzzle.objective()), &self.setup)
    }

    /// The cars that were taken off and that a plan runs into, from the first on.
    fn obstacles(&self, plan: &str) -> Vec<usize> {
        let (board, start) = (&self.puzzle.board, &self.puzzle.board.start);
        let mut obstacles = Vec::new();
        for step in self.puzzle.read_plan(plan) {
            let moved = board.tracks[usize::from(step.car)];
            let swept = step.from.min(step.to)..step.from.max(step.to) + moved.length;
            obstacles.extend((0..board.tracks.len()).filter(|&car| {
                let (track, offset) = (board.tracks[car], start.offset(car));
                let mut body = offset..offset + track.length;
                !self.is_kept[car]
                    && if track.crosses(moved) {
                        swept.contains(&track.lane()) && body.contains(&moved.lane())
                    } else {
                        track.line == moved.line && body.any(|cell| swept.contains(&cell))
                    }
            }));
        }
        obstacles
    }

    /// What holds for the emptier board holds for the full one.
    fn report(&self, standing: &Standing) {
        let mut claims = self.run.claims();
        standing.assumptions.iter().for_each(|assumption| claims.assume(assumption.clone()));
        standing.lower_bound.into_iter().for_each(|bound| claims.frontier(bound));
        if standing.unsolvable.is_some() {
            claims.no_plan("the red car cannot leave, whatever the others do");
        }
    }

    fn conclude(&mut self, standing: Standing) -> Progress {
        if let Some(best) = standing.best {
            if let Some(&car) = self.obstacles(&best.plan).last() {
                self.is_kept[car] = true;
                return Progress::Running;
            }
            self.run.incumbent.offer(best.plan);
        }
        standing.obstacles.into_iter().for_each(|obstacle| self.run.incumbent.note_obstacle(obstacle));
        Progress::Done
    }
}

impl Search for Relax {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let mut subsearch = self.subsearch.take().map_or_else(|| self.begin(), Ok)?;
            let (progress, standing) = (subsearch.advance(slice)?, subsearch.incumbent.standing());
            self.report(&standing);
            if progress == Progress::Running {
                self.subsearch = Some(subsearch);
            } else if self.conclude(standing) == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "A* with most cars taken off the board, putting back those that its plans run into";
    Strategy::new("relax", summary, Guarantee::Proves, |run, setup| Ok(Box::new(Relax::new(run, setup))))
        .with_option(&WEIGHT)
}
