//! The engine. It knows no puzzle, file or terminal.
//!
//! A [`Puzzle`] gives states and moves. [`Plugin`]s add a [`Heuristic`], [`DeadlockCheck`]s and
//! [`PruningRule`]s, each with a declared guarantee, and a [`Setup`] chooses among them by name.
//! The chosen parts become a *space* of packed states, which is all that a generic strategy sees.
//! Strategies spend one [`Budget`], offer their plans to one incumbent, and pass their evidence
//! through the claims, the one place that decides what has been proved.
//!
//! To write a strategy, start at [`Search`] and [`Space`], and register it as a [`Strategy`].

// Each folder imports only from those before it: runtime, api, storage, assembly, schedule, strategies.
mod api;
mod assembly;
mod runtime;
pub(crate) mod schedule;
pub mod storage;
pub(crate) mod strategies;

pub use api::{
    About, Admissible, Aim, Bounds, Choice, Context, CycleChecking, DeadlockCheck, Diagnose, Diagnosis,
    Estimate, Expansion, FindStatus, Finder, FinderRole, GoalTest, Guarantee, Heuristic, Keeps, Kind, Limits,
    Needs, Opt, OptKind, Options, Order, PathNode, Plugin, Progress, PruningRule, Puzzle, Run, Search,
    SearchOptions, Setup, Sibling, Space, StartFinder, Strategy, Stride, Successors, TieBreak, Value, Walk,
};
pub(crate) use api::{
    Cases, Describe, Observer, SetupLog, Terms, UsedParts, UsedSetup, UsualParts, Worker, YourParts,
    list_squares,
};
pub use api::{Share, Shares};
pub(crate) use assembly::{Assembly, Checks, moves_along};
#[cfg(test)]
pub(crate) use runtime::watchdog;
pub use runtime::{
    Amount, Budget, Claims, Cost, Gap, Halt, Incumbent, Meter, Objective, PartCounts, PlanError, RaisedBound,
    Reservation, Solution, Statistics, Stop, Tally, TraceEvent, TraceSink, effort,
};
pub(crate) use runtime::{
    Announcement, Clock, CoreUser, Cores, Draws, PartCounter, Salvage, Standing, Trace, Watchers, prices,
};
pub use schedule::Subsearch;
pub use schedule::threads::at_thread_end;
