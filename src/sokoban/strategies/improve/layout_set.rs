//! The layouts of a vicinity, each with the last push of the plan that it is near to.
//!
//! Filling this table is most of the work of a vicinity search, and it needs neither keys nor ids. So it is not a
//! [`Store`](crate::search::storage::Store), with which all of `improve` takes 8% longer a node.

use crate::search::storage::Block;
use crate::search::{Budget, Halt};

/// A slot has a tag, which is the top of the layout's hash, above the number of the push.
const PUSH_BITS: u32 = 16;
const TAG_SHIFT: u32 = u64::BITS - (u32::BITS - PUSH_BITS);
const FREE: u32 = 0;

/// Two layouts can have one tag. That rare false match only lets a search look further.
pub(super) struct LayoutSet {
    slots: Block<u32>,
}

impl LayoutSet {
    /// The number of every push must be lower.
    pub(super) const MOST_PUSHES: usize = (1 << PUSH_BITS) - 1;

    /// A table that is at most two thirds full with so many layouts.
    pub(super) fn new(layouts: usize, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self { slots: Block::zeroed((layouts * 3 / 2).next_power_of_two(), budget)? })
    }

    /// The slot that holds a layout or is free for it, and its tag.
    #[inline]
    fn place(&self, layout: u64) -> (usize, u32) {
        let (mask, tag) = (self.slots.len() - 1, (layout >> TAG_SHIFT).max(1) as u32);
        let mut at = layout as usize & mask;
        while self.slots[at] != FREE && self.slots[at] >> PUSH_BITS != tag {
            at = (at + 1) & mask;
        }
        (at, tag)
    }

    #[inline]
    pub(super) fn insert(&mut self, layout: u64, push: usize) {
        let (at, tag) = self.place(layout);
        self.slots[at] = tag << PUSH_BITS | push as u32;
    }

    #[inline]
    pub(super) fn nearest_push(&self, layout: u64) -> Option<usize> {
        let slot = self.slots[self.place(layout).0];
        (slot != FREE).then_some(slot as usize & Self::MOST_PUSHES)
    }
}
