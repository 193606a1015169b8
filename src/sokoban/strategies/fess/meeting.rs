//! The one table of all the searches, forward and backward. A position that both senses reach is a plan.

use super::scene::Name;
use crate::search::storage::{Id, Store};
use crate::search::{Budget, Halt};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::model::{Move, Sokoban, pushes_for};

const PARENT: usize = 0;
/// From and to.
const MOVE: usize = 1;
/// The player's cell in the low half, and flags in the high one.
const MARKS: usize = 2;
const BACKWARD: u32 = 1 << 16;
const DEAD: u32 = 1 << 17;
/// The first of the flags that say which searches have expanded a position.
const EXPANDED: u32 = 1 << 18;
pub(super) const NO_PARENT: Id = Id::MAX;

/// A macro move as it is stored: from, to, and the player afterwards.
pub(super) type Hop = (Cell, Cell, Cell);

/// What the table knows of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum News {
    Fresh,
    /// It is dead, or this search has expanded it.
    Spent,
    /// The other search_direction has reached it.
    Met(Id),
}

pub(super) struct Meeting {
    store: Store,
}

impl Meeting {
    pub(super) fn new(budget: &Budget) -> Result<Self, Halt> {
        Ok(Self { store: Store::new(64, 3, budget)? })
    }

    #[inline]
    pub(super) fn prefetch(&self, name: Name) {
        self.store.prefetch_slot(name);
    }

    #[inline]
    pub(super) fn news(&self, name: Name, search_direction: SearchDirection, seat: u32) -> News {
        self.store.find(&[name], name).map_or(News::Fresh, |id| self.news_of(id, search_direction, seat))
    }

    #[inline]
    fn news_of(&self, id: Id, search_direction: SearchDirection, seat: u32) -> News {
        let marks = self.store.notes(id)[MARKS];
        if (marks & BACKWARD != 0) != (search_direction == SearchDirection::Backward) {
            News::Met(id)
        } else if marks & (DEAD | EXPANDED << seat) == 0 {
            News::Fresh
        } else {
            News::Spent
        }
    }

    /// Files a position, unless it is known, with the hop that led to it.
    #[inline]
    pub(super) fn record(
        &mut self,
        name: Name,
        search_direction: SearchDirection,
        seat: u32,
        parent: Id,
        hop: Hop,
    ) -> Result<(Id, News), Halt> {
        let (id, is_new) = self.store.intern(&[name], name)?;
        if is_new {
            let notes = self.store.notes_mut(id);
            notes[PARENT] = parent;
            notes[MOVE] = u32::from(hop.0) << 16 | u32::from(hop.1);
            notes[MARKS] =
                u32::from(hop.2) | if search_direction == SearchDirection::Backward { BACKWARD } else { 0 };
        }
        Ok((id, self.news_of(id, search_direction, seat)))
    }

    pub(super) fn mark_dead(&mut self, id: Id) {
        self.store.notes_mut(id)[MARKS] |= DEAD;
    }

    /// Sets or clears the flag of the search in `seat`.
    pub(super) fn mark_expanded(&mut self, id: Id, seat: u32, is_expanded: bool) {
        let marks = &mut self.store.notes_mut(id)[MARKS];
        *marks = *marks & !(EXPANDED << seat) | (u32::from(is_expanded) * (EXPANDED << seat));
    }

    /// The hops from a position back to its root, and last the root's own, which holds only the player.
    pub(super) fn trail(&self, id: Id) -> Vec<Hop> {
        let parent = |&id: &Id| Some(self.store.notes(id)[PARENT]).filter(|&parent| parent != NO_PARENT);
        let hop = |notes: &[u32]| ((notes[MOVE] >> 16) as Cell, notes[MOVE] as Cell, notes[MARKS] as Cell);
        std::iter::successors(Some(id), parent).map(|id| hop(self.store.notes(id))).collect()
    }
}

/// The pushes of a forward trail, and then those that undo a backward trail from the same position.
pub(super) fn join<const N: usize>(puzzle: &Sokoban, forward: &[Hop], backward: &[Hop]) -> Option<Vec<Move>> {
    let undone = backward.windows(2).map(|pair| (pair[0].1, pair[0].0, pair[1].2));
    pushes_for::<N>(puzzle, forward.iter().rev().skip(1).copied().chain(undone))
}
