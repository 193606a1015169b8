//! The layouts that wait for expansion in one sense, in a bucket for each priority.

use crate::search::storage::Id;
use crate::search::{Budget, Halt, Reservation};

pub(super) struct Queue {
    buckets: Vec<Vec<Id>>,
    /// No bucket below this one holds anything.
    lowest: usize,
    len: usize,
    capacity: usize,
    memory: Reservation,
}

impl Queue {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            buckets: Vec::new(),
            lowest: usize::MAX,
            len: 0,
            capacity: 0,
            memory: budget.empty_reservation(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn push(&mut self, priority: usize, id: Id) -> Result<(), Halt> {
        if self.buckets.get(priority).is_none_or(|bucket| bucket.len() == bucket.capacity()) {
            self.make_room(priority)?;
        }
        self.buckets[priority].push(id);
        (self.lowest, self.len) = (self.lowest.min(priority), self.len + 1);
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, priority: usize) -> Result<(), Halt> {
        let count = self.buckets.len().max(priority + 1);
        let more = self.buckets.get(priority).map_or(0, Vec::len) / 2 + 32;
        self.memory
            .cover((self.capacity + more) * size_of::<Id>() * 5 / 4 + 2 * count * size_of::<Vec<Id>>())?;
        self.buckets.resize_with(count, Vec::new);
        let bucket = &mut self.buckets[priority];
        bucket.try_reserve_exact(more).map_err(|_| Halt::Memory)?;
        self.capacity += bucket.capacity() - bucket.len();
        Ok(())
    }

    /// The lowest priority that waits.
    pub(super) fn lowest(&mut self) -> Option<usize> {
        while self.len > 0 && self.buckets[self.lowest].is_empty() {
            self.capacity -= std::mem::take(&mut self.buckets[self.lowest]).capacity();
            self.lowest += 1;
        }
        (self.len > 0).then_some(self.lowest)
    }

    /// Moves the newest layouts of a priority, at most `most`, to `batch`.
    pub(super) fn take(&mut self, priority: usize, most: usize, batch: &mut Vec<Id>) {
        batch.clear();
        if let Some(bucket) = self.buckets.get_mut(priority) {
            batch.extend(bucket.drain(bucket.len().saturating_sub(most)..));
            self.len -= batch.len();
        }
    }
}
