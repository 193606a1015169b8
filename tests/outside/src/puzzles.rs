//! Our own sliding tiles and grids, compiled here as a stranger's puzzles would be.

#![allow(dead_code, unused_imports, reason = "only heuristics use the toolkits, and `copies` has those")]

#[path = "../../../src/grid_map/mod.rs"]
mod grid_map;
#[path = "../../../src/tiles/mod.rs"]
mod tiles;

/// The built-in heuristics are for the built-in types, so the copies go without.
mod heuristics {
    pub mod tiles {
        pub fn plugins<T>() -> Vec<T> {
            Vec::new()
        }
    }
    pub use tiles as grid;
}

use anystar::playable::Playable;
use anystar::search::{Objective, Setup};
use anystar::source::Source;
use anystar::{Registry, Solver, Status};

/// The copy must read the file, and prove the cost that the built-in puzzle does.
fn check<L: Playable>(text: &str) -> Result<(), Box<dyn std::error::Error>> {
    let mut registry = Registry::default();
    registry.add_puzzle::<L>();
    let copy = registry.levels(&Source::new("text", text)).get(1)?.level;
    assert!(copy.downcast_ref::<L>().is_some());
    let mut solver = Solver::with_registry(registry);
    solver.setup = Setup::new("bidirectional");
    let ours = solver.solve_level(&copy, Objective::Cost, |_| {});
    let built_in = Solver::default().solve_level(&text.parse()?, Objective::Cost, |_| {});
    assert_eq!((ours.status, ours.lower_bound), (Status::Optimal, built_in.lower_bound), "{:?}", ours.error);
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    check::<tiles::Level>(include_str!("../../../maps/tiles/01-eight.txt"))?;
    check::<grid_map::Level>(include_str!("../../../maps/grid/02-marsh.toml"))
}
