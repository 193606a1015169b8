//! `chance`: a number that looks random, and differs from try to try. As the last feature it breaks ties.

use super::{Feature, View};
use crate::sokoban::feature_space::scatter;
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    (scatter(view.state.hash_after(step) ^ view.seed) >> (u64::BITS - Feature::Chance.bits())) as usize
}
