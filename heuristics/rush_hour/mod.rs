//! Heuristics for Rush Hour. Under `moves` they count slides, and under `steps` cells.

super::heuristics!(anystar::rush_hour::RushHour:
    exit_distance,
    blockers,
    blocker_chains,
);
