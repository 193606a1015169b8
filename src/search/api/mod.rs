//! What the author of a puzzle or a plugin sees.
//!
//! A [`Puzzle`] gives states and moves, and the traits in `parts` give knowledge about them. A [`Plugin`] names
//! one part, declares its options and its [`Guarantee`], and builds it from a [`Context`]. A [`Setup`] chooses
//! plugins. A strategy is a [`Search`]: it is given a [`Run`], and a generic one searches a [`Space`].

mod context;
mod guarantee;
mod options;
mod parts;
mod plugin;
mod puzzle;
mod run;
mod setup;
mod space;

pub use context::Context;
pub(crate) use context::Factory;
pub use guarantee::{Admissible, Guarantee, Keeps};
pub use options::{Opt, OptKind, Options, Value};
pub use parts::{DeadlockCheck, Heuristic, PruningRule};
pub(super) use plugin::Builder;
pub use plugin::{About, Kind, Plugin};
pub use puzzle::{Puzzle, Stride};
pub(crate) use run::{Model, Needs, Order, Progress, Run, Search};
pub use setup::{Bounds, Choice, CycleChecking, Estimate, GoalTest, Limits, SearchOptions, Setup, TieBreak};
pub(crate) use space::{Edge, Space, Successors};
