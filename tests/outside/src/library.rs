//! Registers a heuristic, names it in a configuration and solves a level, without the command line.

use anystar::config::Config;
use anystar::formats::Level;
use anystar::search::{Admissible, Plugin};
use anystar::sokoban::{Position, Sokoban};
use anystar::{Solver, Status};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let level: Level = "4\n######\n#@$ .#\n######\n".parse()?;
    let mut solver = Solver::default();
    solver.registry.add(Plugin::<Sokoban>::heuristic("hopeful", "always 0", Admissible::Always, |_| {
        Ok(|_: &Position| Some(0))
    }));
    let mut config = Config::load("optimal")?;
    config.set("heuristic=hopeful")?;
    let settings = config.resolve(&solver.registry, level.puzzle_name())?;
    solver.setup = settings.setups[0].clone();

    let outcome = solver.solve_level(&level, settings.objective, |_| {});
    assert_eq!((outcome.status, outcome.best.map(|best| best.cost)), (Status::Optimal, Some(10)));
    Ok(())
}
