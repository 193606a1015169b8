//! `unfilled`: the targets that lack a stone, where one counts as filled only once all deeper layers of targets are.

use super::View;
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    let complete = view.layers.partition_point(|layer| layer.is_within(step.stones));
    view.layers
        .get(complete)
        .map_or(0, |&layer| view.tables.puzzle.stone_count() - (layer & step.stones).count())
}
