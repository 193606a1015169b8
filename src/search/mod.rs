//! The engine.

mod cost;

pub use cost::{Cost, Objective, PlanError, Tally};
