//! `hotspots`: the stones that stand between another stone and a goal that it could otherwise reach.

use super::View;
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &mut View<'_, N>, step: &MacroMove<N>) -> usize {
    view.feature_tables.hotspots.count(step.stones)
}
