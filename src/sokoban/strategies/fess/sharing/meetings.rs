//! One lossy table, in which every thread posts the hashes of its positions.
//!
//! A slot holds the last hash that fell on it, with its direction and its thread. A thread that finds a hash of its own there,
//! from the other direction, sends its half of the plan to that thread, which has the other half.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::lock;
use crate::search::storage::Id;
use crate::search::{Halt, Reservation, Run, effort};
use crate::sokoban::bitboard::SearchDirection;
use crate::sokoban::feature_space::ZobristHash;
use crate::sokoban::model::{Hop, Sokoban};
use crate::sokoban::prices;
use crate::sokoban::strategies::fess::transpositions::{Lookup, MetPaths, SearchId, TranspositionTable};

/// More slots forget fewer positions, and take longer to clear.
const MOST_SLOTS: usize = 1 << 21;
/// The table takes at most this part of the free memory.
const MEMORY_DIVISOR: usize = 32;
/// The lowest bits of a slot hold the number of the thread's mailbox, and then the direction. The rest is the hash.
const MAILBOX_BITS: u32 = 15;
const BACKWARD: u64 = 1 << MAILBOX_BITS;
const HASH_MASK: u64 = u64::MAX << (MAILBOX_BITS + 1);

/// The hops from a position back to its root.
struct HalfPlan {
    hash: ZobristHash,
    search_direction: SearchDirection,
    hops: Vec<Hop>,
}

struct MeetingTable {
    slots: Vec<AtomicU64>,
    mailboxes: Mutex<Vec<Vec<HalfPlan>>>,
    _memory: Reservation,
}

/// One thread's access to the table.
pub(in super::super) struct MeetingPlace {
    shared: Arc<MeetingTable>,
    mailbox: usize,
    /// The positions of its own table that it has posted.
    posted: usize,
}

impl MeetingPlace {
    pub(in super::super) fn join(run: &Run) -> Result<Self, Halt> {
        let shared = run.puzzle::<Sokoban>().cache.get_while_used(|| {
            let affordable = run.budget.available() / MEMORY_DIVISOR / size_of::<u64>();
            let count = 1 << affordable.clamp(1, MOST_SLOTS).ilog2();
            let memory = run.budget.reserve(count * size_of::<u64>())?;
            let slots = std::iter::repeat_with(AtomicU64::default).take(count).collect();
            Ok(MeetingTable { slots, mailboxes: Mutex::default(), _memory: memory })
        })?;
        Ok(Self::at(shared))
    }

    fn at(shared: Arc<MeetingTable>) -> Self {
        let mut mailboxes = lock(&shared.mailboxes);
        mailboxes.push(Vec::new());
        let mailbox = mailboxes.len() - 1;
        drop(mailboxes);
        Self { shared, mailbox, posted: 0 }
    }

    /// To be called when the thread's table has been emptied.
    pub(in super::super) fn start_afresh(&mut self) {
        self.posted = 0;
    }

    /// Posts the positions that are new in `table`, and returns a meeting if another thread has sent the half for one.
    pub(in super::super) fn exchange(&mut self, table: &TranspositionTable) -> Option<MetPaths> {
        effort::spend((table.len() - self.posted) * prices::MEETING_POST);
        (self.posted..table.len()).for_each(|id| self.post(id as Id, table));
        self.posted = table.len();
        let mail = std::mem::take(&mut lock(&self.shared.mailboxes)[self.mailbox]);
        mail.into_iter().find_map(|HalfPlan { hash, search_direction, hops }| {
            let Lookup::Met(own) = table.look_up(hash, SearchId { member: 0, search_direction }) else {
                return None;
            };
            Some(MetPaths::new(search_direction, hops, table.hops_to_root(own).collect()))
        })
    }

    #[inline]
    fn post(&self, id: Id, table: &TranspositionTable) {
        let (hash, search_direction) = table.entry(id);
        let tagged =
            hash & HASH_MASK | if search_direction == SearchDirection::Backward { BACKWARD } else { 0 };
        let slot = &self.shared.slots[hash as usize & (self.shared.slots.len() - 1)];
        // A swap would wait for each cache miss in turn. This way two threads may overwrite each other, and miss a meeting.
        let before = slot.load(Relaxed);
        slot.store(tagged | (self.mailbox as u64 % BACKWARD), Relaxed);
        if (before ^ tagged) & (HASH_MASK | BACKWARD) == BACKWARD {
            let half = HalfPlan { hash, search_direction, hops: table.hops_to_root(id).collect() };
            lock(&self.shared.mailboxes)[(before % BACKWARD) as usize].push(half);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Budget;
    use crate::sokoban::feature_space::{NO_PARENT, scatter};

    #[test]
    fn only_opposite_directions_meet_and_the_thread_that_posted_before_hears_of_it() {
        let budget = Budget::new(1 << 20, None);
        let slots = std::iter::repeat_with(AtomicU64::default).take(64).collect();
        let shared = Arc::new(MeetingTable {
            slots,
            mailboxes: Mutex::default(),
            _memory: budget.empty_reservation(),
        });
        let thread = |search_direction| {
            let mut table = TranspositionTable::new(&budget).unwrap();
            table
                .record(scatter(7), SearchId { member: 0, search_direction }, NO_PARENT, Hop::none(1))
                .unwrap();
            let mut place = MeetingPlace::at(shared.clone());
            assert!(place.exchange(&table).is_none());
            move || place.exchange(&table).is_some()
        };
        let (mut first, mut second) = (thread(SearchDirection::Forward), thread(SearchDirection::Forward));
        assert!(!first() && !second());
        let mut third = thread(SearchDirection::Backward);
        assert_eq!([first(), second(), third()], [false, true, false]);
    }
}
