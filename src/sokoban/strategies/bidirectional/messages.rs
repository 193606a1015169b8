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
pub(super) struct Reached {
    pub(super) search_direction: SearchDirection,
    pub(super) layout: Layout,
    pub(super) player: Cell,
    pub(super) g: Cost,
    /// To the goals, and from the start.
    pub(super) estimates: [Cost; 2],
}

/// The same, ready to be filed.
#[derive(Clone, Copy)]
pub(super) struct Message {
    pub(super) layout: Layout,
    pub(super) hash: u64,
    pub(super) arrival: Arrival,
    pub(super) priority: u32,
}

/// Alone on its cache lines, as is a shard, so that threads do not slow each other.
#[derive(Clone, Default)]
#[repr(align(128))]
struct Outbox(Vec<Message>);

/// What one shard sends in a round, by the shard that it goes to.
#[derive(Clone)]
pub(super) struct Outboxes(Vec<Outbox>);

impl Outboxes {
    pub(super) fn new(shards: usize) -> Self {
        Self(vec![Outbox::default(); shards])
    }

    pub(super) fn shards(&self) -> usize {
        self.0.len()
    }

    pub(super) fn to(&self, shard: usize) -> &[Message] {
        &self.0[shard].0
    }

    pub(super) fn clear(&mut self) {
        self.0.iter_mut().for_each(|outbox| outbox.0.clear());
    }

    /// Sends a position with its priority, unless every plan through it costs `ceiling` or more.
    #[inline]
    pub(super) fn send<const N: usize>(&mut self, domain: &Domain<N>, reached: Reached, ceiling: Cost) {
        let Reached { search_direction, layout, player, g, estimates } = reached;
        let (ahead, behind) =
            (estimates[search_direction as usize], estimates[search_direction.opposite() as usize]);
        if g.saturating_add(ahead) >= ceiling {
            return;
        }
        if g + ahead > Arrival::MOST_G {
            return domain.has_overflowed.store(true, Relaxed);
        }
        // Without a backward search this is A*, doubled so that the bound is still half the sum.
        let priority =
            if domain.is_two_way { (2 * g + ahead).saturating_sub(behind) } else { 2 * (g + ahead) } as u32;
        domain.layouts.canonical::<N>(layout, |layout, symmetry| {
            let hash = domain.layouts.hash(layout);
            let arrival = Arrival::open(search_direction, symmetry[usize::from(player)], g);
            let shard = owner(hash, self.0.len());
            self.0[shard].0.push(Message { layout, hash, arrival, priority });
        });
    }
}
