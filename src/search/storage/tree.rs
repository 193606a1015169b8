//! The search tree: for each stored state, its parent and the cost of the best path to it.

use super::{Column, Id, Store, hash};
use crate::search::api::{CycleChecking, Run, Space, Successors};
use crate::search::runtime::{Budget, Cost, Counter, Halt};

const PARENT: usize = 0;
/// The low bits of g, under the closed flag.
const LOW_G: usize = 1;
const CLOSED: u32 = 1 << 31;

/// The nodes of a search: for each, its state, its parent, the cost g of the path to it, and whether it is closed.
///
/// A method that is given an [`Id`] panics if the tree has no such node.
pub struct Tree {
    pub(crate) states: Store,
    cycle_checking: CycleChecking,
    /// The bits of g above the low 31. It stays empty unless weights are huge.
    high_g: Column<u64>,
    /// For the statistics, unless its user counts for itself.
    stored: Option<Counter>,
}

/// The indices of some successors, lowest first.
#[derive(Clone, Debug)]
pub struct Sifted {
    next: usize,
    end: usize,
    /// A bit for each from `next` on that is left out.
    skipped: u64,
}

impl Sifted {
    /// All of them.
    #[inline]
    pub fn all(successors: &Successors) -> Self {
        Self { next: 0, end: successors.len(), skipped: 0 }
    }
}

impl Iterator for Sifted {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let passed = self.skipped.trailing_ones();
        let index = self.next + passed as usize;
        (self.next, self.skipped) = (index + 1, self.skipped.unbounded_shr(passed + 1));
        (index < self.end).then_some(index)
    }
}

impl Tree {
    /// The first node.
    pub const ROOT: Id = 0;
    /// The parent of the root.
    pub const NO_PARENT: Id = Id::MAX;

    /// An empty tree for the states of a space, which recognises the repeated states that `cycle_checking` names.
    ///
    /// # Errors
    /// There is no memory for it.
    pub fn for_space(run: &Run, space: &dyn Space, cycle_checking: CycleChecking) -> Result<Self, Halt> {
        Ok(Self {
            stored: Some(run.counters.stored()),
            ..Self::new(space.bits(), cycle_checking, &run.budget)?
        })
    }

    /// A tree with the start as its root, which recognises every repeated state.
    ///
    /// # Errors
    /// There is no memory for it.
    pub fn from_start(run: &Run, space: &dyn Space) -> Result<Self, Halt> {
        Self::for_space(run, space, CycleChecking::Full)?.with_root(&space.start())
    }

