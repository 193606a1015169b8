//! What all the searches of one level share while they run.
//!
//! They spend one [`Budget`], book their work on the [`effort`] clock, offer their plans to one
//! [`Incumbent`], prove things only through [`Claims`], and count into one set of [`Counters`].

mod budget;
mod claims;
mod cost;
pub(crate) mod effort;
mod incumbent;
pub(crate) mod prices;
mod salvage;
mod statistics;
#[cfg(test)]
pub(crate) mod watchdog;

pub use budget::{Budget, Halt, Reservation, Stop};
pub(crate) use claims::Claims;
pub use cost::{Cost, Objective, PlanError, Tally};
pub use incumbent::Solution;
pub(crate) use incumbent::{Incumbent, PlainRules, Standing};
pub(crate) use salvage::{IdleTables, Salvage};
pub(crate) use statistics::{Counters, Meter, PartCounter};
pub use statistics::{PartCounts, Statistics};
