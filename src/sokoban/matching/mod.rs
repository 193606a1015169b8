//! Minimum-cost matchings, of stones to goals or of anything else.
//!
//! [`Matching`] is the Hungarian method, repaired row by row. [`GoalPrices`] turns its dual solution into a bound
//! that is a plain sum over the stones.

mod goal_prices;
mod hungarian;
#[cfg(feature = "script")]
mod table;

pub(crate) use goal_prices::GoalPrices;
pub(crate) use hungarian::{BARRED, Matching, PushMatching};
#[cfg(feature = "script")]
pub(crate) use table::cheapest_assignment;
