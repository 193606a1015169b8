//! The strategies that work on any puzzle, a file for each.

mod anytime_astar;
mod anytime_greedy;
mod astar;
mod auto;
mod beam;
pub(crate) mod best_first;
mod bfs;
mod depth_first;
mod dfs;
mod dropped;
mod greedy;
mod hill_climbing;
mod idastar;
mod ids;
mod portfolio;
mod preference;
mod ucs;
mod weighted_astar;

pub(crate) use dropped::Dropped;

use crate::search::api::{Plugin, Puzzle};

pub(crate) fn plugins<P: Puzzle>() -> Vec<Plugin<P>> {
    vec![
        bfs::plugin(),
        dfs::plugin(),
        ids::plugin(),
        ucs::plugin(),
        greedy::plugin(),
        astar::plugin(),
        weighted_astar::plugin(),
        anytime_greedy::plugin(),
        anytime_astar::plugin(),
        idastar::plugin(),
        beam::plugin(),
        hill_climbing::plugin(),
        portfolio::plugin(),
        auto::plugin(),
    ]
}
