//! The engine. It knows no puzzle, file or terminal.
//!
//! A [`Puzzle`] gives states and moves. [`Plugin`]s add a [`Heuristic`], [`DeadlockCheck`]s and
//! [`PruningRule`]s, each with a declared guarantee, and a [`Setup`] chooses among them by name.
//! The chosen parts become a *space* of packed states, which is all that a generic strategy sees.
//! Strategies spend one [`Budget`], offer their plans to one incumbent, and pass their evidence
//! through the claims, the one place that decides what has been proved.

mod assembly;
mod budget;
mod claims;
mod combinators;
mod cost;
mod detour;
pub(crate) mod effort;
mod gang;
mod incumbent;
mod options;
mod parts;
mod plugin;
mod prover;
mod puzzle;
mod run;
mod setup;
mod space;
mod statistics;
pub(crate) mod storage;
pub(crate) mod strategies;
pub(crate) mod team;

pub(crate) use assembly::Assembly;
pub use assembly::Context;
pub use budget::{Budget, Halt, Reservation, Stop};
pub(crate) use claims::Claims;
pub use claims::{Admissible, Keeps};
pub use cost::{Cost, Objective, PlanError, Tally};
pub(crate) use detour::Detour;
pub(crate) use gang::Gang;
pub use incumbent::Solution;
pub(crate) use incumbent::{Incumbent, Standing};
pub use options::{Opt, OptKind, Options, Value};
pub use parts::{DeadlockCheck, Heuristic, PruningRule};
pub use plugin::{About, Guarantee, Kind, Plugin};
pub(crate) use prover::Prover;
pub use puzzle::{Puzzle, Stride};
pub(crate) use run::{Order, Progress, Run, Search};
pub use setup::{Bounds, Choice, CycleChecking, Estimate, GoalTest, Limits, SearchOptions, Setup, TieBreak};
pub(crate) use space::{Space, Successors, moves_along};
pub use statistics::Statistics;
pub(crate) use statistics::{Counter, Counters, Meter};
