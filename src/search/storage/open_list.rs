//! The nodes that wait for expansion, lowest priority first.
//!
//! With the tie-breaks `low-h` and `novel`, nodes of equal g and h share a bucket, so a node costs four bytes and no
//! comparison. Buckets are found by hashing, which copes with weights of any size. Where costs are fractions few
//! nodes would share a bucket, so those wait in a plain heap. The other tie-breaks order single nodes, in a heap whose
//! priorities change in place.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use priority_queue::PriorityQueue;

use super::node_heap::NodeHeap;
use super::{Id, Seeded};
use crate::search::api::{Run, Space, TieBreak};
use crate::search::runtime::{Budget, Cost, Halt, Reservation};

/// A node, with the g and h that it was queued for. It is stale if the node's g has since fallen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The node.
    pub id: Id,
    /// The cost of the path to it.
    pub g: Cost,
    /// The estimate of the cost from it to the goal.
    pub h: Cost,
}

/// What orders an [`OpenList`]. Any function of g and h is one.
pub trait Priority {
    /// The lowest is taken first.
    fn of(&mut self, g: Cost, h: Cost) -> u64;
}

impl<F: FnMut(Cost, Cost) -> u64> Priority for F {
    #[inline]
    fn of(&mut self, g: Cost, h: Cost) -> u64 {
        self(g, h)
    }
}

/// The nodes that wait for expansion, lowest [`Priority`] first.
pub struct OpenList {
    queue: Queue,
    memory: Reservation,
}

enum Queue {
    Buckets(Buckets),
    Singles(NodeHeap),
    Heap(Heap),
}

#[derive(Default)]
struct Buckets {
    /// Priority, h, g and place in `ids`, for each bucket in use.
    order: BinaryHeap<Reverse<(u64, Cost, Cost, usize)>>,
    places: HashMap<(Cost, Cost), usize, Seeded>,
    ids: Vec<Vec<Id>>,
    unused: Vec<usize>,
    id_capacity: usize,
}

/// Priority, tie, g and h.
type Key = (u64, u64, Cost, Cost);

struct Heap {
    nodes: PriorityQueue<Id, Reverse<Key>, Seeded>,
    tie_break: TieBreak,
    pushed: u64,
    random: fastrand::Rng,
}

/// Set in the h of a bucket whose nodes are not novel, so that it sorts after those that are.
const FAMILIAR: Cost = 1 << 63;

/// Upper estimates, which allow for tables that double.
const BYTES_A_BUCKET: usize = 200;
const BYTES_A_HEAP_NODE: usize = 128;

impl OpenList {
    /// An empty one. The `seed` is for random ties.
    pub fn new(tie_break: TieBreak, seed: u64, budget: &Budget) -> Self {
        let queue = if matches!(tie_break, TieBreak::LowH | TieBreak::Novel) {
            Queue::Buckets(Buckets::default())
        } else {
            let (nodes, random) = (PriorityQueue::with_hasher(Seeded), fastrand::Rng::with_seed(seed));
            Queue::Heap(Heap { nodes, tie_break, pushed: 0, random })
        };
        Self { queue, memory: budget.empty_reservation() }
    }

    /// An empty one of the kind that suits the costs of a space.
    pub fn for_space(run: &Run, space: &dyn Space, tie_break: TieBreak) -> Self {
        if tie_break == TieBreak::LowH && space.unit() > 1 {
            return Self {
                queue: Queue::Singles(NodeHeap::default()),
                memory: run.budget.empty_reservation(),
            };
        }
        Self::new(tie_break, run.seed, &run.budget)
    }

    /// Adds a node. The `priority` must be the same in every call, until a [`reorder`](Self::reorder).
    ///
    /// # Errors
    /// There is no memory for it.
    #[inline]
    pub fn push(&mut self, entry: Entry, priority: &mut impl Priority) -> Result<(), Halt> {
        self.push_by_novelty(entry, true, priority)
    }

