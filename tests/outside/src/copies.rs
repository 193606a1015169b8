//! Our own textbook strategies, compiled here as a stranger's would be, and run in the place of the built-in ones.

#[path = "../../../src/search/strategies/textbook/mod.rs"]
mod textbook;

use anystar::formats::Level;
use anystar::search::{Objective, Setup, Statistics};
use anystar::{Registry, Solver};

fn counts(registry: &Registry, level: &Level, setup: Setup) -> Statistics {
    let mut solver = Solver::with_registry(registry.clone());
    (solver.setup, solver.limits.nodes, solver.limits.threads) = (setup, Some(500), Some(1));
    let outcome = solver.solve_level(level, Objective::Cost, |_| {});
    assert!(outcome.error.is_none() && outcome.statistics.expanded > 0, "{outcome:?}");
    outcome.statistics
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let level: Level = include_str!("../../../maps/sokoban/02-corner.txt").parse()?;
    let (built_in, mut copied) = (Registry::default(), Registry::default());
    for strategy in textbook::strategies() {
        let setup = Setup::new(strategy.about().name);
        copied.add_strategy(strategy);
        assert_eq!(counts(&copied, &level, setup.clone()), counts(&built_in, &level, setup));
    }
    Ok(())
}
