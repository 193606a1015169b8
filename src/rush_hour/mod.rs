//! Rush Hour: slide cars along their lanes until the red one touches the right edge.
//!
//! A [`Level`] is what a file describes, and [`RushHour`] is that level ready for a search. Beside the
//! generic strategies it has `flood`, a breadth-first search that knows which slides commute, and two for
//! large boards: `relax` takes cars off to prove bounds, and `shorten` finds plans by local search.

mod auto;
mod board;
mod flood;
mod level;
mod puzzle;
mod relax;
mod shorten;

use board::Board;
pub use board::{Move, Position};
pub(crate) use board::{RED, Track};
pub(crate) use level::split_move;
pub use level::{Car, Level};
pub use puzzle::RushHour;

use crate::search::Plugin;

pub(crate) fn plugins() -> Vec<Plugin<RushHour>> {
    vec![flood::plugin(), relax::plugin(), shorten::plugin(), auto::plugin()]
}
