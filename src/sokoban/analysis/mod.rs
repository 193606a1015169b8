//! What can be known about a level, or a position, without searching it.
//!
//! [`Distances`] are the pushes of a lone stone, by the [`Sides`] that the player can be on, and an [`Assignment`]
//! matches stones to goals over them. A [`WalkingBound`] counts the player's walking too, and [`Potentials`] turn
//! several of those into a plain sum over the stones. A [`SequencingBound`] counts the walks between pushes.
//! [`ReducedCosts`] count the pushes that a matching does not foresee. A [`SubsetTable`] solves every small set of
//! stones, and the [`PatternDatabase`] keeps what that shows.

mod assignment;
mod distances;
mod hotspots;
mod pattern_database;
mod pi_corral;
mod potentials;
mod reduced_costs;
mod rooms;
mod sequencing;
mod sides;
mod subsets;
mod symmetry;
mod walking_bound;
mod walled;
mod walled_assignment;

pub use assignment::Assignment;
pub(crate) use distances::{Distances, FAR};
pub(crate) use hotspots::Hotspots;
pub(crate) use pattern_database::PatternDatabase;
pub(crate) use pi_corral::PiCorralFinder;
pub(crate) use potentials::{Potentials, Term};
pub(crate) use reduced_costs::{HOPELESS, MoveCosts, ReducedCosts};
pub(crate) use rooms::Rooms;
pub(crate) use sequencing::{MOVE, Programme, SequencingBound};
pub(crate) use sides::Sides;
pub(crate) use subsets::{SubsetTable, choose, for_each_subset};
pub(crate) use symmetry::{Symmetry, identity, symmetries};
pub(crate) use walking_bound::WalkingBound;
pub(crate) use walled::WalledDistances;
pub use walled_assignment::frozen_matching;
