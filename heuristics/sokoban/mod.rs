//! Heuristics for Sokoban. A stone's distance counts its push cost times, and only its own goals count.

super::heuristics!(crate::sokoban::Sokoban:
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
