//! `buried`: the stones on goals that are empty at the start. A backward search must get each of them off.

use super::View;
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    (step.stones & view.level.empty_at_start).count()
}
