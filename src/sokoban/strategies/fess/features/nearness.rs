//! `nearness`: how near the stones still are, by the matching, to the end that the search came from.

use super::{Feature, View};
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &mut View<'_, N>, step: &MacroMove<N>) -> usize {
    let distance = view.origin.as_mut().and_then(|origin| origin.distance_after(view.state, step));
    (1_usize << Feature::Nearness.bits()).saturating_sub(1 + distance.unwrap_or(0) as usize)
}
