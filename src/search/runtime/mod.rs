//! What all the searches of one level share while they run.
//!
//! They spend one [`Budget`], book their work on the [`effort`] clock, offer their plans to one
//! [`Incumbent`], prove things only through [`Claims`], and count into one set of [`Counters`].

mod budget;
mod claims;
mod cost;
pub mod effort;
mod incumbent;
pub(crate) mod prices;
mod salvage;
mod statistics;
#[cfg(test)]
pub(crate) mod watchdog;

pub use budget::{Budget, Halt, Reservation, Stop};
pub use claims::Claims;
pub use cost::{Cost, Objective, PlanError, Tally};
pub(crate) use incumbent::{Clock, PlainRules, Standing};
pub use incumbent::{Incumbent, Solution};
pub(crate) use salvage::{IdleTables, Salvage};
pub(crate) use statistics::{Counter, Counters, PartCounter};
pub use statistics::{Meter, PartCounts, Statistics};
