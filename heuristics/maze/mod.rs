//! Heuristics for mazes. All but `manhattan` use the true distances around the walls.

super::heuristics!(anystar::maze::Maze:
    manhattan,
    mst,
    held_karp,
    nearest_neighbour,
);
