//! Feature-space search (FESS; Shoham and Schaeffer, 2020): any plan for a hard level, fast.
//!
//! Read in this order:
//!
//! 1. `feature_search` is one search. It moves by macro moves, scores positions by `features`, and asks
//!    `advisors` which moves to try first. The untried moves wait in a `sokoban::feature_space`.
//! 2. `sokoban::packing` finds the order in which to fill the goals. Progress along it is the main feature.
//! 3. `portfolio` runs several searches in turns, one for each of the `variants`, forward and backward. Each
//!    `member` gives up a try when it stalls, and the `launcher` sets up the next by its `params`. A try is a
//!    `member_search`: a feature-space search, a `width` search or a `dive`. Among many stones it has a `focus`.
//! 4. They work in one `workspace`, which has the `level_tables`, the `direction_tables`, and a table of
//!    `transpositions`, in which a forward and a backward search can meet.
//! 5. A `relay` chains many short tries, and repairs the `paths` to their best positions. It solves most hard levels.
//! 6. `options` reads the configuration, whose heuristics and checks run as `plugins`. Each thread has a portfolio, and
//!    `sharing` passes on what each learns. Beside them, `decomposition` solves the parts of a level one by one.

mod advisors;
mod decomposition;
mod direction_tables;
mod dive;
mod feature_search;
mod features;
mod focus;
mod launcher;
mod level_tables;
mod member;
mod member_search;
mod options;
mod params;
mod paths;
mod plugins;
mod portfolio;
mod relay;
mod sharing;
mod targets;
mod transpositions;
mod variants;
mod width;
mod workspace;

use crate::search::effort::{Effort, MILLISECOND, Slice};
use crate::search::schedule::ParallelSeeds;
use crate::search::{Cost, FindStatus, Finder};
use crate::search::{Guarantee, Halt, Progress, Puzzle, Run, Search, Setup, Strategy, UsualParts};
use crate::sokoban::analysis::Distances;
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Sokoban, plan};
use crate::sokoban::packing::WIDEST;
use decomposition::WithDecomposition;
use options::{ADVISORS, DECOMPOSE, DIMENSIONS, FEATURES, PATIENCE, SEARCHES, SHARES, THRIFTY};
use plugins::FessPlugins;
use portfolio::FessPortfolio;

/// How long a thread searches before it looks whether another has found a plan.
const BETWEEN_LOOKS: Effort = MILLISECOND;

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
    let options = &setup.strategy.options;
    // The user's parts are made for the whole level, and one thread is enough for components, which are mostly easy.
    let decomposes = options.flag(&DECOMPOSE)
        && plugins.is_none()
        && !variants.is_empty()
        && run.worker.place + 1 == run.worker.count;
    let whole: Option<Box<dyn Finder<Sokoban>>> = with_width!(puzzle.board, N => {
        if const { N > WIDEST } { None } else { Some(Box::new(FessPortfolio::<N>::new(run, variants, plugins, options)?)) }
    });
    Ok(whole
        .map(|whole| if decomposes { Box::new(WithDecomposition::new(whole, run, setup)) } else { whole }))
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
    /// The incumbent's cost when it began.
    first_ceiling: Cost,
}

impl Search for FirstPlan {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        // With several threads, a better plan is one that another of them has found.
        while self.run.worker.count == 1 || self.run.incumbent.ceiling() == self.first_ceiling {
            match self.finder.find(Slice::new(slice.left().min(BETWEEN_LOOKS)))? {
                FindStatus::Going if slice.remains() => continue,
                FindStatus::Going => return Ok(Progress::Running),
                FindStatus::Found(pushes) => {
                    self.run.incumbent.offer(plan::write(&self.run.puzzle(), &pushes));
                }
                FindStatus::Over => {}
            }
            break;
        }
        self.run.incumbent.note_obstacle("`fess` looks for any plan, and proves nothing");
        Ok(Progress::Done)
    }
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    if setup.strategy.options.words(&SEARCHES).is_empty() {
        run.incumbent.note_obstacle("the option `searches` of `fess` names no search");
    }
    if run.threads > 1 && fits(&run.puzzle()) {
        return ParallelSeeds::start(run, setup.clone());
    }
    match portfolio(run, setup)? {
        Some(finder) => {
            Ok(Box::new(FirstPlan { run: run.clone(), finder, first_ceiling: run.incumbent.ceiling() }))
        }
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
        .with_option(&DECOMPOSE)
}