    /// The same, where among nodes of equal priority those that are [novel](super::Novelty) come first.
    ///
    /// # Errors
    /// There is no memory for it.
    #[inline]
    pub fn push_by_novelty(
        &mut self,
        entry @ Entry { id, g, h }: Entry,
        is_novel: bool,
        priority: &mut impl Priority,
    ) -> Result<(), Halt> {
        match &mut self.queue {
            Queue::Buckets(Buckets { order, places, ids, unused, id_capacity }) => {
                let tie = if is_novel { h } else { h | FAMILIAR };
                let place = *places.entry((g, tie)).or_insert_with(|| {
                    let place = unused.pop().unwrap_or_else(|| {
                        ids.push(Vec::new());
                        ids.len() - 1
                    });
                    order.push(Reverse((priority.of(g, h), tie, g, place)));
                    place
                });
                let (count, bucket) = (ids.len(), &mut ids[place]);
                if bucket.len() == bucket.capacity() {
                    let more = (bucket.len() / 4).max(8);
                    self.memory
                        .cover((*id_capacity + more) * size_of::<Id>() * 5 / 4 + count * BYTES_A_BUCKET)?;
                    bucket.try_reserve_exact(more).map_err(|_| Halt::Memory)?;
                    *id_capacity += bucket.capacity() - bucket.len();
                }
                bucket.push(id);
            }
            Queue::Singles(nodes) => nodes.push(entry, priority.of(g, h), &mut self.memory)?,
            Queue::Heap(heap) => {
                self.memory.cover((heap.nodes.len() + 1) * BYTES_A_HEAP_NODE)?;
                heap.nodes.try_reserve(1).map_err(|_| Halt::Memory)?;
                heap.pushed += 1;
                let tie = match heap.tie_break {
                    TieBreak::Lifo => !heap.pushed,
                    TieBreak::Random => heap.random.u64(..),
                    TieBreak::Fifo | TieBreak::LowH | TieBreak::Novel => heap.pushed,
                };
                heap.nodes.push(id, Reverse((priority.of(g, h), tie, g, h)));
            }
        }
        Ok(())
    }

    /// Takes a node of the lowest priority.
    #[inline]
    pub fn pop(&mut self) -> Option<Entry> {
        match &mut self.queue {
            Queue::Buckets(buckets) => {
                let &Reverse((_, h, g, place)) = buckets.order.peek()?;
                let bucket = &mut buckets.ids[place];
                let id = bucket.pop()?;
                if bucket.is_empty() {
                    if bucket.capacity() > 64 {
                        buckets.id_capacity -= std::mem::take(bucket).capacity();
                    }
                    buckets.order.pop();
                    buckets.places.remove(&(g, h));
                    buckets.unused.push(place);
                }
                Some(Entry { id, g, h: h & !FAMILIAR })
            }
            Queue::Singles(nodes) => nodes.pop(),
            Queue::Heap(heap) => heap.nodes.pop().map(|(id, Reverse((_, _, g, h)))| Entry { id, g, h }),
        }
    }

    /// The entry that `pop` would give.
    #[inline]
    pub fn peek(&self) -> Option<Entry> {
        match &self.queue {
            Queue::Buckets(buckets) => {
                let &Reverse((_, h, g, place)) = buckets.order.peek()?;
                buckets.ids[place].last().map(|&id| Entry { id, g, h: h & !FAMILIAR })
            }
            Queue::Singles(nodes) => nodes.peek(),
            Queue::Heap(heap) => heap.nodes.peek().map(|(&id, &Reverse((_, _, g, h)))| Entry { id, g, h }),
        }
    }

    /// The number of steps that `least` and `reorder` take.
    pub fn groups(&self) -> usize {
        match &self.queue {
            Queue::Buckets(buckets) => buckets.order.len(),
            Queue::Singles(nodes) => nodes.len(),
            Queue::Heap(heap) => heap.nodes.len(),
        }
    }

    /// The least `value` of g and h over all entries.
    pub fn least(&self, value: impl Fn(Cost, Cost) -> Cost) -> Option<Cost> {
        match &self.queue {
            Queue::Buckets(buckets) => {
                buckets.order.iter().map(|&Reverse((_, h, g, _))| value(g, h & !FAMILIAR)).min()
            }
            Queue::Singles(nodes) => nodes.entries().map(|entry| value(entry.g, entry.h)).min(),
            Queue::Heap(heap) => heap.nodes.iter().map(|(_, &Reverse((_, _, g, h)))| value(g, h)).min(),
        }
    }

    /// Orders the entries again, after the priority has changed.
    pub fn reorder(&mut self, priority: &mut impl Priority) {
        match &mut self.queue {
            Queue::Buckets(Buckets { order, .. }) => {
                let renew = |Reverse((_, h, g, place))| Reverse((priority.of(g, h & !FAMILIAR), h, g, place));
                *order = std::mem::take(order).into_iter().map(renew).collect();
            }
            Queue::Singles(nodes) => nodes.reorder(|entry| priority.of(entry.g, entry.h)),
            Queue::Heap(heap) => {
                for (_, Reverse((value, _, g, h))) in &mut heap.nodes {
                    *value = priority.of(*g, *h);
                }
            }
        }
    }
}
