//! `excess`: the pushes of a move that bring the matching no nearer to zero. It belongs to the move, not the position.

use super::{Feature, Score, View, distance};
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &mut View<'_, N>, step: &MacroMove<N>, score: &Score) -> usize {
    let before = distance::measure(view, &view.state.here).unwrap_or(0);
    (usize::from(step.length) + usize::from(score[Feature::Distance])).saturating_sub(before)
}
