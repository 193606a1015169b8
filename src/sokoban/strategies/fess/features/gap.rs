//! `gap`: the `distance`, plus a price for each region. It lets a search close off a corner for a large gain, and no less.

use super::{View, distance};
use crate::sokoban::model::MacroMove;

/// The pushes that a region counts as. More keeps the floor open, which keeps two hubs from tangling where they are to
/// meet, and puts off pushes that must close it.
pub(in crate::sokoban::strategies::fess) const PUSHES_A_REGION: usize = 8;

/// `None` if there is no matching.
#[inline]
pub(super) fn measure<const N: usize>(view: &mut View<'_, N>, step: &MacroMove<N>) -> Option<usize> {
    Some(distance::measure(view, step)? + PUSHES_A_REGION * usize::from(step.regions))
}
