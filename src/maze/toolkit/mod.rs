//! Building blocks for maze heuristics. The built-in ones, in the folder `heuristics/`, use nothing else.
//!
//! [`Distances`] are the true distances around the walls, from the player and between the dots. A [`spanning_tree`] of the
//! dots bounds a walk through all of them, and a [`PenaltySearch`] raises that bound. A [`DotSetCache`] remembers what
//! depends only on which dots are left.
//!
//! This heuristic is the way to the farthest dot:
//!
//! ```
//! use anystar::maze::toolkit::Distances;
//! use anystar::maze::{Maze, Position};
//! use anystar::search::{Admissible, Cost, Objective, Plugin, Setup};
//! use anystar::{Solver, Status};
//!
//! let plugin = Plugin::<Maze>::heuristic("farthest", "the way to the farthest dot", Admissible::Always, |context| {
//!     let walks = Distances::of_walks(&context.puzzle(), context.budget())?;
//!     Ok(move |position: &Position| {
//!         let from_player = walks.at_player(position);
//!         Some(position.dot_numbers().map(|dot| Cost::from(from_player[dot])).max().unwrap_or(0))
//!     })
//! });
//!
//! let mut solver = Solver::default();
//! solver.registry.add(plugin);
//! solver.setup = Setup::new("astar").with_heuristic("farthest");
//! let outcome = solver.solve_level(&"%%%%%%\n%.P .%\n%%%%%%".parse()?, Objective::Moves, |_| {});
//! assert_eq!((outcome.status, outcome.best.map(|best| best.cost)), (Status::Optimal, Some(4)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![expect(clippy::missing_errors_doc, reason = "every error is a `Halt`: the budget has run out")]

mod cache;
mod distances;
mod penalty_search;

pub use crate::maze::model::penalties::spanning_tree;
pub use cache::DotSetCache;
pub use distances::Distances;
pub use penalty_search::PenaltySearch;
