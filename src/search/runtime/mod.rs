//! What all the searches of one level share while they run.
//!
//! They spend one [`Budget`], book their work on the [`effort`] clock, offer their plans to one
//! [`Incumbent`], prove things only through [`Claims`], and count into one set of [`Counters`].

mod amount;
mod budget;
mod claims;
mod cores;
mod cost;
mod draws;
pub mod effort;
mod gap;
mod incumbent;
mod news;
pub(crate) mod prices;
mod salvage;
mod statistics;
mod trace;
#[cfg(test)]
pub(crate) mod watchdog;

pub use amount::Amount;
pub use budget::{Budget, Halt, Reservation, Stop};
pub use claims::Claims;
pub(crate) use cores::{CoreUser, Cores};
pub use cost::{Cost, Objective, PlanError, Tally};
pub(crate) use draws::Draws;
pub use gap::Gap;
pub use incumbent::Incumbent;
pub(crate) use incumbent::{Clock, PlainRules, Standing, Watchers};
pub(crate) use news::Announcement;
pub use news::{RaisedBound, Solution};
pub(crate) use salvage::{IdleTables, Salvage};
pub(crate) use statistics::{Counter, Counters, PartCounter};
pub use statistics::{Meter, PartCounts, Statistics};
pub(crate) use trace::Trace;
pub use trace::{TraceEvent, TraceSink};
