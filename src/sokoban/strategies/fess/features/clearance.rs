//! `clearance`: how much the stones crowd the goals. A stone whose turn has not come is best kept away.

use super::{Feature, View};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    let walk = |cell: Cell| usize::from(view.level.clearance[usize::from(cell)]);
    let before = *view.clearance.get_or_init(|| view.state.here.stones.into_iter().map(walk).sum());
    let walks = before + walk(step.to) - walk(step.from);
    (1_usize << Feature::Clearance.bits()).saturating_sub(1 + walks)
}
