//! The layouts that wait for expansion in one direction, in a bucket for each priority.

use std::collections::BTreeSet;

use crate::search::storage::Id;
use crate::search::{Budget, Halt, Reservation};

/// How many priorities share a page of buckets.
const PAGE: usize = 16;
/// A full bucket grows by half and by this many ids.
const LEAST_GROWTH: usize = 32;

pub(super) struct BucketQueue {
    /// Heavy stones leave most priorities unused, so a page exists only while something waits on it.
    pages: Vec<Option<Box<[Vec<Id>; PAGE]>>>,
    in_use: BTreeSet<usize>,
    len: usize,
    /// What the pages and their buckets hold.
    bytes: usize,
    memory: Reservation,
}

impl BucketQueue {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            pages: Vec::new(),
            in_use: BTreeSet::new(),
            len: 0,
            bytes: 0,
            memory: budget.empty_reservation(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn bucket(&mut self, priority: usize) -> Option<&mut Vec<Id>> {
        Some(&mut self.pages.get_mut(priority / PAGE)?.as_mut()?[priority % PAGE])
    }

    #[inline]
    pub(super) fn push(&mut self, priority: usize, id: Id) -> Result<(), Halt> {
        self.len += 1;
        match self.bucket(priority) {
            Some(bucket) if bucket.len() < bucket.capacity() => bucket.push(id),
            _ => self.make_room(priority)?.push(id),
        }
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, priority: usize) -> Result<&mut Vec<Id>, Halt> {
        self.pages.resize_with(self.pages.len().max(priority / PAGE + 1), || None);
        self.in_use.insert(priority);
        let (table, page) = (self.pages.capacity() * size_of::<usize>(), &mut self.pages[priority / PAGE]);
        self.bytes += if page.is_none() { PAGE * size_of::<Vec<Id>>() } else { 0 };
        let bucket = &mut page.get_or_insert_default()[priority % PAGE];
        let more = bucket.len() / 2 + LEAST_GROWTH;
        self.bytes += more * size_of::<Id>();
        self.memory.cover(table + self.bytes * 5 / 4)?;
        bucket.try_reserve_exact(more).map_err(|_| Halt::Memory)?;
        Ok(bucket)
    }

    /// The lowest priority that waits.
    pub(super) fn lowest(&self) -> Option<usize> {
        self.in_use.first().copied()
    }

    /// Moves the newest layouts of a priority, at most `most`, to the end of `batch`.
    pub(super) fn take(&mut self, priority: usize, most: usize, batch: &mut Vec<Id>) {
        let Some(bucket) = self.bucket(priority) else { return };
        let count = bucket.len().min(most);
        batch.extend(bucket.drain(bucket.len() - count..));
        if bucket.is_empty() {
            let mut freed = std::mem::take(bucket).capacity() * size_of::<Id>();
            self.in_use.remove(&priority);
            if self.pages[priority / PAGE].take_if(|page| page.iter().all(Vec::is_empty)).is_some() {
                freed += PAGE * size_of::<Vec<Id>>();
            }
            self.bytes = self.bytes.saturating_sub(freed);
        }
        self.len -= count;
    }
}
