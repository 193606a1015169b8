//! The orders in which the goals can be filled.
//!
//! Filling goals in the wrong order shuts the others off, which a forward search learns only much later. Going
//! backward it is plain at once, because only the stones that were packed last can be pulled. So every method here
//! starts from a solved position, one of the `endings`, and takes stones off. They differ in how much they check:
//!
//! | Method | A stone comes off if | Gives | For |
//! |---|---|---|---|
//! | `backward_search` | it can be pulled all the way to a start cell | a [`PackingOrder`], with places to park stones | `fess`, `packing-order` |
//! | `layers` | the player can get there for one pull | layers of stones, from any position and in either direction | `fess`, towards a hub |
//! | `goal_depths` | likewise | a depth for each goal, without bitsets or a search | `deliver`, on boards of any size |
//!
//! `clearing` has a backward search of its own, which does another job: it proves a bound on the pushes.
//!
//! The first method takes three steps:
//!
//! 1. `backward_search` pulls stones off the goals. A stone that gets to a start cell is taken off the board, so the
//!    search grows easier as it goes. `rank` steers it.
//! 2. `order` turns those pulls round. The last stone taken off is the first to be packed, and a stone that had to be
//!    pulled aside before another could leave is one that must be parked.
//! 3. The order ignores the stones that are still on their way, so it may be wrong for the level. The `generator`
//!    therefore makes many, with other `params` each time.

mod backward_search;
pub(crate) mod endings;
mod generator;
mod goal_depths;
mod layers;
mod order;
mod params;
mod rank;

pub(crate) use backward_search::PackingTables;
pub(crate) use generator::{OrderGenerator, numbered_order};
pub(crate) use goal_depths::goal_depths;
pub(crate) use layers::Peeled;
pub(crate) use order::PackingOrder;

/// The widest board that has a [`PackingOrder`], in words. Past it a macro move is too large to keep by the thousand.
pub(crate) const WIDEST: usize = 64;
