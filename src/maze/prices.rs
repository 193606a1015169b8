//! What the mazes' work costs on the [effort clock](crate::search::effort), in nanoseconds.

use crate::search::effort::Price;

// The model and the heuristics.
/// A flood first clears its table of distances.
pub(crate) const CELLS_CLEARED_A_NANOSECOND: usize = 16;
/// One cell of a flood.
pub(crate) const FLOOD_CELL: usize = 12;
/// Prim's algorithm; each pair of nodes.
pub(crate) const SPANNING_TREE: Price = Price { once: 30, each: 1 };
/// A step of the penalties; each dot.
pub(crate) const ASCENT_ROUND: Price = Price { once: 50, each: 10 };

// `sweep`.
/// Merging corridors and dead ends, for one cell.
pub(crate) const SCHEDULE_CELL: usize = 500;
/// Beginning a greedy order of the regions, for one cell.
pub(crate) const ORDER_CELL: usize = 2;
/// Choosing the next region of that order.
pub(crate) const ORDER_REGION: usize = 400;
/// Beginning a join.
pub(crate) const JOIN: usize = 500;
/// Joining two patterns.
pub(crate) const JOIN_PAIR: usize = 70;

// `tour`.
/// Reversing part of the ring; each stop.
pub(crate) const REVERSAL: Price = Price { once: 20, each: 1 };
/// One exchange of a Lin-Kernighan chain.
pub(crate) const CHAIN_STEP: usize = 60;
/// Looking for an Or-opt move.
pub(crate) const OR_OPT: usize = 40;
/// A kick.
pub(crate) const KICK: usize = 100;
/// Writing and replaying one move of a plan.
pub(crate) const PLAN_MOVE: usize = 200;
/// A round of the Held-Karp bound, for one cell.
pub(crate) const BOUND_CELL: usize = 120;
