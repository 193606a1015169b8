//! Building blocks for Sokoban heuristics. The built-in ones, in the folder `heuristics/`, use nothing else.
//!
//! A simple heuristic needs only the methods of [`Sokoban`](super::Sokoban), such as [`stones`](super::Sokoban::stones)
//! and [`push_cost`](super::Sokoban::push_cost). This module has what takes a table or an algorithm:
//!
//! | To count | Use |
//! |---|---|
//! | how far each stone has to go | a [`DistanceTable`] |
//! | the same, with a goal of its own for each stone | its [`matching`](DistanceTable::matching), or [`frozen_matching`] |
//! | the player's walking too | a [`WalkingMatching`], [`potential_sums`] or [`sequencing_bound`] |
//! | the pushes that stones cost each other | a [`ConflictDatabase`] |
//! | progress, without a bound | [`region_counter`], [`hotspot_counter`] or [`packing_progress`] |
//!
//! Build them once, from the [`Context`](crate::search::Context) that a plugin is given. They take their memory from
//! its budget and book their own effort.
//!
//! A *target* is where a stone has to get to. That is a goal, unless a [reversible](crate::search::Plugin::reversible)
//! heuristic is asked for the cost from the start: then the targets are the squares that the stones started on.
//!
//! This heuristic adds up what it would cost to push each stone to its nearest goal, if it were alone on the board:
//!
//! ```
//! use anystar::search::{Admissible, Objective, Plugin, Setup};
//! use anystar::sokoban::toolkit::DistanceTable;
//! use anystar::sokoban::{Position, Sokoban};
//! use anystar::{Solver, Status};
//!
//! let summary = "the pushes of each stone to its nearest goal";
//! let plugin = Plugin::<Sokoban>::heuristic("lone-pushes", summary, Admissible::Always, |context| {
//!     let (puzzle, pushes) = (context.puzzle(), DistanceTable::of_pushes(context)?);
//!     Ok(move |position: &Position| {
//!         let mut cost = 0;
//!         for stone in 0..puzzle.stone_count() {
//!             // A stone that can reach no goal gives `None`, which says that the position is dead.
//!             cost += pushes.to_nearest(position, stone)? * puzzle.push_cost(stone);
//!         }
//!         Some(cost)
//!     })
//! });
//!
//! let mut solver = Solver::default();
//! solver.registry.add(plugin);
//! solver.setup = Setup::new("astar").with_heuristic("lone-pushes");
//! let outcome = solver.solve_level(&"######\n#@$ .#\n######".parse()?, Objective::Moves, |_| {});
//! assert_eq!((outcome.status, outcome.best.map(|best| best.cost)), (Status::Optimal, Some(2)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![expect(clippy::missing_errors_doc, reason = "every error is a `Halt`: the budget has run out")]

mod conflicts;
mod distance_table;
mod guides;
mod walking;

pub use crate::sokoban::analysis::{Assignment, frozen_matching};
pub use conflicts::ConflictDatabase;
pub use distance_table::DistanceTable;
pub use guides::{PackingProgress, hotspot_counter, packing_progress, region_counter};
pub use walking::{Slope, WalkingMatching, potential_sums, sequencing_bound};
