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
mod bidirectional;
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
        bfs::strategy()
            .reading(&["search.cycle_checking", "search.goal_test", "search.bound"])
            .ignoring(&["heuristic"]),
        dfs::strategy().reading(&["search"]).ignoring(&["heuristic"]),
        ids::strategy().reading(&["search"]).ignoring(&["heuristic"]),
        ucs::strategy().reading(&["guide", "search"]).ignoring(&["heuristic"]),
        greedy::strategy().reading(&["guide", "search"]),
        astar::strategy().reading(&["guide", "search"]),
        weighted_astar::strategy().reading(&["guide", "search"]),
        anytime_greedy::strategy().reading(&["guide", "search"]),
        anytime_astar::strategy().reading(&["guide", "search"]),
        idastar::strategy().reading(&["search"]),
        bidirectional::strategy().ignoring(&["pruning", "search.successors"]),
        beam::strategy().reading(&["search"]),
        hill_climbing::strategy().reading(&["search"]),
    ]
}
