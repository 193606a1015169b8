//! Feature-space search (FESS; Shoham and Schaeffer, 2020): any plan for a hard level, fast.
//!
//! An [`explorer`] moves by macro moves. Its [`features`] sort the positions into [`cells`], which take
//! turns, and its [`advisors`] say which moves to try first. The main feature is progress along a
//! [`packing_order`], found by [`unpacking`] the goals. A [`crew`] of explorers in different [`roles`],
//! forward and backward, shares its deadlocks and a table in which they can meet.

mod advisors;
mod cells;
mod crew;
mod endings;
mod explorer;
mod features;
mod front;
mod meeting;
mod packing_order;
mod roles;
mod scene;
mod targets;
mod taste;
mod tree;
mod unpacking;

use super::finder::{FindStatus, Finder};
use crate::search::effort::Slice;
use crate::search::{Guarantee, Halt, Opt, OptKind, Options, Plugin, Progress, Puzzle, Run, Search, Setup};
use crate::sokoban::analysis::Distances;
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Sokoban, plan};
use advisors::Advisor;
use crew::Crew;
use features::Feature;
use roles::{Role, Style};

/// The widest board, in words. Past it a macro move is too large to keep by the thousand.
const WIDEST: usize = 64;

const SEARCHES: Opt = Opt::new(
    "searches",
    OptKind::Words { default: &roles::NAMES, choices: &roles::NAMES },
    "the searches that take turns; `greedy`, `novelty` and `stepwise` run both forward and backward",
);
const FEATURES: Opt = Opt::new(
    "features",
    OptKind::Words { default: Feature::NAMES.split_at(6).0, choices: &Feature::NAMES },
    "what `ordered` judges a position by, the most important first",
);
const DIMENSIONS: Opt = Opt::new(
    "dimensions",
    OptKind::Integer { default: 3, min: 0, max: Feature::NAMES.len() as u64 },
    "how many of the first features span the feature space",
);
const ADVISORS: Opt = Opt::new(
    "advisors",
    OptKind::Words { default: Advisor::NAMES.split_at(7).0, choices: &Advisor::NAMES },
    "who names the moves that `ordered` tries first",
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

fn roles(options: &Options) -> Vec<Role> {
    let features = chosen(&options.words(&FEATURES), &Feature::NAMES, &Feature::ALL);
    let advisors = chosen(&options.words(&ADVISORS), &Advisor::NAMES, &Advisor::ALL);
    let style = Style::new(&features, options.integer(&DIMENSIONS) as usize, &advisors);
    let names = chosen(&options.words(&SEARCHES), &roles::NAMES, &roles::NAMES);
    names.into_iter().flat_map(|name| roles::named(name, &style)).collect()
}

/// `None` on a level that is too large for it, or has nothing to search for.
pub(super) fn finder(run: &Run, options: &Options) -> Result<Option<Box<dyn Finder>>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    if !Distances::fit(&puzzle) || puzzle.is_goal(puzzle.start_position()) {
        return Ok(None);
    }
    with_width!(puzzle.board, N => {
        if const { N > WIDEST } { Ok(None) } else { Ok(Some(Box::new(Crew::<N>::new(run, roles(options))?))) }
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
                _ = self.run.incumbent.offer(plan::write(&self.run.puzzle(), &pushes))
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
}
