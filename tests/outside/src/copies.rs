//! Our own textbook strategies and heuristics, compiled here as a stranger's would be, and run in the place of the built-in
//! ones. A new file is covered as soon as the `mod.rs` of its folder lists it.

// The heuristics of a new puzzle are unused until `main` checks them too.
#![deny(dead_code)]

#[path = "../../../heuristics/mod.rs"]
mod heuristics;
#[path = "../../../src/search/strategies/textbook/mod.rs"]
mod textbook;

use anystar::formats::Level;
use anystar::search::{Kind, Objective, Plugin, Puzzle, Setup, Statistics};
use anystar::{Registry, Solver};

fn counts(registry: &Registry, level: &Level, setup: Setup) -> Statistics {
    let mut solver = Solver::with_registry(registry.clone());
    (solver.setup, solver.limits.nodes, solver.limits.threads) = (setup, Some(500), Some(1));
    let outcome = solver.solve_level(level, Objective::Cost, |_| {});
    assert!(outcome.error.is_none() && outcome.statistics.expanded > 0, "{outcome:?}");
    outcome.statistics
}

/// Each built-in heuristic of the puzzle must have a copy that makes the same search.
fn check_heuristics<P: Puzzle>(mut copies: Vec<Plugin<P>>, level: &Level) {
    let (built_in, mut copied) = (Registry::default(), Registry::default());
    let all = built_in.plugins_for(P::NAME).filter(|about| about.kind == Kind::Heuristic);
    let names: Vec<_> = all.map(|about| about.name).collect();
    copies.extend(heuristics::for_any_puzzle());
    assert_eq!(copies.len(), names.len(), "{names:?}");
    copied.extend(copies);
    for name in names {
        let setup = Setup::new("astar").with_heuristic(name);
        assert_eq!(counts(&copied, level, setup.clone()), counts(&built_in, level, setup), "{name}");
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corner: Level = include_str!("../../../maps/sokoban/02-corner.txt").parse()?;
    let garden: Level = include_str!("../../../maps/grid/01-garden.toml").parse()?;
    let (built_in, mut copied) = (Registry::default(), Registry::default());
    for strategy in textbook::strategies() {
        let name = strategy.about().name;
        // Sokoban has a `bidirectional` of its own, which the copy of the generic one would not match.
        let level = if name == "bidirectional" { &garden } else { &corner };
        copied.add_strategy(strategy);
        assert_eq!(
            counts(&copied, level, Setup::new(name)),
            counts(&built_in, level, Setup::new(name)),
            "{name}"
        );
    }

    let sokoban = include_str!("../../../maps/sokoban/03-heavy-and-light.txt").parse()?;
    check_heuristics(heuristics::sokoban::plugins(), &sokoban);
    let maze = include_str!("../../../maps/maze/03-crumbs.txt").parse()?;
    check_heuristics(heuristics::maze::plugins(), &maze);
    let rush_hour = include_str!("../../../maps/rush-hour/02-roadworks.txt").parse()?;
    check_heuristics(heuristics::rush_hour::plugins(), &rush_hour);
    let tiles = include_str!("../../../maps/tiles/01-eight.txt").parse()?;
    check_heuristics(heuristics::tiles::plugins(), &tiles);
    let grid = include_str!("../../../maps/grid/02-marsh.toml").parse()?;
    check_heuristics(heuristics::grid::plugins(), &grid);
    Ok(())
}
