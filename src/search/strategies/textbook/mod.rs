//! The strategies of the textbook, a file for each. They work on any puzzle.
//!
//! This folder uses only the public API, so you can copy it, or a file of it with the helpers that it names, into a
//! crate of your own. `best_first` is the one loop behind A* and its relatives, and `depth_first` the one behind
//! `dfs`, `ids` and `idastar`.

mod anytime_astar;
mod anytime_greedy;
mod astar;
mod beam;
mod best_first;
mod bfs;
mod depth_first;
mod dfs;
mod dropped;
mod greedy;
mod hill_climbing;
mod idastar;
mod ids;
mod preference;
mod ucs;
mod weighted_astar;

use anystar::search::Strategy;
use dropped::Dropped;

pub(crate) fn strategies() -> Vec<Strategy> {
    vec![
        bfs::strategy().ignoring(&["heuristic", "guide", "search.tie_break", "search.order"]),
        dfs::strategy().ignoring(&["heuristic", "guide"]),
        ids::strategy().ignoring(&["heuristic", "guide"]),
        ucs::strategy().ignoring(&["heuristic"]),
        greedy::strategy(),
        astar::strategy(),
        weighted_astar::strategy(),
        anytime_greedy::strategy(),
        anytime_astar::strategy(),
        idastar::strategy().ignoring(&["guide"]),
        beam::strategy().ignoring(&["guide"]),
        hill_climbing::strategy().ignoring(&["guide"]),
    ]
}
