//! The packing order: in which order to fill the goals, and where to park stones on the way.
//!
//! Filling goals in the wrong order shuts the others off, which a forward search learns only much later. Going
//! backward it is plain at once, because only the stones that were packed last can be pulled. So:
//!
//! 1. `backward_search` starts from the solved position and pulls stones off the goals. A stone that gets to a
//!    start cell is taken off the board, so the search grows easier as it goes. `rank` steers it.
//! 2. `order` turns those pulls round. The last stone taken off is the first to be packed, and a stone that had to be
//!    pulled aside before another could leave is one that must be parked.
//! 3. The order ignores the stones that are still on their way, so it may be wrong for the level. The `generator`
//!    therefore makes many, with other `params` each time.
//!
//! Where nearly all stones start on goals, they would leave that search at once. `peeling` makes orders for such levels.

mod backward_search;
mod generator;
mod order;
mod params;
mod peeling;
mod rank;

pub(super) use generator::OrderGenerator;
pub(super) use order::PackingOrder;
pub(super) use peeling::peeling_order;
