//! The whole command line with two more plugins: the strategy of the example, and a heuristic that panics.

#[expect(dead_code, reason = "its `main` is not called here")]
#[path = "../../../examples/textbook_astar.rs"]
mod textbook_astar;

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
    registry.add_strategy(textbook_astar::strategy());
    anystar::cli::run(registry)
}
