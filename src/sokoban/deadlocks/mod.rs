//! Checks for positions that can no longer be solved, a file for each.

mod blocks;
mod corners;
pub(crate) mod corral;
mod counts;
mod dead_squares;
pub(crate) mod dead_subsets;
mod freeze;
mod frozen_matching;
mod matching;
mod patterns;

pub(crate) use counts::InlineCounts;

use crate::search::{DeadlockCheck, Plugin};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Move, Position, Sokoban};

pub(super) fn plugins() -> Vec<Plugin<Sokoban>> {
    vec![
        corners::plugin(),
        dead_squares::plugin(),
        blocks::plugin(),
        freeze::plugin(),
        dead_subsets::plugin(),
        matching::plugin(),
        frozen_matching::plugin().inlined(),
        corral::plugin().inlined(),
        patterns::plugin().inlined(),
    ]
}

/// A check that looks at one stone and its surroundings, and so after a push only at the stone pushed.
struct AroundStone<F>(F);

impl<F: FnMut(&Position, Cell) -> bool + Send> DeadlockCheck<Sokoban> for AroundStone<F> {
    fn is_dead(&mut self, position: &Position) -> bool {
        position.cells().iter().any(|&cell| (self.0)(position, cell))
    }

    #[inline]
    fn is_dead_after(&mut self, position: &Position, step: Move) -> bool {
        step.is_push() && (self.0)(position, step.to)
    }
}
