//! Packed states, each kept once and known by a 32-bit id, with some words of notes beside it.
//!
//! The index is an open-addressed table of ids. The bits of a slot that the id does not need hold part
//! of the hash, so that a probe seldom has to look at a state that is not the one sought.
//!
//! Where a state is a small number, the index soon becomes an array with a slot for every number. It starts as a hash
//! table all the same, so that a short search does not pay for clearing that array.

use crate::search::runtime::prices;
use std::hash::{BuildHasher, Hasher};

use ahash::RandomState;

use super::{Block, Column};
use crate::search::runtime::{Budget, Halt, effort};

/// The number of a state in a [`Store`], or of a node in a [`Tree`](super::Tree). They count up from 0.
pub type Id = u32;

/// Fixed, so that runs repeat.
const SEEDS: RandomState = RandomState::with_seeds(
    0x243F_6A88_85A3_08D3,
    0x1319_8A2E_0370_7344,
    0xA409_3822_299F_31D0,
    0x082E_FA98_EC4E_6C89,
);

/// The same hashing, for the standard collections.
#[derive(Clone, Debug, Default)]
pub(crate) struct Seeded;

impl BuildHasher for Seeded {
    type Hasher = ahash::AHasher;

    #[inline]
    fn build_hasher(&self) -> Self::Hasher {
        SEEDS.build_hasher()
    }
}

#[inline]
pub(crate) fn hash(state: &[u64]) -> u64 {
    let mut hasher = SEEDS.build_hasher();
    for &word in state {
        hasher.write_u64(word);
    }
    hasher.finish()
}

/// The index becomes an array once that is at most so many times the size of the next hash table. More stops hashing
/// sooner, and clears more slots that are never used.
const ARRAY_FACTOR: usize = 16;
/// A larger array would miss the caches as often as a hash table does.
const MOST_ARRAY_BITS: usize = 26;

/// Packed states, each kept once and known by an [`Id`], with some words of notes beside it.
pub struct Store {
    /// A state in 32-bit halves, which wastes less than whole words, and then its notes.
    rows: Column<u32>,
    halves: usize,
    /// Id plus one in the low bits, as many as index the table; 0 is free.
    slots: Block<u32>,
    indexed: usize,
    /// The size of the index as an array, if the states are small enough for one.
    array_size: Option<usize>,
    /// Whether it is that array: a slot then holds the id plus one of the state that is its number.
    is_array: bool,
    budget: Budget,
}

#[inline]
fn half(state: &[u64], index: usize) -> u32 {
    (state[index / 2] >> (index % 2 * 32)) as u32
}

