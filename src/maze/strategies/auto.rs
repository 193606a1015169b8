//! `auto` for mazes: a tour at once, then better tours beside three ways to a proof.
//!
//! The bound of `tour` settles open mazes, `sweep` narrow ones, and A* those with few dots.

use crate::maze::model::Maze;
use crate::search::schedule::{Member, Portfolio};
use crate::search::{Guarantee, Halt, Plugin, Run, Search, SearchOptions, Setup};

/// A* costs the square of the dots for each node, and has no hope beyond this many.
const MOST_DOTS_FOR_ASTAR: usize = 120;

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let dots = run.puzzle::<Maze>().graph.dots.len();
    // Only the generic strategies have the switches of `[search]`.
    if dots <= 1 || setup.search != SearchOptions::default() {
        return run.search(&setup.under("anytime-astar"));
    }
    let mut members = vec![Member::of(run, setup.under("tour"))];
    members.push(Member::of(&run.portion(0.6), setup.under("sweep")));
    if dots <= MOST_DOTS_FOR_ASTAR || setup.heuristic.is_some() {
        members.push(Member::of(&run.portion(0.8), setup.under("astar")));
    }
    Ok(Box::new(Portfolio::new(run, members)))
}

pub(super) fn plugin() -> Plugin<Maze> {
    let summary = "a tour at once, then better ones, beside `sweep` and A* for the proof";
    Plugin::strategy("auto", summary, Guarantee::Proves, start).by_default()
}
