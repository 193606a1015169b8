//! Feature-space search (FESS; Shoham and Schaeffer, 2020): any plan for a hard level, fast.
//!
//! Read in this order:
//!
//! 1. `feature_search` is one search. It moves by macro moves, scores positions by `features`, and asks
//!    `advisors` which moves to try first. Its `tree` files untried moves in the cells of a `feature_space`.
//! 2. `packing` finds the order in which to fill the goals. Progress along it is the main feature.
//! 3. `portfolio` runs several searches in turns, one for each of the `variants`, forward and backward. Each
//!    `member` gives up a try when it stalls, and the `launcher` sets up the next by its `params`. A try is a
//!    `member_search`: a feature-space search, or a `width` search.
//! 4. They share what is in `shared`: the deadlocks and distances of each direction, and a table of
//!    `transpositions`, in which a forward and a backward search can meet.
//! 5. `options` reads the configuration, whose heuristics and checks run as `plugins`.

mod advisors;
mod direction_tables;
mod endings;
mod feature_search;
mod feature_space;
mod features;
mod launcher;
mod member;
mod member_search;
mod options;
mod packing;
mod params;
mod part;
mod plugins;
mod portfolio;
mod shared;
mod shares;
mod state;
mod structure;
mod targets;
mod transpositions;
mod tree;
mod variants;
mod width;

use crate::search::effort::Slice;
use crate::search::{FindStatus, Finder};
use crate::search::{Guarantee, Halt, Progress, Puzzle, Run, Search, Setup, Strategy, UsualParts};
use crate::sokoban::analysis::Distances;
use crate::sokoban::bitboard::{SearchDirection, with_width};
use crate::sokoban::model::{Sokoban, plan};
use options::{ADVISORS, DIMENSIONS, FEATURES, PATIENCE, SEARCHES, THRIFTY};
use packing::{OrderGenerator, PackingOrder};
use plugins::FessPlugins;
use portfolio::FessPortfolio;
use shared::SharedTables;
use structure::Structure;

/// The widest board, in words. Past it a macro move is too large to keep by the thousand.
pub(crate) const WIDEST: usize = 64;

pub(super) fn fits(puzzle: &Sokoban) -> bool {
    Distances::fit(puzzle) && puzzle.board.words() <= WIDEST
}

/// `None` on a level that is too large for it, or has nothing to search for.
fn portfolio(run: &Run, setup: &Setup) -> Result<Option<Box<dyn Finder<Sokoban>>>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    if !fits(&puzzle) || puzzle.is_goal(puzzle.start_position()) {
        return Ok(None);
    }
    let (variants, estimates) = options::searches(setup, Structure::of(&puzzle), run.worker)?;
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

/// The usual packing order, or that of any other `number`; `None` on a level that is too large, or has no ending.
pub(crate) fn packing_order<const N: usize>(run: &Run, number: u64) -> Result<Option<PackingOrder<N>>, Halt> {
    if !Distances::fit(&run.puzzle()) || run.puzzle::<Sokoban>().flaw().is_some() {
        return Ok(None);
    }
    let (mut shared, mut random) = (SharedTables::<N>::new(run, None)?, fastrand::Rng::with_seed(number));
    let distances = &shared.facing(SearchDirection::Forward).lone_distances;
    let Some(ending) = endings::choose::<N>(&shared.puzzle, distances, number as u32, &mut random) else {
        return Ok(None);
    };
    let mut generator = OrderGenerator::default();
    let usual = generator.usual(&mut shared, &ending, 0, &mut random)?;
    Ok(Some(if number == 0 { usual } else { generator.any(&mut shared, &ending, 0, &mut random)? }))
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
    let summary =
        "feature-space search: any plan for a hard level, fast; the heuristic is one of its features";
    Strategy::new("fess", summary, Guarantee::FindsPlan, start)
        .ignoring(&["pruning", "search"])
        .with_usual_parts(UsualParts::None)
        .with_option(&SEARCHES)
        .with_option(&FEATURES)
        .with_option(&DIMENSIONS)
        .with_option(&ADVISORS)
        .with_option(&PATIENCE)
        .with_option(&THRIFTY)
}
