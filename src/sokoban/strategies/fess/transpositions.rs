//! The one table of a thread's searches, forward and backward. A position that both directions reach is a plan.

use crate::search::storage::{self, Id, Store};
use crate::search::{Budget, Halt};
use crate::sokoban::bitboard::{Cell, SearchDirection};
use crate::sokoban::feature_space::{ExpandedState, NO_PARENT, ZobristHash};
use crate::sokoban::model::{Hop, Move, Sokoban, pushes_for};

// The notes of a position.
const PARENT: usize = 0;
/// The stone of the hop that led here: its `from` in the high half, and its `to` in the low one.
const STONE: usize = 1;
/// The player's cell in the lowest bits, and the flags below above it.
const MARKS: usize = 2;
const NOTES: usize = 3;

/// Enough for any cell of a board that `fess` takes.
const PLAYER_BITS: u32 = (super::WIDEST * 64).ilog2();
/// It was first reached going backward.
const BACKWARD: u32 = 1 << PLAYER_BITS;
const DEAD: u32 = BACKWARD << 1;
/// The first member has expanded it. The flags of the other members follow.
const EXPANDED: u32 = DEAD << 1;
/// There are flags for so many members. The table of searches is held to that when it is compiled.
pub(super) const MOST_MEMBERS: usize = (u32::BITS - EXPANDED.ilog2()) as usize;

/// Who asks the table.
#[derive(Clone, Copy, Debug)]
pub(super) struct SearchId {
    pub(super) member: u32,
    pub(super) search_direction: SearchDirection,
}

/// What a position is to the search that asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lookup {
    Open,
    /// It is dead, or this search has expanded it.
    Closed,
    /// The other direction has reached it.
    Met(Id),
}

/// The hops from one position back to the root of each direction. The last of each is the root's own.
pub(super) struct MetPaths {
    forward: Vec<Hop>,
    /// Empty if the position is solved.
    backward: Vec<Hop>,
}

impl MetPaths {
    /// The `own` hops are those of `search_direction`.
    pub(super) fn new(search_direction: SearchDirection, own: Vec<Hop>, other: Vec<Hop>) -> Self {
        match search_direction {
            SearchDirection::Forward => Self { forward: own, backward: other },
            SearchDirection::Backward => Self { forward: other, backward: own },
        }
    }

    /// The pushes of the forward path, and then those that undo the backward one.
    pub(super) fn pushes<const N: usize>(&self, puzzle: &Sokoban) -> Option<Vec<Move>> {
        let undo = |pair: &[Hop]| Hop { from: pair[0].to, to: pair[0].from, player: pair[1].player };
        let forward = self.forward.iter().rev().skip(1).copied();
        pushes_for::<N>(puzzle, forward.chain(self.backward.windows(2).map(undo)))
    }
}

pub(super) struct TranspositionTable {
    store: Store,
}

impl TranspositionTable {
    pub(super) fn new(budget: &Budget) -> Result<Self, Halt> {
        Ok(Self { store: Store::new(ZobristHash::BITS as usize, NOTES, budget)? })
    }

    #[inline]
    pub(super) fn prefetch(&self, hash: ZobristHash) {
        self.store.prefetch_slot(storage::hash(&[hash]));
    }

    #[inline]
    pub(super) fn look_up(&self, hash: ZobristHash, search: SearchId) -> Lookup {
        self.store.find(&[hash]).map_or(Lookup::Open, |id| self.status(id, search))
    }

    #[inline]
    fn status(&self, id: Id, search: SearchId) -> Lookup {
        let marks = self.store.notes(id)[MARKS];
        if (marks & BACKWARD != 0) != (search.search_direction == SearchDirection::Backward) {
            Lookup::Met(id)
        } else if marks & (DEAD | EXPANDED << search.member) == 0 {
            Lookup::Open
        } else {
            Lookup::Closed
        }
    }

