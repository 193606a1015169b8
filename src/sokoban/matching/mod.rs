//! Minimum-cost matchings, of stones to goals or of anything else.
//!
//! [`Matching`] is the Hungarian method, which can repair its solution when a row changes. A [`KeyedMatching`] finds out
//! which rows have changed between two positions, for every search that matches stones. [`GoalPrices`] turns the dual
//! solution into a bound that is a plain sum over the stones.
//!
//! Only `deliver` has a matching of its own, a sparse one: its boards are too large for a cost for each stone and goal.

mod goal_prices;
mod hungarian;
mod keyed;
#[cfg(feature = "script")]
mod table;

pub(crate) use goal_prices::GoalPrices;
pub(crate) use hungarian::{BARRED, Matching, PushMatching};
pub(crate) use keyed::{KeyedMatching, KeyedPushMatching};
#[cfg(feature = "script")]
pub(crate) use table::cheapest_assignment;
