//! The engine. It knows no puzzle, file or terminal.
//!
//! A [`Puzzle`] gives states and moves. [`Plugin`]s add a [`Heuristic`], [`DeadlockCheck`]s and
//! [`PruningRule`]s, each with a declared guarantee, and a [`Setup`] chooses among them by name.
//! The chosen parts become a *space* of packed states, which is all that a generic strategy sees.
//! Strategies spend one [`Budget`], offer their plans to one incumbent, and pass their evidence
//! through the claims, the one place that decides what has been proved.

// Each folder imports only from those before it: runtime, api, storage, assembly, schedule, strategies.
mod api;
mod assembly;
mod runtime;
pub(crate) mod schedule;
pub(crate) mod storage;
pub(crate) mod strategies;

pub use api::{
    About, Admissible, Aim, Bounds, Choice, Context, CycleChecking, DeadlockCheck, Estimate, GoalTest,
    Guarantee, Heuristic, Keeps, Kind, Limits, Opt, OptKind, Options, Plugin, PruningRule, Puzzle,
    SearchOptions, Setup, Sibling, Stride, TieBreak, Value,
};
pub(crate) use api::{
    Cases, Diagnose, Diagnosis, Progress, Run, Search, SetupLog, Terms, UsedParts, UsedSetup, UsualParts,
    Worker, YourParts, list_squares,
};
pub(crate) use assembly::{Assembly, Checks, moves_along};
pub(crate) use runtime::prices;
#[cfg(test)]
pub(crate) use runtime::watchdog;
pub use runtime::{
    Budget, Cost, Halt, Objective, PartCounts, PlanError, Reservation, Solution, Statistics, Stop, Tally,
};
pub(crate) use runtime::{Claims, Incumbent, Meter, PartCounter, Salvage, Standing, effort};
