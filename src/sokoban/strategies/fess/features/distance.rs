//! `distance`: the pushes that the cheapest matching of stones to goals needs, past the frozen stones.

use super::View;
use crate::sokoban::model::MacroMove;

/// `None` if there is no matching.
#[inline]
pub(super) fn measure<const N: usize>(view: &mut View<'_, N>, step: &MacroMove<N>) -> Option<usize> {
    match &mut view.aim {
        // A position that cannot reach the aim may yet reach the goals.
        Some(aim) => Some(aim.distance_after(view.state, step).map_or(usize::MAX, |steps| steps as usize)),
        None => view.tables.targets.distance_after(view.state, step).map(|steps| steps as usize),
    }
}
