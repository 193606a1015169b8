//! What can be known about a level, or a position, without searching it.
//!
//! [`Distances`] are the pushes of a lone stone, by the [`Sides`] that the player can be on, and an [`Assignment`]
//! matches stones to goals over them. [`WalkingBound`] bounds the walking as well. [`ReducedCosts`] count the pushes that a
//! matching does not foresee, and the [`PatternDatabase`] hold those of small [`SubsetTable`] of stones.

mod assignment;
mod distances;
mod pattern_database;
mod pi_corral;
mod reduced_costs;
mod sides;
mod subsets;
mod symmetry;
mod walking_bound;
mod walled;
mod walled_assignment;

pub(crate) use assignment::Assignment;
pub(crate) use distances::{Distances, FAR};
pub(crate) use pattern_database::PatternDatabase;
pub(crate) use pi_corral::PiCorralFinder;
pub(crate) use reduced_costs::{HOPELESS, ReducedCosts};
pub(crate) use sides::Sides;
pub(crate) use subsets::{SubsetTable, choose, for_each_subset};
pub(crate) use symmetry::{Symmetry, symmetries};
pub(crate) use walking_bound::WalkingBound;
pub(crate) use walled::WalledDistances;
pub(crate) use walled_assignment::walled_assignment;
