//! `packed`: the steps of the packing order that remain. Without an order, the stones off their goals.

use super::View;
use crate::sokoban::model::MacroMove;

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    match view.order {
        Some(order) => {
            let now = *view.remaining.get_or_init(|| order.remaining(view.state, &view.state.here));
            if order.ignores(step, now) { now } else { order.remaining(view.state, step) }
        }
        None => (step.stones
            - view.aim.as_deref().unwrap_or(&view.tables.targets).finished(view.state, step, step.stones))
        .count(),
    }
}
