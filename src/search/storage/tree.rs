//! The search tree: for each stored state, its parent and the cost of the best path to it.

use super::{Column, Id, Store, hash};
use crate::search::api::CycleChecking;
use crate::search::runtime::{Budget, Cost, Halt};

const PARENT: usize = 0;
/// The low bits of g, under the closed flag.
const LOW_G: usize = 1;
const CLOSED: u32 = 1 << 31;

pub(crate) struct Tree {
    pub(crate) states: Store,
    cycle_checking: CycleChecking,
    /// The bits of g above the low 31. It stays empty unless weights are huge.
    high_g: Column<u64>,
}

impl Tree {
    /// The parent of the start.
    pub(crate) const NO_PARENT: Id = Id::MAX;

    pub(crate) fn new(bits: usize, cycle_checking: CycleChecking, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self { states: Store::new(bits, 2, budget)?, cycle_checking, high_g: Column::new(1, budget) })
    }

    /// A tree that knows every state again, with `start` as node 0.
    pub(crate) fn rooted(bits: usize, start: &[u64], budget: &Budget) -> Result<Self, Halt> {
        let mut tree = Self::new(bits, CycleChecking::Full, budget)?;
        tree.states.intern(start, hash(start))?;
        tree.link(0, Self::NO_PARENT, 0)?;
        Ok(tree)
    }

    /// The node for a successor of `parent`, and whether it is new; `None` if it closes a cycle.
    #[inline]
    pub(crate) fn reach(&mut self, state: &[u64], hash: u64, parent: Id) -> Result<Option<(Id, bool)>, Halt> {
        match self.cycle_checking {
            CycleChecking::Full => self.states.intern(state, hash).map(Some),
            CycleChecking::Path if self.ancestry(parent).any(|id| self.states.holds(id, state)) => Ok(None),
            CycleChecking::Path | CycleChecking::None => Ok(Some((self.states.append(state)?, true))),
        }
    }

    /// Records a path to `id`, and opens it.
    #[inline]
    pub(crate) fn link(&mut self, id: Id, parent: Id, g: Cost) -> Result<(), Halt> {
        let notes = self.states.notes_mut(id);
        (notes[PARENT], notes[LOW_G]) = (parent, g as u32 & !CLOSED);
        if g >> 31 != 0 || (id as usize) < self.high_g.len() {
            while self.high_g.len() <= id as usize {
                self.high_g.push(0)?;
            }
            self.high_g[id as usize] = g >> 31;
        }
        Ok(())
    }

    /// The cost of the recorded path. A node that was never linked has 0, so no path improves on it.
    #[inline]
    pub(crate) fn g(&self, id: Id) -> Cost {
        let high = if (id as usize) < self.high_g.len() { self.high_g[id as usize] } else { 0 };
        high << 31 | Cost::from(self.states.notes(id)[LOW_G] & !CLOSED)
    }

    #[inline]
    pub(crate) fn parent(&self, id: Id) -> Id {
        self.states.notes(id)[PARENT]
    }

    #[inline]
    pub(crate) fn close(&mut self, id: Id) {
        self.states.notes_mut(id)[LOW_G] |= CLOSED;
    }

    #[inline]
    pub(crate) fn is_closed(&self, id: Id) -> bool {
        self.states.notes(id)[LOW_G] & CLOSED != 0
    }

    fn ancestry(&self, id: Id) -> impl Iterator<Item = Id> {
        let present = |id: Id| Some(id).filter(|&id| id != Self::NO_PARENT);
        std::iter::successors(present(id), move |&id| present(self.parent(id)))
    }

    pub(crate) fn state(&self, id: Id) -> Vec<u64> {
        let mut state = vec![0; self.states.words()];
        self.states.read(id, &mut state);
        state
    }

    /// The states from the start to `id`.
    pub(crate) fn path(&self, id: Id) -> Vec<Vec<u64>> {
        let mut path: Vec<_> = self.ancestry(id).map(|id| self.state(id)).collect();
        path.reverse();
        path
    }
}
