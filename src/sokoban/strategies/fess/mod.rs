//! Feature-space search (FESS; Shoham and Schaeffer, 2020): any plan for a hard level, fast.
//!
//! Read in this order:
//!
//! 1. `feature_search` is one search. It moves by macro moves, scores positions by `features`, and asks
//!    `advisors` which moves to try first. The untried moves wait in a `sokoban::feature_space`.
//! 2. `sokoban::packing` finds the order in which to fill the goals. Progress along it is the main feature.
//! 3. `portfolio` runs several searches in turns, one for each of the `variants`, forward and backward. Each
//!    `member` gives up a try when it stalls, and the `launcher` sets up the next by its `params`. A try is a
//!    `member_search`: a feature-space search, or a `width` search.
//! 4. They share what is in `shared`: the deadlocks and distances of each direction, and a table of
//!    `transpositions`, in which a forward and a backward search can meet.
//! 5. `options` reads the configuration, whose heuristics and checks run as `plugins`. `threads` divides the searches
//!    among the threads.

mod advisors;
mod direction_tables;
mod feature_search;
mod features;
mod launcher;
mod member;
mod member_search;
mod options;
mod params;
mod part;
mod plugins;
mod portfolio;
mod shared;
mod targets;
mod threads;
mod transpositions;
mod variants;
mod width;

use crate::search::effort::Slice;
use crate::search::{FindStatus, Finder};
use crate::search::{Guarantee, Halt, Progress, Puzzle, Run, Search, Setup, Strategy, UsualParts};
use crate::sokoban::analysis::Distances;
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Sokoban, plan};
use crate::sokoban::packing::WIDEST;
use options::{ADVISORS, DIMENSIONS, FEATURES, PATIENCE, SEARCHES, SHARES, THRIFTY};
use plugins::FessPlugins;
use portfolio::FessPortfolio;

pub(super) fn fits(puzzle: &Sokoban) -> bool {
    Distances::fit(puzzle) && puzzle.board.words() <= WIDEST
}

/// `None` on a level that is too large for it, or has nothing to search for.
fn portfolio(run: &Run, setup: &Setup) -> Result<Option<Box<dyn Finder<Sokoban>>>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    if !fits(&puzzle) || puzzle.is_goal(puzzle.start_position()) {
        return Ok(None);
    }
    let (variants, estimates) = options::searches(run, setup)?;
    let plugins = FessPlugins::new(run, setup, &estimates)?;
    with_width!(puzzle.board, N => {
        if const { N > WIDEST } { Ok(None) } else { Ok(Some(Box::new(FessPortfolio::<N>::new(run, variants, plugins, &setup.strategy.options)?))) }
    })
}

/// On a level that is too large for it, `fess` stands for a search that gives just one plan.
pub(super) fn finder(run: &Run, setup: &Setup) -> Result<Option<Box<dyn Finder<Sokoban>>>, Halt> {
    match portfolio(run, setup)? {
        None if run.incumbent.cost().is_none() => Ok(Some(Box::new(run.search(setup)?))),
        found => Ok(found),
    }
}

struct FirstPlan {
    run: Run,
    finder: Box<dyn Finder<Sokoban>>,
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
    match portfolio(run, setup)? {
        Some(finder) => Ok(Box::new(FirstPlan { run: run.clone(), finder })),
        None => run.search(&setup.under("greedy")),
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "feature-space search, which finds some plan for a hard level fast and proves nothing; a configured heuristic becomes one of its features";
    Strategy::new("fess", summary, Guarantee::FindsPlan, start)
        .ignoring(&["pruning", "search"])
        .with_usual_parts(UsualParts::None)
        .with_option(&SEARCHES)
        .with_option(&SHARES)
        .with_option(&FEATURES)
        .with_option(&DIMENSIONS)
        .with_option(&ADVISORS)
        .with_option(&PATIENCE)
        .with_option(&THRIFTY)
}
