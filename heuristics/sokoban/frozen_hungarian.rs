//! The matching on lone-stone pushes, with frozen stones as walls. It counts no walking.

use crate::search::{Admissible, Plugin};
use crate::sokoban::Sokoban;
use crate::sokoban::analysis::walled_assignment;

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary =
        "for `pushes`: the cheapest matching by the pushes of a lone stone, with frozen stones as walls";
    Plugin::<Sokoban>::heuristic("frozen-hungarian", summary, Admissible::Always, walled_assignment)
}
