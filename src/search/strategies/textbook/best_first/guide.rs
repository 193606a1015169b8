//! The second open list, ordered by the `guide` alone. It takes turns with the first, as in LAMA (Richter and
//! Westphal, 2010).
//!
//! Every node waits in the first list too, until it is expanded. So that list alone gives the bound, whatever the
//! guide does, and the guide is free to skip nodes.
//!
//! A guide is there to find plans. Once there is one, most of the time goes to the first list, and only the guide's
//! nodes get macro moves: they are chains of single leaps, so a proof gains nothing by them and pays many times over.

use anystar::search::effort::Effort;
use anystar::search::storage::{Entry, Id, Novelty, OpenList};
use anystar::search::{Cost, Halt, Run, Space, TieBreak};

use super::ranking::{Formula, Ranking};

/// Once there is a plan, the first list gets so many times the guide's effort. More proves small levels sooner, and
/// improves the plans of large ones later.
const FIRST_LIST_SHARE: Effort = 4;

pub(super) struct GuideList {
    /// An entry's h is the guide's estimate. Its g is the heuristic's, which breaks ties.
    open: OpenList,
    ranking: Ranking,
    novelty: Option<Novelty>,
    pub(super) has_turn: bool,
    /// The effort that the first list gets before the guide has its next turn.
    debt: Effort,
}

impl GuideList {
    pub(super) fn new(run: &Run, tie_break: TieBreak) -> Self {
        Self {
            open: OpenList::new(tie_break, run.seed, &run.budget),
            ranking: Ranking::new(Formula::H, None),
            novelty: Novelty::for_tie_break(tie_break, &run.budget),
            has_turn: false,
            debt: 0,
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

    /// Books a step of either list that was made after the first plan.
    pub(super) fn charge(&mut self, spent: Effort, was_guided: bool) {
        self.debt =
            if was_guided { self.debt + FIRST_LIST_SHARE * spent } else { self.debt.saturating_sub(spent) };
    }

    pub(super) fn is_due(&self) -> bool {
        self.has_turn && self.debt == 0
    }

    /// The next node with the heuristic's estimate, if it is this list's turn and it has any.
    pub(super) fn pop(&mut self) -> Option<(Id, Cost)> {
        self.is_due().then(|| self.open.pop())?.map(|entry| (entry.id, entry.g))
    }
}
