//! No knowledge at all. It turns A* into uniform-cost search.

use anystar::search::{Admissible, Plugin, Puzzle};

pub(super) fn plugin<P: Puzzle>() -> Plugin<P> {
    Plugin::heuristic("zero", "always 0", Admissible::Always, |_| Ok(|_: &P::State| Some(0)))
        .reversible()
        .symmetric()
}
