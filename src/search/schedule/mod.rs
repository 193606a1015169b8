//! Who runs next.
//!
//! The [`Scheduler`] shares effort among any tasks. A [`Portfolio`] uses it to run whole searches on one thread
//! or many. [`ParallelSeeds`] and [`Subsearch`] each wrap searches so that they can be one member.

mod parallel_seeds;
mod portfolio;
mod scheduler;
mod subsearch;
pub(crate) mod threads;

pub(crate) use parallel_seeds::ParallelSeeds;
#[cfg(test)]
pub(crate) use portfolio::LONGEST_TURN;
pub(crate) use portfolio::{Member, Portfolio};
pub(crate) use scheduler::Scheduler;
pub use subsearch::Subsearch;
pub(crate) use threads::{STACK_BYTES, guarded};
