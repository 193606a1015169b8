//! Feature-space search (FESS; Shoham and Schaeffer, 2020): any plan for a hard level, fast.
//!
//! Read in this order:
//!
//! 1. `feature_search` is one search. It moves by macro moves, scores positions by `features`, and asks
//!    `advisors` which moves to try first. Its `tree` files untried moves in the cells of a `feature_space`.
//! 2. `packing` finds the order in which to fill the goals. Progress along it is the main feature.
//! 3. `portfolio` runs several searches in turns, one for each of the `variants`, forward and backward. Each
//!    `member` restarts when it stalls, and the `launcher` sets up the next try.
//! 4. They share what is in `shared`: the deadlocks and distances of each direction, and a table of
//!    `transpositions`, in which a forward and a backward search can meet.

mod advisors;
mod direction_tables;
mod endings;
mod feature_search;
mod feature_space;
mod features;
mod launcher;
mod member;
mod packing;
mod portfolio;
mod shared;
mod state;
mod targets;
mod transpositions;
mod tree;
mod variants;

use super::finder::{FindStatus, Finder};
use crate::search::effort::{MICROSECOND, Slice};
use crate::search::{Guarantee, Halt, Opt, OptKind, Options, Plugin, Progress, Puzzle, Run, Search, Setup};
use crate::sokoban::analysis::Distances;
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Sokoban, plan};
use advisors::Advisor;
use features::Feature;
use portfolio::FessPortfolio;
use variants::{SearchParams, Variant};

/// The widest board, in words. Past it a macro move is too large to keep by the thousand.
const WIDEST: usize = 64;

const SEARCHES: Opt = Opt::new(
    "searches",
    OptKind::Words { default: &variants::NAMES, choices: &variants::NAMES },
    "the searches that take turns; `greedy`, `novelty` and `stepwise` run both forward and backward",
);
const FEATURES: Opt = Opt::new(
    "features",
    OptKind::Words {
        default: &["packed", "connectivity", "out-of-plan", "rooms", "hotspots", "clearance"],
        choices: &Feature::NAMES,
    },
    "what `ordered` judges a position by, the most important first",
);
const DIMENSIONS: Opt = Opt::new(
    "dimensions",
    OptKind::Integer { default: 3, min: 0, max: Feature::NAMES.len() as u64 },
    "how many of the first features span the feature space",
);
const ADVISORS: Opt = Opt::new(
    "advisors",
    OptKind::Words {
        default: &["pack", "connect", "doorway", "unblock", "rescue", "approach", "explore"],
        choices: &Advisor::NAMES,
    },
    "who names the moves that `ordered` tries first",
);

const PATIENCE: Opt = Opt::new(
    "patience",
    OptKind::Integer { default: 15_000, min: 0, max: 1_000_000_000 },
    "the microseconds of effort without progress after which a search restarts; later tries get more",
);

/// The values that `words` name, each once.
fn chosen<T: Copy + PartialEq>(words: &[String], names: &[&str], values: &[T]) -> Vec<T> {
    let mut chosen = Vec::new();
    for word in words {
        let value = names.iter().position(|name| name == word).map(|index| values[index]);
        chosen.extend(value.filter(|value| !chosen.contains(value)));
    }
    chosen
}

fn variants(options: &Options) -> Vec<Variant> {
    let features = chosen(&options.words(&FEATURES), &Feature::NAMES, &Feature::ALL);
    let advisors = chosen(&options.words(&ADVISORS), &Advisor::NAMES, &Advisor::ALL);
    let params = SearchParams::new(&features, options.integer(&DIMENSIONS) as usize, &advisors);
    let names = chosen(&options.words(&SEARCHES), &variants::NAMES, &variants::NAMES);
    names.into_iter().flat_map(|name| variants::named(name, &params)).collect()
}

/// `None` on a level that is too large for it, or has nothing to search for.
pub(super) fn finder(run: &Run, options: &Options) -> Result<Option<Box<dyn Finder>>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    if !Distances::fit(&puzzle) || puzzle.is_goal(puzzle.start_position()) {
        return Ok(None);
    }
    let patience = options.integer(&PATIENCE) * MICROSECOND;
    with_width!(puzzle.board, N => {
        if const { N > WIDEST } { Ok(None) } else { Ok(Some(Box::new(FessPortfolio::<N>::new(run, variants(options), patience)?))) }
    })
}

struct FirstPlan {
    run: Run,
    finder: Box<dyn Finder>,
}

impl Search for FirstPlan {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        match self.finder.find(slice)? {
            FindStatus::Going => return Ok(Progress::Running),
            FindStatus::Found(pushes) => {
                self.run.incumbent.offer(plan::write(&self.run.puzzle(), &pushes));
            }
            FindStatus::Over => {}
        }
        self.run.incumbent.note_obstacle("`fess` looks for any plan, and proves nothing");
        Ok(Progress::Done)
    }
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    if setup.strategy.options.words(&SEARCHES).is_empty() {
        run.incumbent.note_obstacle("the option `searches` of `fess` names no search");
    }
    match finder(run, &setup.strategy.options)? {
        Some(finder) => Ok(Box::new(FirstPlan { run: run.clone(), finder })),
        None => run.search(&Setup::new("greedy")),
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "feature-space search: any plan for a hard level, fast, with deadlock checks of its own";
    Plugin::strategy("fess", summary, Guarantee::FindsPlan, start)
        .self_contained()
        .with_option(&SEARCHES)
        .with_option(&FEATURES)
        .with_option(&DIMENSIONS)
        .with_option(&ADVISORS)
        .with_option(&PATIENCE)
}
