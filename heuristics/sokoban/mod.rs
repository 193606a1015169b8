//! Heuristics for Sokoban.
//!
//! A stone's distance is multiplied by what a push of that stone costs, and only the goals that it is allowed on count.

super::heuristics!(anystar::sokoban::Sokoban:
    misplaced,
    manhattan,
    manhattan_matching,
    bfs_hungarian,
    push_hungarian,
    frozen_hungarian,
    walking,
    potentials,
    pattern_database,
    sequencing,
    manhattan_player,
    greedy_chain,
    packing_order,
    connectivity,
    hotspots,
);
