//! `tour`: an order of the dots, improved by local search, beside Held and Karp's bound.
//!
//! The first order always goes to the nearest dot. `improver` makes it a local optimum, and then kicks
//! and repairs it without end. `bound` works on the maze itself, so neither needs all distances.

mod bound;
mod improver;
mod ring;
mod stops;

use crate::maze::prices;
use std::sync::Arc;

use bound::Bound;
use improver::Improver;
use stops::Stops;

use crate::maze::model::Maze;
use crate::search::effort::{self, Slice};
use crate::search::schedule::{Member, Portfolio};
use crate::search::{
    Cost, Guarantee, Halt, Meter, Opt, OptKind, Options, Progress, Run, Search, Setup, Strategy,
};

const PATIENCE: Opt = Opt::new(
    "patience",
    OptKind::Number { default: 1.0, min: 0.0, max: 1e9 },
    "how long it goes on without a better plan; at 1, a maze of n dots gets n * n * n random changes to the tour",
);
const ALL_PAIRS: Opt = Opt::new(
    "all_pairs",
    OptKind::Integer { default: 12_000_000, min: 0, max: 1_000_000_000_000 },
    "up to this product of dots and squares all distances between dots are kept, and above it only each dot's nearest",
);
/// The bound's share of the time, beside 1 for the tour. More proves open mazes sooner, and improves tours later.
const BOUND_SHARE: f64 = 0.4;

struct Tour {
    run: Run,
    maze: Arc<Maze>,
    meter: Meter,
    improver: Improver,
    offered: i64,
    patience: u64,
    idle: u64,
}

impl Tour {
    fn start(run: &Run, options: &Options) -> Result<Box<dyn Search>, Halt> {
        let (maze, patience) = (run.puzzle::<Maze>(), options.number(&PATIENCE));
        let order = stops::nearest_first(&maze.graph, &run.budget)?;
        run.incumbent.offer(maze.graph.walk(order.iter().map(|&(dot, _)| maze.graph.dots[dot])));
        let stops = Stops::new(&maze.graph, &order, options.integer(&ALL_PAIRS), &run.budget)?;
        let improver = Improver::new(stops, run.seed);
        let (offered, patience) = (improver.length(), (patience * (order.len() as f64).powi(3)) as u64);
        Ok(Box::new(Self {
            run: run.clone(),
            maze,
            meter: run.meter(),
            improver,
            offered,
            patience,
            idle: 0,
        }))
    }

    fn offer(&mut self) {
        let length = self.improver.length();
        if length < self.offered {
            (self.offered, self.idle) = (length, 0);
            effort::spend(length as usize * prices::PLAN_MOVE);
            self.run.incumbent.offer(self.maze.graph.walk(self.improver.cells()));
        }
    }
}

impl Search for Tour {
    /// Counts a kick, or a dot of the first repair, as an expansion.
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() && (self.idle <= self.patience || !self.improver.is_settled()) {
            self.meter.expand().inspect_err(|_| self.offer())?;
            self.idle += u64::from(self.improver.is_settled());
            self.improver.work();
            if self.improver.length() as Cost <= self.run.incumbent.floor() {
                break;
            }
        }
        self.offer();
        if self.idle <= self.patience {
            return Ok(Progress::Running);
        }
        self.run
            .incumbent
            .note_obstacle("`tour` found no better plan, and its bound does not reach this one");
        Ok(Progress::Done)
    }
}

fn portfolio(run: &Run, setup: &Setup) -> Portfolio {
    let (for_tour, for_bound) = (run.clone(), run.clone());
    let options = setup.strategy.options.clone();
    let tour = Member::new(move || Tour::start(&for_tour, &options));
    let bound = Member::new(move || Ok(Box::new(Bound::new(&for_bound)?))).with_share(|| BOUND_SHARE);
    Portfolio::new(run, vec![tour, bound])
}

pub(super) fn strategy() -> Strategy {
    let summary = "local search on the order of the dots, beside the Held-Karp bound";
    Strategy::new("tour", summary, Guarantee::FindsPlan, |run, setup| Ok(Box::new(portfolio(run, setup))))
        .with_option(&PATIENCE)
        .with_option(&ALL_PAIRS)
}
