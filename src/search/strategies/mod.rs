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
mod prover;
mod ucs;
mod weighted_astar;

pub(crate) use dropped::Dropped;

use crate::search::api::{Plugin, Puzzle};

pub(crate) fn plugins<P: Puzzle>() -> Vec<Plugin<P>> {
    vec![
        bfs::plugin().ignoring(&["heuristic", "guide", "search.tie_break", "search.order"]),
        dfs::plugin().ignoring(&["heuristic", "guide"]),
        ids::plugin().ignoring(&["heuristic", "guide"]),
        ucs::plugin().ignoring(&["heuristic"]),
        greedy::plugin(),
        astar::plugin(),
        weighted_astar::plugin(),
        anytime_greedy::plugin(),
        anytime_astar::plugin(),
        idastar::plugin().ignoring(&["guide"]),
        beam::plugin().ignoring(&["guide"]),
        hill_climbing::plugin().ignoring(&["guide"]),
        portfolio::plugin(),
        prover::plugin(),
        auto::plugin(),
        Plugin::condition("first", "the search stops at its first plan", |_, run| {
            run.incumbent.stops_at_first()
        }),
    ]
}
