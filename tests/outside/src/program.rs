//! The whole command line with one more plugin, which panics.

use anystar::Registry;
use anystar::search::{Admissible, Cost, Plugin};
use anystar::sokoban::{Position, Sokoban};

fn main() -> std::process::ExitCode {
    let mut registry = Registry::default();
    registry.add(Plugin::<Sokoban>::heuristic("broken", "panics after a while", Admissible::Always, |_| {
        let mut calls = 0;
        Ok(move |_: &Position| -> Option<Cost> {
            calls += 1;
            assert!(calls < 2000, "worn out");
            Some(0)
        })
    }));
    anystar::cli::run(registry)
}
