//! The second open list, ordered by the `guide` alone. It takes turns with the first, as in LAMA (Richter and
//! Westphal, 2010).
//!
//! Every node waits in the first list too, until it is expanded. So that list alone gives the bound, whatever the
//! guide does, and the guide is free to skip nodes.

use super::ranking::{Formula, Ranking};
use crate::search::api::{Run, Space, TieBreak};
use crate::search::runtime::{Cost, Halt};
use crate::search::storage::{Entry, Id, Novelty, OpenList};

pub(super) struct GuideList {
    /// An entry's h is the guide's estimate. Its g is the heuristic's, which breaks ties.
    open: OpenList,
    ranking: Ranking,
    novelty: Option<Novelty>,
    pub(super) has_turn: bool,
}

impl GuideList {
    pub(super) fn new(run: &Run, tie_break: TieBreak) -> Self {
        Self {
            open: OpenList::new(tie_break, run.seed, &run.budget),
            ranking: Ranking::new(Formula::H),
            novelty: Novelty::for_tie_break(tie_break, &run.budget),
            has_turn: false,
        }
    }

    /// Files a successor of the last expansion, which is the node `id` with the heuristic's estimate `h`.
    pub(super) fn push(
        &mut self,
        space: &mut dyn Space,
        successor: usize,
        id: Id,
        h: Cost,
    ) -> Result<(), Halt> {
        let Some(estimate) = space.guide_successor(successor) else { return Ok(()) };
        let is_novel = self.novelty.as_mut().is_none_or(|novelty| novelty.record(space, successor, estimate));
        self.open.push_by_novelty(Entry { id, g: h, h: estimate }, is_novel, &mut self.ranking)
    }

    /// The next node with the heuristic's estimate, if it is this list's turn and it has any.
    pub(super) fn pop(&mut self) -> Option<(Id, Cost)> {
        self.has_turn.then(|| self.open.pop())?.map(|entry| (entry.id, entry.g))
    }
}
