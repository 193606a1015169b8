//! Hill climbing: always on to the successor with the lowest estimate, and never back.
//!
//! A climb that is stuck starts again, after a random walk from the start. The walks grow longer with
//! the number of restarts. Only the current path is kept, so `full` cycle checking is the same as `path`.

use anystar::search::effort::Slice;
use anystar::search::storage::PathStack;
use anystar::search::{
    Claims, Cost, CycleChecking, GoalTest, Guarantee, Halt, Needs, Opt, OptKind, Progress, Run, Search,
    Setup, Space, Strategy, Successors, TieBreak,
};

use super::Dropped;
use super::preference::{Preference, Rank};

const SIDEWAYS: Opt = Opt::new(
    "sideways",
    OptKind::Integer { default: 100, min: 0, max: 1_000_000_000 },
    "how many moves in a row may leave the estimate as it is",
);
const RESTARTS: Opt = Opt::new(
    "restarts",
    OptKind::Integer { default: 1000, min: 0, max: 1_000_000_000_000 },
    "how often a stuck climb starts again, after a random walk",
);

/// Where a climb stands.
#[derive(Clone, Copy, Default)]
struct Climb {
    rank: Rank,
    g: Cost,
    random_moves_left: u64,
    sideways_moves: u64,
}

struct HillClimbing {
    run: Run,
    space: Box<dyn Space>,
    claims: Claims,
    dropped: Dropped,
    preference: Preference,
    random: fastrand::Rng,
    goal_test: GoalTest,
    checks_path: bool,
    most_sideways: u64,
    most_restarts: u64,
    climbs: u64,
    /// `None` when the climb is stuck.
    current: Option<Climb>,
    /// The states before `state`.
    path: PathStack,
    state: Vec<u64>,
    successors: Successors,
}

impl HillClimbing {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (space, claims) = run.space(setup, Needs::INFORMED)?;
        let state = space.start();
        Ok(Box::new(Self {
            run: run.clone(),
            space,
            claims,
            dropped: Dropped::new(run, setup),
            preference: Preference::new(run, setup, TieBreak::Random)?,
            random: fastrand::Rng::with_seed(!run.seed),
            goal_test: setup.search.goal_test.unwrap_or(GoalTest::Early),
            checks_path: setup.search.cycle_checking != Some(CycleChecking::None),
            most_sideways: setup.strategy.options.integer(&SIDEWAYS),
            most_restarts: setup.strategy.options.integer(&RESTARTS),
            climbs: 0,
            current: None,
            path: PathStack::new(state.len(), &run.budget),
            state,
            successors: Successors::default(),
        }))
    }

    fn restart(&mut self) -> Progress {
        if self.climbs > self.most_restarts {
            self.run.incumbent.note_obstacle("`hill-climbing` was stuck in every climb");
            return Progress::Done;
        }
        self.path.truncate(0);
        self.state = self.space.start();
        self.space.visit(&self.state);
        let Some(h) = self.space.estimate() else {
            self.claims.exhausted(None);
            return Progress::Done;
        };
        self.claims.frontier(self.claims.least_cost(0, h));
        let (rank, random_moves_left) =
            (self.preference.rank(h as f64, 0, h), self.random.u64(..=self.climbs));
        self.current = Some(Climb { rank, random_moves_left, ..Climb::default() });
        self.climbs += 1;
        Progress::Running
    }

    /// The successor to go on to, with its rank and its estimate: the best, or any while the walk is random.
    fn choose(&mut self, from: Climb) -> Option<(usize, Rank, Cost)> {
        let (mut choice, mut seen) = (None::<(usize, Rank, Cost)>, 0);
        for index in 0..self.successors.len() {
            let (state, g) = (self.successors.state(index), from.g + self.successors.cost(index));
            if self.checks_path && self.path.contains(state) {
                continue;
            }
            let Some(h) = self.space.estimate_successor(index) else { continue };
            if self.claims.least_cost(g, h) >= self.run.incumbent.ceiling()
                || self.dropped.is_out_of_bounds(g, h, &self.claims)
            {
                continue;
            }
            if self.goal_test == GoalTest::Early && self.successors.is_goal(index) {
                return Some((index, self.preference.rank(f64::NEG_INFINITY, g, h), h));
            }
            seen += 1;
            self.preference.observe(&mut *self.space, index, h);
            let rank = self.preference.rank(h as f64, g, h);
            let is_preferred = match from.random_moves_left {
                0 => choice.is_none_or(|(_, best, _)| rank.compare(&best).is_lt()),
                _ => self.random.u32(..seen) == 0,
            };
            if is_preferred {
                choice = Some((index, rank, h));
            }
        }
        choice
    }

    /// The next current, if there is one.
    fn climb(&mut self, from: Climb) -> Result<Option<Climb>, Halt> {
        if self.space.refine().is_none() {
            return Ok(None);
        }
        self.path.push(&self.state)?;
        self.space.expand(&mut self.successors)?;
        let Some((index, rank, h)) = self.choose(from) else { return Ok(None) };
        self.space.trace_kept(index, h, rank.priority);
        self.state.copy_from_slice(self.successors.state(index));
        let next = Climb { rank, g: from.g + self.successors.cost(index), ..Climb::default() };
        Ok(if from.random_moves_left > 0 {
            Some(Climb { random_moves_left: from.random_moves_left - 1, ..next })
        } else if rank.priority < from.rank.priority || self.successors.is_goal(index) {
            Some(next)
        } else if rank.priority <= from.rank.priority && from.sideways_moves < self.most_sideways {
            Some(Climb { sideways_moves: from.sideways_moves + 1, ..next })
        } else {
            None
        })
    }
}

impl Search for HillClimbing {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            if let Some(current) = self.current {
                self.space.visit(&self.state);
                if self.space.is_goal() {
                    self.run.incumbent.offer(self.path.plan(&self.state, &*self.space)?);
                    self.run.incumbent.note_obstacle("`hill-climbing` stops at its first plan");
                    return Ok(Progress::Done);
                }
                self.current = self.climb(current)?;
            } else if self.restart() == Progress::Done {
                return Ok(Progress::Done);
            }
        }
        Ok(Progress::Running)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "always the successor with the lowest estimate, with sideways moves and random restarts";
    Strategy::new("hill-climbing", summary, Guarantee::None, HillClimbing::start)
        .with_option(&SIDEWAYS)
        .with_option(&RESTARTS)
}
