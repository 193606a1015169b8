//! The matching again, with frozen stones as walls. It catches goals that were filled in the wrong order.

use crate::search::{DeadlockCheck, Heuristic, Plugin};
use crate::sokoban::analysis::frozen_matching;
use crate::sokoban::model::{Position, Sokoban};

struct FrozenMatching(Box<dyn Heuristic<Sokoban>>);

impl DeadlockCheck<Sokoban> for FrozenMatching {
    fn is_dead(&mut self, position: &Position) -> bool {
        self.0.estimate(position).is_none()
    }

    fn is_costly(&self) -> bool {
        true
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the stones cannot each reach a goal of their own past the frozen ones";
    Plugin::<Sokoban>::deadlock("frozen-matching", summary, |context| {
        frozen_matching(context).map(FrozenMatching)
    })
}
