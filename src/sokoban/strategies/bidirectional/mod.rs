//! `bidirectional`: the cheapest plan, by pushes from the start and pulls from the end, on all threads.
//!
//! It is BAE* (Sadhukhan, 2013). Each position has two estimates: `hf` of the cost to the goals, and `hb` of the cost
//! from the start. Forward, its priority is `2g + hf - hb`: the usual `g + hf`, plus `g - hb`, the error that the other
//! estimate has just been seen to make. Backward it is `2g + hb - hf`.
//!
//! # Why the bound holds
//!
//! The two searches *meet* when a layout is expanded that both have reached: a walk then joins their arrivals into a plan.
//!
//! Take a cheapest plan that has not been found, of cost `C`. Let `u` be its first position that the forward search has
//! not expanded at its true cost, and `v` the last such of the backward search. Both wait in their queues at their true
//! costs, since a cheaper arrival opens a layout again. `u` is not past `v`, or the searches would have met on this plan.
//! So with `d` the cost from `u` to `v`, `C = g(u) + d + g(v)`. Only consistent heuristics give estimates, and without one
//! an estimate is 0. Hence `d >= hf(u) - hf(v)` and `d >= hb(v) - hb(u)`. Adding up,
//!
//! ```text
//! 2C >= (2g(u) + hf(u) - hb(u)) + (2g(v) + hb(v) - hf(v))
//! ```
//!
//! which is the sum of their priorities. So `C` is at least half the sum of the lowest priorities of the two queues.
//! Nothing that is dropped spoils this: it is dead, or cannot beat the best plan, or is reached as cheaply another way.
//! Nor do mirror images. They are one position only if they have the same estimates, and `hb` is then the cost from the
//! nearest image of the start. A plan from any image is as good, once it is mirrored back.
//!
//! # Where things are
//!
//! The unit of work is a `layout`, the stones without the player, as the `codec` writes them. The `table` keeps each
//! once, with all the *arrivals* of the player in it, and one `multi_source_bfs` expands them all. Layouts are split by
//! hash among `shard`s, which send each other `messages`. `rounds` drives the shards, on the moves and estimates of the
//! `domain`, from the start and from all `endings`. `path` turns a meeting point into a plan. `selection` gives the
//! configured parts their roles: the defaults run inline, and the others as `plugins`. No pruning rule is used, as the
//! two sides could keep different plans.

mod codec;
mod domain;
mod endings;
mod layout;
mod messages;
mod multi_source_bfs;
mod path;
mod plugins;
mod queue;
mod rounds;
mod selection;
mod shard;
mod table;

use crate::search::{Guarantee, Halt, Opt, OptKind, Puzzle, Run, Search, Setup, Strategy, UsualParts};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Sokoban, contains};
use layout::{Layout, NarrowLayout, WideLayout};
use rounds::Bidirectional;

/// The widest board, in words: an arrival has ten bits for the player's cell.
const WIDEST: usize = 16;
/// The widest with narrow layouts. Few wider ones would fit them, and each width takes time to compile.
const WIDEST_NARROW: usize = 8;
/// With more, the potentials take seconds to choose.
const MOST_GOALS: usize = 256;

const PARALLEL_FROM: Opt = Opt::new(
    "parallel_from",
    OptKind::Integer { default: 4000, min: 0, max: 1_000_000_000 },
    "how many layouts must wait before more threads join in; with few, a round is over before they could",
);

/// Whether the level is small enough for the compact tables of this search.
pub(super) fn fits(puzzle: &Sokoban) -> bool {
    fits_layout::<WideLayout>(puzzle)
        && puzzle.board.words() <= WIDEST
        && puzzle.goals.len() <= MOST_GOALS
        && puzzle.start_position().cells().iter().all(|&cell| contains(&puzzle.live, cell))
}

fn fits_layout<L: Layout>(puzzle: &Sokoban) -> bool {
    puzzle.traits.len() <= L::MOST_STONES
        && puzzle.live.count_ones() <= L::MOST_CELLS
        && puzzle.traits.iter().all(|traits| traits.push_cost <= L::MOST_PUSH_COST)
}

fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
    let puzzle = run.puzzle::<Sokoban>();
    if puzzle.is_goal(puzzle.start_position()) {
        run.incumbent.offer(String::new());
    }
    let parallel_from = setup.strategy.options.integer(&PARALLEL_FROM) as usize;
    with_width!(puzzle.board, N => {
        if const { N <= WIDEST_NARROW } && fits(&puzzle) && fits_layout::<NarrowLayout>(&puzzle) {
            Ok(Box::new(Bidirectional::<NarrowLayout, N>::new(run, setup, parallel_from)?))
        } else if const { N <= WIDEST } && fits(&puzzle) {
            Ok(Box::new(Bidirectional::<WideLayout, N>::new(run, setup, parallel_from)?))
        } else {
            run.search(&setup.under("astar"))
        }
    })
}

pub(super) fn strategy() -> Strategy {
    let summary = "optimal search from both ends, on all threads; `astar` on the largest levels";
    Strategy::new("bidirectional", summary, Guarantee::Proves, start)
        .ignoring(&["guide", "pruning", "search"])
        .with_usual_parts(UsualParts::WithHeuristic("potentials"))
        .with_option(&PARALLEL_FROM)
}