    /// Files a position, unless it is known, with the hop that led to it.
    #[inline]
    pub(super) fn record(
        &mut self,
        hash: ZobristHash,
        search: SearchId,
        parent: Id,
        hop: Hop,
    ) -> Result<(Id, Lookup), Halt> {
        let (id, is_new) = self.store.intern(&[hash])?;
        if is_new {
            let is_backward = search.search_direction == SearchDirection::Backward;
            let notes = self.store.notes_mut(id);
            notes[PARENT] = parent;
            notes[STONE] = u32::from(hop.from) << Cell::BITS | u32::from(hop.to);
            notes[MARKS] = u32::from(hop.player) | if is_backward { BACKWARD } else { 0 };
        }
        Ok((id, self.status(id, search)))
    }

    pub(super) fn record_start<const N: usize>(&mut self, start: &ExpandedState<N>) -> Result<(), Halt> {
        let search = SearchId { member: 0, search_direction: SearchDirection::Forward };
        self.record(start.hash(), search, NO_PARENT, Hop::none(start.here.player)).map(drop)
    }

    pub(super) fn mark_dead(&mut self, id: Id) {
        self.store.notes_mut(id)[MARKS] |= DEAD;
    }

    pub(super) fn mark_expanded(&mut self, id: Id, search: SearchId, is_expanded: bool) {
        let (marks, flag) = (&mut self.store.notes_mut(id)[MARKS], EXPANDED << search.member);
        *marks = if is_expanded { *marks | flag } else { *marks & !flag };
    }

    /// The paths to a position that `search` reached by `hop` from `parent`, and the other direction as `other`.
    pub(super) fn paths(&self, search: SearchId, parent: Id, hop: Hop, other: Option<Id>) -> MetPaths {
        let own = std::iter::once(hop).chain(self.hops_to_root(parent)).collect();
        MetPaths::new(search.search_direction, own, self.hops_to_root(other.unwrap_or(NO_PARENT)).collect())
    }

    pub(super) fn hops_to_root(&self, id: Id) -> impl Iterator<Item = Hop> {
        self.path(id).map(|(_, hop)| hop)
    }

    /// A position and those before it, back to a root, each with the hop that led to it.
    pub(super) fn path(&self, id: Id) -> impl Iterator<Item = (Id, Hop)> {
        let known = |id: Id| (id != NO_PARENT).then_some(id);
        std::iter::successors(known(id), move |&child| known(self.store.notes(child)[PARENT])).map(|id| {
            let notes = self.store.notes(id);
            let (from, to) = ((notes[STONE] >> Cell::BITS) as Cell, notes[STONE] as Cell);
            (id, Hop { from, to, player: (notes[MARKS] % BACKWARD) as Cell })
        })
    }

    /// The number of positions. Their ids count up from 0.
    pub(super) fn len(&self) -> usize {
        self.store.len()
    }

    /// The hash of a position, and the direction that has reached it.
    #[inline]
    pub(super) fn entry(&self, id: Id) -> (ZobristHash, SearchDirection) {
        let mut hash = [0];
        self.store.read(id, &mut hash);
        let is_backward = self.store.notes(id)[MARKS] & BACKWARD != 0;
        (hash[0], if is_backward { SearchDirection::Backward } else { SearchDirection::Forward })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_are_still_known_after_the_table_has_grown() {
        let mut table = TranspositionTable::new(&Budget::new(1 << 30, None)).unwrap();
        let forward = SearchId { member: 0, search_direction: SearchDirection::Forward };
        let backward = SearchId { member: 1, search_direction: SearchDirection::Backward };
        let mut random = fastrand::Rng::with_seed(1);
        let hashes: Vec<ZobristHash> = (0..100_000).map(|_| random.u64(..)).collect();
        for &hash in &hashes {
            table.record(hash, forward, NO_PARENT, Hop::none(1)).unwrap();
        }
        for (id, &hash) in (0..).zip(&hashes) {
            assert_eq!(table.look_up(hash, backward), Lookup::Met(id));
        }
    }
}
