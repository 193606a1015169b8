//! Two searches that meet in the middle, where walks count and all stones are alike.
//!
//! A matching says little about walks, so A* would expand most positions. Here each search takes the nodes up to some cost, its
//! *radius*. A plan that they have not found together costs at least the sum of the two. The backward search is written as
//! the forward one's perimeter.

use super::encoding::Draft;
use super::knowledge::Knowledge;
use super::pattern_table::PatternTable;
use super::position_rows;
use super::position_search::{NodeOrder, PositionSearch, SEARCH_MEMORY};
use super::positions::Positions;
use crate::search::storage::{Column, Store};
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::model::Sokoban;

/// Whether every plan ends with the stones in one layout, and each of its moves costs 1.
pub(super) fn suits(puzzle: &Sokoban) -> bool {
    let is_weightless = (0..puzzle.stone_count()).all(|stone| puzzle.push_cost(stone) == 1);
    is_weightless && !puzzle.is_restricted() && !puzzle.has_spare_goals()
}

pub(super) struct Meeting<'a, const N: usize> {
    forward: PositionSearch<'a, N>,
    backward: PositionSearch<'a, N>,
    /// What they prove. It is [`Cost::MAX`] if one of them shows that there is no plan.
    pub(super) bound: Cost,
    /// Whether they have found a plan that costs less than the target.
    pub(super) beats_target: bool,
}

impl<'a, const N: usize> Meeting<'a, N> {
    /// Searches until the `target` is proved, neither search can go on, or it `is_late`.
    pub(super) fn search(
        [forward, backward]: [Positions<'a, N>; 2],
        target: Cost,
        mut knowledge: Option<&mut Knowledge<N>>,
        is_late: &dyn Fn() -> bool,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let start = |positions| {
            PositionSearch::new(positions, NodeOrder::ByG, target, &budget.portion(SEARCH_MEMORY / 2.0))
        };
        let (mut forward, mut backward) = (start(forward)?, start(backward)?);
        backward.take_turn(None)?;
        while forward.bound.saturating_add(backward.bound) < target && !forward.is_over && !is_late() {
            // A radius grows more slowly the larger its search is, so the smaller search goes on.
            if backward.is_over || forward.successors.len() <= backward.successors.len() {
                forward.take_turn(knowledge.as_deref_mut())?;
            } else {
                backward.take_turn(None)?;
            }
        }
        let sum = forward.bound.saturating_add(backward.bound);
        let bound = if sum == Cost::MAX { sum } else { sum.min(target) };
        let mut meeting = Self { beats_target: forward.beats_target, forward, backward, bound };
        meeting.heed_plans(budget)?;
        meeting.beats_target |= meeting.bound < bound;
        Ok(meeting)
    }

    /// Lowers the bound to the cheapest plan on which the searches meet. The target may have come from a heuristic that is
    /// not as admissible as its author says.
    fn heed_plans(&mut self, budget: &Budget) -> Result<(), Halt> {
        let Self { forward, backward, bound, .. } = self;
        // The rows with the same stones form a list. Its head is their note, and each link is 1 more than a row's number.
        let (mut layouts, mut links) =
            (Store::new(N * u64::BITS as usize, 1, budget)?, Column::new(1, budget));
        let (mut position, mut other) = (forward.positions.blank(), forward.positions.blank());
        for row in 0..backward.complete {
            budget.check()?;
            backward.read(backward.expanded[row], &mut other);
            let (layout, _) = layouts.intern(other.on_board::<N>().words())?;
            links.push(std::mem::replace(&mut layouts.notes_mut(layout)[0], row as u32 + 1))?;
        }
        for id in 0..forward.tree.states().len() as u32 {
            budget.check()?;
            forward.read(id, &mut position);
            let stones = position.on_board::<N>();
            let mut link = layouts.find(stones.words()).map_or(0, |layout| layouts.notes(layout)[0]);
            while let Some(row) = (link as usize).checked_sub(1) {
                let (node, terrain) = (backward.expanded[row], &forward.positions.terrain);
                let cost = forward.tree.g(id) + backward.tree.g(node);
                if cost < *bound {
                    backward.read(node, &mut other);
                    terrain.rings(position.player, terrain.floor - stones, |ring, steps| {
                        let meets = ring.contains(other.player);
                        *bound = if meets { (cost + Cost::from(steps)).min(*bound) } else { *bound };
                        !meets
                    });
                }
                link = links[row];
            }
        }
        Ok(())
    }

    /// Adds both searches to a certificate. Dead positions cite the `patterns`, whose knowledge must be that of the search.
    pub(super) fn write(
        self,
        patterns: Option<&mut PatternTable<'_, N>>,
        draft: &mut Draft,
    ) -> Result<(), Halt> {
        if self.bound == Cost::MAX {
            let exhausted = if self.forward.bound == Cost::MAX { self.forward } else { self.backward };
            let patterns = patterns.filter(|_| !exhausted.positions.game.is_backward);
            return position_rows::write_alone(exhausted, patterns, draft);
        }
        let (board, mut section) = (&self.forward.positions.puzzle.board, draft.section());
        section.number(self.forward.positions.game.write(board, draft));
        section.number(1 + self.backward.positions.game.write(board, draft));
        section.signed((self.bound - self.backward.bound.min(self.bound)) as i64);
        position_rows::write(self.backward, self.bound, None, &mut section, draft)?;
        position_rows::write(self.forward, self.bound, patterns, &mut section, draft)?;
        draft.searches.push(section);
        Ok(())
    }
}
