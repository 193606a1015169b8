//! The project's own files that are built into the program, each as its path and its text.

use crate::embedded::embedded;

pub(super) const MAPS: &[(&str, &str)] = embedded! {
    "maps/sokoban/01-doorstep.txt",
    "maps/sokoban/02-corner.txt",
    "maps/sokoban/03-heavy-and-light.txt",
    "maps/sokoban/04-deliveries.toml",
    "maps/sokoban/05-no-way-round.txt",
    "maps/sokoban/06-spare-room.txt",
    "maps/sokoban/07-courtyard.txt",
    "maps/sokoban/08-quarry.toml",
    "maps/sokoban/09-depot.txt",
    "maps/sokoban/10-long-shift.txt",
};

pub(super) const SCRIPTS: &[(&str, &str)] = embedded! {
    "heuristics/scripts/approach.rhai",
    "heuristics/scripts/blockers.rhai",
    "heuristics/scripts/convex.rhai",
    "heuristics/scripts/manhattan.rhai",
    "heuristics/scripts/matching.rhai",
    "heuristics/scripts/prepared.rhai",
    "heuristics/scripts/spanning.rhai",
    "slurm/compare.sbatch",
};
