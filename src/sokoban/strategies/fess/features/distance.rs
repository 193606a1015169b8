//! `distance`: the pushes that the cheapest matching of stones to goals needs, past the frozen stones.

use super::View;
use crate::sokoban::model::MacroMove;

/// `None` if there is no matching.
#[inline]
pub(super) fn measure<const N: usize>(view: &mut View<'_, N>, step: &MacroMove<N>) -> Option<usize> {
    let targets = view.aim.as_deref_mut().unwrap_or(&mut view.tables.targets);
    targets.distance_after(view.state, step).map(|steps| steps as usize)
}
