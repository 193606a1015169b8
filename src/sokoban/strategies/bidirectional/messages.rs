//! How a position gets from the shard that generated it to the shard that owns it.

use std::sync::atomic::Ordering::Relaxed;

use super::domain::Domain;
use super::layout::Layout;
use super::table::Arrival;
use crate::search::Cost;
use crate::sokoban::bitboard::{Cell, SearchDirection};

/// The low bits of a hash choose a slot in a table, and the high ones tell its layouts apart. These choose the shard.
const OWNER_SHIFT: u32 = 28;
const OWNER_BITS: u32 = 16;

/// Which of so many shards owns a layout.
#[inline]
pub(super) fn owner(hash: u64, shards: usize) -> usize {
    let fraction = (hash >> OWNER_SHIFT) as usize & ((1 << OWNER_BITS) - 1);
    (fraction * shards) >> OWNER_BITS
}

/// A position that one direction has reached at the cost `g`.
#[derive(Clone, Copy)]
pub(super) struct Reached<L> {
    pub(super) search_direction: SearchDirection,
    pub(super) layout: L,
    pub(super) player: Cell,
    pub(super) g: Cost,
    /// To the goals, and from the start.
    pub(super) estimates: [Cost; 2],
}

/// The same, ready to be filed.
#[derive(Clone, Copy)]
pub(super) struct Message<L> {
    pub(super) layout: L,
    pub(super) hash: u64,
    pub(super) arrival: Arrival,
    pub(super) priority: Cost,
}

/// Alone on its cache lines, as is a shard, so that threads do not slow each other.
#[derive(Clone)]
#[repr(align(128))]
struct Outbox<L>(Vec<Message<L>>);

/// What one shard sends in a round, by the shard that it goes to.
#[derive(Clone)]
pub(super) struct Outboxes<L>(Vec<Outbox<L>>);

impl<L: Layout> Outboxes<L> {
    pub(super) fn new(shards: usize) -> Self {
        Self(vec![Outbox(Vec::new()); shards])
    }

    pub(super) fn shards(&self) -> usize {
        self.0.len()
    }

    pub(super) fn to(&self, shard: usize) -> &[Message<L>] {
        &self.0[shard].0
    }

    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(|outbox| outbox.0.clear());
    }

    /// Sends a position with its priority, unless every plan through it costs `ceiling` or more.
    #[inline]
    pub(super) fn send<const N: usize>(&mut self, domain: &Domain<L, N>, reached: Reached<L>, ceiling: Cost) {
        let Reached { search_direction, layout, player, g, estimates } = reached;
        let (ahead, behind) =
            (estimates[search_direction as usize], estimates[search_direction.opposite() as usize]);
        if g.saturating_add(ahead) >= ceiling {
            return;
        }
        if g + ahead > Arrival::most_g::<L>() {
            return domain.has_overflowed.store(true, Relaxed);
        }
        // Without a backward search this is A*, doubled so that the bound is still half the sum.
        let priority =
            if domain.is_two_way { (2 * g + ahead).saturating_sub(behind) } else { 2 * (g + ahead) };
        domain.layouts.canonical::<N>(layout, |layout, symmetry| {
            let hash = domain.layouts.hash(layout);
            let arrival = Arrival::open(search_direction, symmetry[usize::from(player)], g);
            let shard = owner(hash, self.0.len());
            self.0[shard].0.push(Message { layout, hash, arrival, priority });
        });
    }
}