    pub(crate) fn new(bits: usize, cycle_checking: CycleChecking, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            states: Store::new(bits, 2, budget)?,
            cycle_checking,
            high_g: Column::new(1, budget),
            stored: None,
        })
    }

    pub(crate) fn rooted(bits: usize, start: &[u64], budget: &Budget) -> Result<Self, Halt> {
        Self::new(bits, CycleChecking::Full, budget)?.with_root(start)
    }

    fn with_root(mut self, start: &[u64]) -> Result<Self, Halt> {
        self.relax(Self::NO_PARENT, start, 0)?;
        Ok(self)
    }

    /// The states of the nodes, by the same ids.
    #[inline]
    pub fn states(&self) -> &Store {
        &self.states
    }

    /// Records a path of cost `g` to `state` by way of `parent`, and gives its node, unless as cheap a path is known.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    #[inline]
    pub fn relax(&mut self, parent: Id, state: &[u64], g: Cost) -> Result<Option<Id>, Halt> {
        let Some((id, is_new)) = self.reach(state, parent)? else { return Ok(None) };
        (is_new || g < self.g(id)).then(|| self.link(id, parent, g).map(|()| id)).transpose()
    }

    /// The first half of `relax`: the node for a successor of `parent`, and whether it is new; `None` if it closes a cycle.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    #[inline]
    pub fn reach(&mut self, state: &[u64], parent: Id) -> Result<Option<(Id, bool)>, Halt> {
        let (id, is_new) = match self.cycle_checking {
            CycleChecking::Full => self.states.intern(state)?,
            _ if self.closes_cycle(state, parent) => return Ok(None),
            _ => (self.states.append(state)?, true),
        };
        self.stored.iter_mut().for_each(|stored| stored.add(usize::from(is_new)));
        Ok(Some((id, is_new)))
    }

    /// Starts fetching what it takes to look these up, so that the waits for the memory overlap. It changes nothing else.
    #[inline]
    pub fn prefetch(&self, successors: &Successors) {
        if self.states.is_array() {
            return;
        }
        let hashes = || (0..successors.len()).map(|index| hash(successors.state(index)));
        hashes().for_each(|hash| self.states.prefetch_slot(hash));
        hashes().for_each(|hash| self.states.prefetch_match(hash));
    }

    /// The successors of a node of cost `g` that are worth a [`reach`](Self::reach). Where states are found in an array, that
    /// leaves out those which are known as cheaply. Elsewhere it [prefetches](Self::prefetch) them all.
    #[inline]
    pub fn sift(&self, successors: &Successors, g: Cost) -> Sifted {
        let mut sifted = Sifted::all(successors);
        if !self.states.is_array() || self.high_g.len() > 0 {
            self.prefetch(successors);
            return sifted;
        }
        // On a grid five in six are known, and no branch could foresee which.
        for (index, (&state, edge)) in successors.words.iter().zip(&successors.edges).take(64).enumerate() {
            let slot = self.states.array_slot(state);
            let known = Cost::from(self.states.note(slot.saturating_sub(1), LOW_G) & !CLOSED);
            sifted.skipped |= (u64::from(slot != 0) & u64::from(known <= g + edge.cost)) << index;
        }
        sifted
    }

    /// Starts fetching a node that is about to be expanded.
    #[inline]
    pub fn prefetch_node(&self, id: Id) {
        self.states.prefetch_row(id);
    }

    /// The second half of `relax`: records a path to `id`, and opens it.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    #[inline]
    pub fn link(&mut self, id: Id, parent: Id, g: Cost) -> Result<(), Halt> {
        let notes = self.states.notes_mut(id);
        (notes[PARENT], notes[LOW_G]) = (parent, g as u32 & !CLOSED);
        if g >> 31 != 0 || (id as usize) < self.high_g.len() { self.set_high_g(id, g >> 31) } else { Ok(()) }
    }

    #[cold]
    fn set_high_g(&mut self, id: Id, bits: u64) -> Result<(), Halt> {
        while self.high_g.len() <= id as usize {
            self.high_g.push(0)?;
        }
        self.high_g[id as usize] = bits;
        Ok(())
    }

    #[cold]
    fn high_g(&self, id: Id) -> u64 {
        if (id as usize) < self.high_g.len() { self.high_g[id as usize] } else { 0 }
    }

    /// The cost of the recorded path. A node that was never linked has 0, so no path improves on it.
    #[inline]
    pub fn g(&self, id: Id) -> Cost {
        let high = if self.high_g.len() > 0 { self.high_g(id) } else { 0 };
        high << 31 | Cost::from(self.states.note(id, LOW_G) & !CLOSED)
    }

    /// The node before it on the recorded path.
    #[inline]
    pub fn parent(&self, id: Id) -> Id {
        self.states.note(id, PARENT)
    }

    /// Marks a node as expanded, until it is linked again.
    #[inline]
    pub fn close(&mut self, id: Id) {
        self.states.notes_mut(id)[LOW_G] |= CLOSED;
    }

    /// Whether it is so marked.
    #[inline]
    pub fn is_closed(&self, id: Id) -> bool {
        self.states.note(id, LOW_G) & CLOSED != 0
    }

    fn closes_cycle(&self, state: &[u64], parent: Id) -> bool {
        let is_it = |id| self.states.holds(id, state);
        match self.cycle_checking {
            CycleChecking::Path => self.ancestry(parent).any(is_it),
            CycleChecking::Parent => self.ancestry(parent).nth(1).is_some_and(is_it),
            CycleChecking::Full | CycleChecking::None => false,
        }
    }

    fn ancestry(&self, id: Id) -> impl Iterator<Item = Id> {
        let present = |id: Id| Some(id).filter(|&id| id != Self::NO_PARENT);
        std::iter::successors(present(id), move |&id| present(self.parent(id)))
    }

    /// The state of a node. In a hot loop, [read](Store::read) it into a buffer instead.
    pub fn state(&self, id: Id) -> Vec<u64> {
        let mut state = vec![0; self.states.words()];
        self.states.read(id, &mut state);
        state
    }

    /// The states from the start to `id`.
    pub fn path(&self, id: Id) -> Vec<Vec<u64>> {
        let mut path: Vec<_> = self.ancestry(id).map(|id| self.state(id)).collect();
        path.reverse();
        path
    }
}
