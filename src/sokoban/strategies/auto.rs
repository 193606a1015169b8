//! `auto` for Sokoban: a short exact attempt, a first plan, and then improving and proving side by side.
//!
//! The members take turns, each on all the threads, and ask for time according to what they are gaining.

use super::bidirectional;
use crate::search::effort::{Effort, MILLISECOND};
use crate::search::schedule::{Member, ParallelSeeds, Portfolio, Prover};
use crate::search::{Bounds, Choice, Guarantee, Halt, Plugin, Run, Search, Setup, Value};
use crate::sokoban::analysis::choose;
use crate::sokoban::model::Sokoban;

/// With fewer ways than this to place the stones, an exact search often ends within moments.
const FEW_LAYOUTS: f64 = 3e7;

/// How far the prover's clock runs on such a level before any other search starts.
const HEAD_START: Effort = 40 * MILLISECOND;

/// The searches for a proof, each for when the one before has run out of memory.
fn provers(puzzle: &Sokoban, setup: &Setup) -> Vec<Setup> {
    if setup.has_own_parts() {
        return vec![setup.under("anytime-astar"), setup.under("idastar")];
    }
    let heuristic = if puzzle.walk_cost() == 0 { "pattern-database" } else { "push-hungarian" };
    let generic = |name| Setup::new(name).with_heuristic(heuristic);
    vec![
        if bidirectional::fits(puzzle) { Setup::new("bidirectional") } else { generic("astar") },
        generic("idastar"),
    ]
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    // Only the generic strategies keep within bounds.
    if setup.search.bound != Bounds::default() {
        return run.search(&setup.under("anytime-astar"));
    }
    let puzzle = run.puzzle::<Sokoban>();
    let is_small = choose(puzzle.live.count_ones(), puzzle.traits.len()) < FEW_LAYOUTS;
    let (incumbent, before_a_plan) = (run.incumbent.clone(), if is_small { 0.5 } else { 0.02 });
    let share = move || if incumbent.cost().is_some() { 1.0 } else { before_a_plan };
    let proving = Prover::new(&run.portion(0.7), provers(&puzzle, setup));
    // The user's parts may allow no proof, and then nothing else would end the search.
    let planning = Setup::new(Choice::from("improve").with("settles", Value::Flag(setup.has_own_parts())));
    let shared = run.clone();
    let head_start = if is_small && !run.incumbent.stops_at_first() { HEAD_START } else { 0 };
    let mut members = vec![
        Member::new(|| Ok(Box::new(proving))).with_share(share.clone()),
        Member::new(move || ParallelSeeds::start(&shared, planning)).after(head_start),
    ];
    if puzzle.walk_cost() == 0 && !setup.has_own_parts() {
        let clearing = Member::of(&run.portion(0.5), setup.under("clearing"));
        members.push(clearing.with_share(move || 4.0 * share()).after(head_start / 8));
    }
    Ok(Box::new(Portfolio::new(&Run { threads: 1, ..run.clone() }, members)))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "a short exact attempt, `fess` for a first plan, then `improve` and the proof side by side";
    Plugin::strategy("auto", summary, Guarantee::Proves, start).by_default()
}
