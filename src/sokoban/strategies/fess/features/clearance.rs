//! `clearance`: how much the stones crowd the goals. A stone whose turn has not come is best kept away.

use super::{Feature, View};
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    let walks: usize = step
        .stones
        .into_iter()
        .map(|cell| usize::from(view.feature_tables.clearance[usize::from(cell)]))
        .sum();
    (1_usize << Feature::Clearance.bits()).saturating_sub(1 + walks)
}
