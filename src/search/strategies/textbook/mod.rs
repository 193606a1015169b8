//! The strategies of the textbook, a file for each. They work on any puzzle.
//!
//! This folder uses only the public API, so you can copy it, or a file of it with the helpers that it names, into a
//! crate of your own. `best_first` is the one loop behind A* and its closest relatives, and `depth_first` is behind
//! `dfs`, `ids`, `idastar` and `dfbnb`. The other anytime and bounded strategies each have a loop of their own, over the nodes
//! of a `graph` and the open lists of `node_list` and `weighted_list`.

mod aees;
mod anastar;
mod anytime_astar;
mod anytime_greedy;
mod arastar;
mod astar;
mod beam;
mod best_first;
mod bfs;
mod bidirectional;
mod corrected;
mod depth_first;
mod dfbnb;
mod dfs;
mod dps;
mod dropped;
mod ees;
mod focal;
mod graph;
mod greedy;
mod hill_climbing;
mod idastar;
mod ids;
mod node_list;
mod preference;
mod rectangle;
mod restarting_astar;
mod ucs;
mod weighted_astar;
mod weighted_list;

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
        arastar::strategy().reading(&["search.bound"]),
        restarting_astar::strategy().reading(&["search.bound"]),
        anastar::strategy().reading(&["search.bound"]),
        aees::strategy().reading(&["guide", "search.bound"]),
        rectangle::strategy().reading(&["guide", "search.bound"]),
        dfbnb::strategy().reading(&["search"]),
        focal::strategy().reading(&["guide", "search.bound"]),
        ees::strategy().reading(&["guide", "search.bound"]),
        dps::strategy().reading(&["search.bound"]),
        idastar::strategy().reading(&["search"]),
        bidirectional::strategy().ignoring(&["pruning", "search.successors"]),
        beam::strategy().reading(&["search"]),
        hill_climbing::strategy().reading(&["search"]),
    ]
}
