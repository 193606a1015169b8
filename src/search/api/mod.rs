//! What the author of a puzzle or a plugin sees.
//!
//! A [`Puzzle`] gives states and moves, and the traits in `parts` give knowledge about them. A [`Plugin`] names
//! one part, declares its options and its [`Guarantee`], and builds it from a [`Context`]. A [`Setup`] chooses
//! plugins. A strategy is a [`Search`]: it is given a [`Run`], and a generic one searches a [`Space`].

mod context;
mod contour;
mod counted;
mod diagnosis;
mod guarantee;
mod limits;
mod observer;
mod options;
mod parts;
mod plugin;
mod puzzle;
mod run;
mod setup;
mod setup_log;
mod shares;
mod space;
mod strategy;
mod terms;
mod walk;

pub(crate) use context::Factory;
pub use context::{Aim, Context};
pub(super) use contour::{Contour, Made, Walked};
pub(crate) use diagnosis::list_squares;
pub use diagnosis::{Diagnose, Diagnosis};
pub use guarantee::{Admissible, Guarantee, Keeps};
pub use limits::Limits;
pub use observer::Expansion;
pub(crate) use observer::{Describe, Observer};
pub use options::{Opt, OptKind, Options, Value};
pub use parts::{DeadlockCheck, Heuristic, PruningRule};
pub(super) use plugin::Builder;
pub(crate) use plugin::UsualParts;
pub use plugin::{About, Kind, Plugin};
pub use puzzle::{Puzzle, Sibling, Stride};
pub(crate) use run::{Model, Worker};
pub use run::{Needs, Order, Run};
pub(crate) use setup::Added;
pub use setup::{Bounds, Choice, CycleChecking, Estimate, GoalTest, SearchOptions, Setup, TieBreak};
pub(crate) use setup_log::{SetupLog, UsedParts, UsedSetup};
pub use shares::{Share, Shares};
pub(crate) use space::{Edge, Sealed};
pub use space::{Space, Successors};
pub use strategy::{FindStatus, Finder, FinderRole, Progress, Search, StartFinder, Strategy};
pub(crate) use terms::{Cases, Terms, YourParts};
pub use walk::{PathNode, Walk};
