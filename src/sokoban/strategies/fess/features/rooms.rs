//! `rooms`: the links between rooms that a stone stands in.

use super::View;
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    usize::from(view.level.rooms.blocked_links(step.stones))
}
