//! `connectivity`: the number of regions that the stones cut the free floor into.

use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(step: &MacroMove<N>) -> usize {
    usize::from(step.regions)
}
