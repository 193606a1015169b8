//! What the engine's work costs on the [effort clock](super::effort), in nanoseconds.

use super::effort::Price;

// Spaces.
/// Unpacking a state; each word of it.
pub(crate) const VISIT: Price = Price { once: 100, each: 10 };
/// Finding the moves of a state.
pub(crate) const EXPANSION: usize = 100;
/// Making, checking and packing one successor; each word of it.
pub(crate) const SUCCESSOR: Price = Price { once: 40, each: 10 };
/// An estimate, beside what the heuristic books itself.
pub(crate) const ESTIMATE: usize = 60;
/// The same for a state that is no successor of the last.
pub(crate) const FRESH_ESTIMATE: usize = 200;
/// Finding one move of a plan again; each move that is tried.
pub(crate) const RETRACE: Price = Price { once: 200, each: 30 };

/// Expanding a node of a walk, which makes its moves in place; each child.
pub(crate) const WALK: Price = Price { once: 20, each: 15 };

// Tables.
/// Indexing one stored state again, as a table grows.
pub(crate) const REHASH_STATE: usize = 10;
/// The same for a table of visits.
pub(crate) const REHASH_VISIT: usize = 20;

// Scripts.
/// One operation of the interpreter.
#[cfg(feature = "script")]
pub(crate) const SCRIPT_OPERATION: usize = 60;
/// One call of a heuristic, beside its operations.
#[cfg(feature = "script")]
pub(crate) const SCRIPT_ESTIMATE: usize = 3000;
/// The same for an order.
#[cfg(feature = "script")]
pub(crate) const SCRIPT_ORDER: usize = 500;