impl Store {
    /// A store for states of `bits` bits, each with `notes` words that start as zero.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    pub fn new(bits: usize, notes: usize, budget: &Budget) -> Result<Self, Halt> {
        let halves = bits.div_ceil(32).max(1);
        let (rows, slots) = (Column::new(halves + notes, budget), Block::zeroed(256, budget)?);
        let array_size = (bits <= MOST_ARRAY_BITS).then(|| 1 << bits);
        Ok(Self { rows, halves, slots, indexed: 0, array_size, is_array: false, budget: budget.clone() })
    }

    /// The number of states.
    #[inline]
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether it has no states.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How full the index is. At three quarters it grows.
    pub(crate) fn load(&self) -> f64 {
        self.indexed as f64 / self.slots.len() as f64
    }

    /// The length of a state in words.
    pub(crate) fn words(&self) -> usize {
        self.halves.div_ceil(2)
    }

    /// Copies out the state of an id.
    #[inline]
    pub fn read(&self, id: Id, state: &mut [u64]) {
        let (pairs, rest) = self.rows.row(id as usize)[..self.halves].as_chunks();
        for (word, &[low, high]) in state.iter_mut().zip(pairs) {
            *word = u64::from(high) << 32 | u64::from(low);
        }
        if let (Some(word), &[low]) = (state.get_mut(pairs.len()), rest) {
            *word = low.into();
        }
    }

    #[inline]
    pub(crate) fn holds(&self, id: Id, state: &[u64]) -> bool {
        let row = &self.rows.row(id as usize)[..self.halves];
        row.iter().enumerate().all(|(index, &stored)| stored == half(state, index))
    }

    /// The notes of a state.
    #[inline]
    pub fn notes(&self, id: Id) -> &[u32] {
        &self.rows.row(id as usize)[self.halves..]
    }

    #[inline]
    pub(super) fn note(&self, id: Id, note: usize) -> u32 {
        self.rows.item(id as usize, self.halves + note)
    }

    /// The id plus one of a state, or 0, while the index [is an array](Self::is_array).
    #[inline]
    pub(super) fn array_slot(&self, state: u64) -> Id {
        self.slots[state as usize]
    }

    /// The notes of a state, to change them.
    #[inline]
    pub fn notes_mut(&mut self, id: Id) -> &mut [u32] {
        &mut self.rows.row_mut(id as usize)[self.halves..]
    }

    #[inline]
    pub(crate) fn is_array(&self) -> bool {
        self.is_array
    }

    #[inline]
    fn id_mask(&self) -> u32 {
        (self.slots.len() - 1) as u32
    }

    /// Starts fetching the slot of a hash, so that the cache misses of several look-ups overlap.
    #[inline]
    pub(crate) fn prefetch_slot(&self, hash: u64) {
        self.slots.prefetch(hash as usize & (self.slots.len() - 1));
    }

    /// Starts fetching the state in the slot of a hash, if it may be the one sought.
    #[inline]
    pub(crate) fn prefetch_match(&self, hash: u64) {
        let mask = self.id_mask();
        let slot = self.slots[hash as usize & mask as usize];
        if !self.is_array && slot != 0 && (slot ^ (hash >> 32) as u32) & !mask == 0 {
            self.prefetch_row((slot & mask) - 1);
        }
    }

    #[inline]
    pub(crate) fn prefetch_row(&self, id: Id) {
        self.rows.prefetch(id as usize);
    }

    /// The id of a state, or else the free slot where it belongs.
    #[inline]
    fn probe(&self, state: &[u64], hash: u64) -> Result<Id, usize> {
        if self.is_array {
            return self.slots[state[0] as usize].checked_sub(1).ok_or(state[0] as usize);
        }
        // The index grows by hashing the states again, so under any other hash they would be lost.
        debug_assert_eq!(hash, self::hash(&state[..self.words()]));
        let mask = self.id_mask();
        let mut at = hash as usize & mask as usize;
        loop {
            let slot = self.slots[at];
            if slot == 0 {
                return Err(at);
            }
            if (slot ^ (hash >> 32) as u32) & !mask == 0 && self.holds((slot & mask) - 1, state) {
                return Ok((slot & mask) - 1);
            }
            at = (at + 1) & mask as usize;
        }
    }

    /// The id of a state, if it has been [interned](Self::intern).
    #[inline]
    pub fn find(&self, state: &[u64]) -> Option<Id> {
        self.find_hashed(state, hash(state))
    }

    #[inline]
    pub(crate) fn find_hashed(&self, state: &[u64], hash: u64) -> Option<Id> {
        self.probe(state, hash).ok()
    }

    /// The id of a state, which is stored if it is new, and whether it was.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over. The store must not be searched again after that.
    #[inline]
    pub fn intern(&mut self, state: &[u64]) -> Result<(Id, bool), Halt> {
        if self.is_array { self.intern_in_array(state) } else { self.intern_hashed(state, hash(state)) }
    }

    #[inline]
    fn intern_in_array(&mut self, state: &[u64]) -> Result<(Id, bool), Halt> {
        if let Some(id) = self.slots[state[0] as usize].checked_sub(1) {
            return Ok((id, false));
        }
        let id = self.append(state)?;
        self.slots[state[0] as usize] = id + 1;
        Ok((id, true))
    }

    #[inline]
    pub(crate) fn intern_hashed(&mut self, state: &[u64], hash: u64) -> Result<(Id, bool), Halt> {
        if self.indexed * 4 >= self.slots.len() * 3 {
            self.grow_index()?;
        }
        if self.is_array {
            return self.intern_in_array(state);
        }
        match self.probe(state, hash) {
            Ok(id) => Ok((id, false)),
            Err(free) => {
                let id = self.append(state)?;
                self.slots[free] = (hash >> 32) as u32 & !self.id_mask() | (id + 1);
                self.indexed += 1;
                Ok((id, true))
            }
        }
    }

    /// Stores a state without indexing it. A store is filled either by this or by `intern`.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    #[inline]
    pub fn append(&mut self, state: &[u64]) -> Result<Id, Halt> {
        let id = Id::try_from(self.len()).ok().filter(|&id| id < Id::MAX / 4 * 3).ok_or(Halt::Memory)?;
        let halves = self.halves;
        for (index, stored) in self.rows.push_row()?[..halves].iter_mut().enumerate() {
            *stored = half(state, index);
        }
        Ok(id)
    }

    /// The index is built again from the states, so the old one can go before the new one comes.
    #[cold]
    pub(crate) fn grow_index(&mut self) -> Result<(), Halt> {
        const BATCH: usize = 32;
        let size = self.slots.len() * if self.slots.len() < 1 << 19 { 4 } else { 2 };
        let is_worthwhile =
            |&array: &usize| array <= size * ARRAY_FACTOR && array < self.budget.available() / 16;
        if let Some(array) = self.array_size.filter(is_worthwhile) {
            return self.index_in_array(array);
        }
        if self.budget.available() / size_of::<u32>() < size - self.slots.len() {
            return Err(Halt::Memory);
        }
        self.slots = Block::zeroed(1, &self.budget)?;
        self.slots = Block::zeroed(size, &self.budget)?;
        effort::spend(self.len() * prices::REHASH_STATE);
        let (mask, mut state, mut hashes) = (self.id_mask(), vec![0; self.words()], [0; BATCH]);
        for first in (0..self.len() as Id).step_by(BATCH) {
            self.budget.check()?;
            let ids = first..(first + BATCH as Id).min(self.len() as Id);
            for (id, slot_hash) in ids.clone().zip(&mut hashes) {
                self.read(id, &mut state);
                *slot_hash = hash(&state);
                self.prefetch_slot(*slot_hash);
            }
            for (id, &hash) in ids.zip(&hashes) {
                let mut at = hash as usize & mask as usize;
                while self.slots[at] != 0 {
                    at = (at + 1) & mask as usize;
                }
                self.slots[at] = (hash >> 32) as u32 & !mask | (id + 1);
            }
        }
        Ok(())
    }

    fn index_in_array(&mut self, size: usize) -> Result<(), Halt> {
        self.slots = Block::zeroed(size, &self.budget)?;
        // An array is never full.
        (self.is_array, self.indexed) = (true, 0);
        effort::spend(self.len() * prices::REHASH_STATE);
        for id in 0..self.len() {
            self.budget.check()?;
            self.slots[self.rows[id] as usize] = id as Id + 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_keep_their_ids_and_notes_as_the_store_grows() {
        let mut store = Store::new(80, 1, &Budget::new(4 << 20, None)).unwrap();
        let state = |n: u32| [u64::from(n) << 30, u64::from(n % 7)];
        for n in 0..50_000 {
            assert_eq!(store.intern(&state(n)), Ok((n, true)));
            store.notes_mut(n)[0] = n + 1;
        }
        let mut read = [0; 2];
        for n in 0..50_000 {
            assert_eq!(store.intern(&state(n)), Ok((n, false)));
            store.read(n, &mut read);
            assert_eq!((read, store.notes(n)), (state(n), &[n + 1][..]));
        }
        assert_eq!(store.find(&[1, 1]), None);
    }

    #[test]
    fn small_states_keep_their_ids_when_the_index_becomes_an_array() {
        let mut store = Store::new(18, 0, &Budget::new(64 << 20, None)).unwrap();
        let state = |n: u32| [u64::from(n * 7919 % (1 << 18))];
        for n in 0..20_000 {
            assert_eq!(store.intern(&state(n)), Ok((n, true)));
            assert!(n > 100 || !store.is_array());
        }
        assert!(store.is_array() && (0..20_000).all(|n| store.find(&state(n)) == Some(n)));
        assert_eq!(store.find(&state(20_000)), None);
    }

    #[test]
    fn a_full_budget_is_an_error() {
        let mut store = Store::new(64, 0, &Budget::new(100_000, None)).unwrap();
        let refused = (0..100_000).find_map(|n| store.intern(&[n]).err());
        assert_eq!(refused, Some(Halt::Memory));
    }
}
