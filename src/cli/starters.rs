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
    "maps/sokoban/11-harbour.txt",
    "maps/maze/01-way-out.txt",
    "maps/maze/02-four-posts.txt",
    "maps/maze/03-crumbs.txt",
    "maps/maze/04-orchard.txt",
    "maps/maze/05-parkland.txt",
    "maps/maze/06-sealed.txt",
    "maps/rush-hour/01-side-street.txt",
    "maps/rush-hour/02-roadworks.txt",
    "maps/rush-hour/03-market-day.txt",
    "maps/rush-hour/04-gridlock.txt",
    "maps/rush-hour/05-ferry-deck.txt",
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
