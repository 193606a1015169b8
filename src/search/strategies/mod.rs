//! The strategies that work on any puzzle, a file for each.

mod anytime_astar;
mod anytime_greedy;
mod astar;
mod auto;
pub(crate) mod best_first;
mod bfs;
mod dropped;
mod greedy;
mod ucs;
mod weighted_astar;

pub(crate) use dropped::Dropped;

use super::{Plugin, Puzzle};

pub(crate) fn plugins<P: Puzzle>() -> Vec<Plugin<P>> {
    vec![
        bfs::plugin(),
        ucs::plugin(),
        greedy::plugin(),
        astar::plugin(),
        weighted_astar::plugin(),
        anytime_greedy::plugin(),
        anytime_astar::plugin(),
        auto::plugin(),
    ]
}
