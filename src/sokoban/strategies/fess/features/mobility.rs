//! `untouched` and `hemmed`: two counts of the stones that cannot be moved now.

use super::View;
use crate::sokoban::model::MacroMove;

/// The stones that the player cannot get next to.
#[inline]
pub(super) fn untouched<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    (step.stones - view.tables.terrain.beside(step.reach)).count()
}

/// The stones that could not be moved even if the player could be anywhere.
#[inline]
pub(super) fn hemmed<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    let (terrain, stones) = (&view.tables.terrain, step.stones);
    (stones - terrain.movable_at_all(stones, terrain.floor - stones)).count()
}
