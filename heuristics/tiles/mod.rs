//! Heuristics for sliding tiles. The admissible ones repair their parent's estimate for the one tile that has moved.

super::heuristics!(anystar::tiles::Tiles:
    misplaced,
    manhattan,
    linear_conflict,
    pattern_database,
    disorder,
);
