//! The layouts that wait for expansion in one direction, in a bucket for each priority.

use std::collections::{BTreeSet, HashMap};

use crate::search::storage::{Id, Seeded};
use crate::search::{Budget, Cost, Halt, Reservation};

/// How many priorities share a page of buckets.
const PAGE: usize = 16;
/// So many pages are found by their number. The rest are found by hashing, which is slower and needs no table.
const NEAR_PAGES: Cost = 1 << 17;
/// A full bucket grows by half and by this many ids.
const LEAST_GROWTH: usize = 32;

/// Heavy stones leave most priorities unused, so a page exists only while something waits on it.
type BucketPage = Option<Box<[Vec<Id>; PAGE]>>;

/// The page of a priority, and its bucket there.
#[inline]
fn place(priority: Cost) -> (Cost, usize) {
    (priority / PAGE as Cost, priority as usize % PAGE)
}

pub(super) struct BucketQueue {
    near_pages: Vec<BucketPage>,
    far_pages: HashMap<Cost, BucketPage, Seeded>,
    in_use: BTreeSet<Cost>,
    len: usize,
    /// What the pages and their buckets hold.
    bytes: usize,
    memory: Reservation,
}

impl BucketQueue {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            near_pages: Vec::new(),
            far_pages: HashMap::default(),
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
    fn page(&mut self, number: Cost) -> Option<&mut BucketPage> {
        if number < NEAR_PAGES {
            self.near_pages.get_mut(number as usize)
        } else {
            self.far_pages.get_mut(&number)
        }
    }

    #[inline]
    fn bucket(&mut self, priority: Cost) -> Option<&mut Vec<Id>> {
        let (number, bucket) = place(priority);
        Some(&mut self.page(number)?.as_mut()?[bucket])
    }

    #[inline]
    pub(super) fn push(&mut self, priority: Cost, id: Id) -> Result<(), Halt> {
        self.len += 1;
        match self.bucket(priority) {
            Some(bucket) if bucket.len() < bucket.capacity() => bucket.push(id),
            _ => self.make_room(priority)?.push(id),
        }
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, priority: Cost) -> Result<&mut Vec<Id>, Halt> {
        self.in_use.insert(priority);
        let table = (self.near_pages.capacity() + 3 * self.far_pages.capacity()) * size_of::<BucketPage>();
        let (number, bucket) = place(priority);
        let page = if number < NEAR_PAGES {
            self.near_pages.resize_with(self.near_pages.len().max(number as usize + 1), || None);
            &mut self.near_pages[number as usize]
        } else {
            self.far_pages.entry(number).or_default()
        };
        self.bytes += if page.is_none() { PAGE * size_of::<Vec<Id>>() } else { 0 };
        let bucket = &mut page.get_or_insert_default()[bucket];
        let more = bucket.len() / 2 + LEAST_GROWTH;
        self.bytes += more * size_of::<Id>();
        self.memory.cover(table + self.bytes * 5 / 4)?;
        bucket.try_reserve_exact(more).map_err(|_| Halt::Memory)?;
        Ok(bucket)
    }

    /// The lowest priority that waits.
    pub(super) fn lowest(&self) -> Option<Cost> {
        self.in_use.first().copied()
    }

    /// Moves the newest layouts of a priority, at most `most`, to the end of `batch`.
    pub(super) fn take(&mut self, priority: Cost, most: usize, batch: &mut Vec<Id>) {
        let Some(bucket) = self.bucket(priority) else { return };
        let count = bucket.len().min(most);
        batch.extend(bucket.drain(bucket.len() - count..));
        if bucket.is_empty() {
            let mut freed = std::mem::take(bucket).capacity() * size_of::<Id>();
            self.in_use.remove(&priority);
            let (number, _) = place(priority);
            if self
                .page(number)
                .and_then(|page| page.take_if(|page| page.iter().all(Vec::is_empty)))
                .is_some()
            {
                self.far_pages.remove(&number);
                freed += PAGE * size_of::<Vec<Id>>();
            }
            self.bytes = self.bytes.saturating_sub(freed);
        }
        self.len -= count;
    }
}
