//! Rush Hour: slide cars along their lanes until the red one touches the right edge.
//!
//! A [`Level`] is what a file describes, and [`RushHour`] is that level ready for a search. Beside the
//! generic strategies it has `flood`, a breadth-first search that knows which slides commute, and two for
//! large boards: `relax` takes cars off to prove bounds, and `shorten` finds plans by local search.
//!
//! To write a heuristic, start at the [`toolkit`].

mod model;
mod prices;
mod registration;
mod strategies;
pub mod toolkit;

pub use model::{Car, Level, Move, Position, RushHour};
pub(crate) use model::{EXIT_MARK, RED, split_move};
