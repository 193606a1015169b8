//! Heuristics for grids. Their estimates are in parts of the grid's `unit`, since a diagonal step costs a fraction.

super::heuristics!(anystar::grid_map::Grid:
    octile,
    euclidean,
    manhattan,
    landmarks,
);
