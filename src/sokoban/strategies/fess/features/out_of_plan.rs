//! `out-of-plan`: the stones that further packing would cut off from the goals that are left.

use super::{Feature, Score, View};
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>, score: &Score) -> usize {
    view.order
        .map_or(0, |order| (order.stage(usize::from(score[Feature::Packed])).cut_off & step.stones).count())
}
