//! A binary heap of single nodes, for an open list whose nodes seldom share their g and h.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Entry;
use crate::search::runtime::{Halt, Reservation};

/// The greatest has the lowest priority, and among those the lowest h.
#[derive(Clone, Copy)]
struct Node {
    priority: u64,
    entry: Entry,
}

impl Node {
    #[inline]
    fn key(&self) -> u128 {
        u128::from(self.priority) << 64 | u128::from(self.entry.h)
    }
}

impl Ord for Node {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.key().cmp(&self.key())
    }
}

impl PartialOrd for Node {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    /// The heap asks only this, which takes no branch.
    #[inline]
    fn le(&self, other: &Self) -> bool {
        other.key() <= self.key()
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Node {}

#[derive(Default)]
pub(super) struct NodeHeap {
    heap: BinaryHeap<Node>,
    /// Nodes that come before all of the heap, the first last. A good heuristic makes many such, and each would climb to
    /// the top of the heap only to be taken out again.
    ahead: Vec<Node>,
}

impl NodeHeap {
    pub(super) fn len(&self) -> usize {
        self.heap.len() + self.ahead.len()
    }

    #[inline]
    fn first(&self) -> Option<&Node> {
        self.ahead.last().or(self.heap.peek())
    }

    #[inline]
    pub(super) fn push(&mut self, entry: Entry, priority: u64, memory: &mut Reservation) -> Result<(), Halt> {
        // Both vectors double as they grow.
        memory.cover(2 * (self.len() + 1) * size_of::<Node>())?;
        let node = Node { priority, entry };
        if self.first().is_none_or(|first| *first <= node) {
            self.ahead.push(node);
        } else {
            // Those ahead must stay ahead of it.
            if self.ahead.first().is_some_and(|last| *last <= node) {
                let behind = self.ahead.partition_point(|other| *other <= node);
                self.heap.extend(self.ahead.drain(..behind));
            }
            self.heap.push(node);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Entry> {
        self.ahead.pop().or_else(|| self.heap.pop()).map(|node| node.entry)
    }

    #[inline]
    pub(super) fn peek(&self) -> Option<Entry> {
        self.first().map(|node| node.entry)
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        self.heap.iter().chain(&self.ahead).map(|node| node.entry)
    }

    pub(super) fn reorder(&mut self, mut priority: impl FnMut(Entry) -> u64) {
        let mut nodes = std::mem::take(&mut self.heap).into_vec();
        nodes.append(&mut self.ahead);
        nodes.iter_mut().for_each(|node| node.priority = priority(node.entry));
        self.heap = nodes.into();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Budget;

    #[test]
    fn nodes_come_out_in_order_however_they_went_in() {
        let (mut random, mut memory) =
            (fastrand::Rng::with_seed(1), Budget::new(1 << 20, None).empty_reservation());
        let (mut heap, mut plain) = (NodeHeap::default(), Vec::new());
        for id in 0..5000 {
            if random.u8(..5) < 3 {
                let g = plain.last().map_or(5000, |&least: &u64| least - 3) + random.u64(..8);
                heap.push(Entry { id, g, h: 0 }, g, &mut memory).unwrap();
                plain.push(g);
                plain.sort_unstable_by(|a, b| b.cmp(a));
            } else {
                assert_eq!(heap.pop().map(|entry| entry.g), plain.pop());
            }
        }
    }
}
