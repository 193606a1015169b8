//! What a depth-first search remembers: how early it has reached each state, and in which pass.
//!
//! The table grows while memory lasts. After that it forgets the states that were reached latest,
//! which costs repeated work but never an answer: states are compared whole, not by their hashes.

use super::{Block, hash};
use crate::search::api::Run;
use crate::search::runtime::prices;
use crate::search::runtime::{Budget, Cost, Counter, Halt, effort};

/// A row is a stamp, a distance and a state. The stamp is the last pass that expanded the state.
const STAMP: usize = 0;
const DISTANCE: usize = 1;
const STATE: usize = 2;
const FREE: u64 = 0;
const WAITING: u64 = 1;
/// How many rows from its home a state may lie.
const WINDOW: usize = 24;

/// What a depth-first search remembers: how early it has reached each state, and in which pass.
///
/// It grows while memory lasts. After that it forgets states, which costs repeated work but never an answer.
pub struct Visits {
    words: Block<u64>,
    row_width: usize,
    /// The number of home rows. A window's worth more follow, so that no probe wraps.
    homes: usize,
    used: usize,
    can_grow: bool,
    pass: u64,
    budget: Budget,
    stored: Counter,
}

impl Visits {
    /// An empty one, for states of so many words.
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    pub fn new(run: &Run, width: usize) -> Result<Self, Halt> {
        Self::counted_by(run.counters.stored(), width, &run.budget)
    }

    fn counted_by(stored: Counter, width: usize, budget: &Budget) -> Result<Self, Halt> {
        let (row_width, homes) = (STATE + width, 64);
        let words = Block::zeroed((homes + WINDOW) * row_width, budget)?;
        Ok(Self {
            words,
            row_width,
            homes,
            used: 0,
            can_grow: true,
            pass: WAITING + 1,
            budget: budget.clone(),
            stored,
        })
    }

    /// From now on every state may be expanded once more, at the least distance known for it.
    pub fn next_pass(&mut self) {
        self.pass += 1;
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        ((u128::from(hash) * self.homes as u128) >> 64) as usize * self.row_width
    }

    /// Starts fetching what it takes to look up a state.
    #[inline]
    pub fn prefetch(&self, state: &[u64]) {
        self.words.prefetch(self.home(hash(state)));
    }

    /// The row of a state, or else the one to give it.
    #[inline]
    fn probe(&self, state: &[u64]) -> Result<usize, usize> {
        let home = self.home(hash(state));
        let window = (0..WINDOW).map(|offset| home + offset * self.row_width);
        // A full table looks less far, as every miss would run to the end of the window.
        let window = window.take(if self.used * 8 < self.homes * 7 { WINDOW } else { WINDOW / 3 });
        for row in window.clone() {
            if self.words[row + STAMP] == FREE {
                return Err(row);
            } else if self.words[row + STATE..row + self.row_width].iter().eq(state) {
                return Ok(row);
            }
        }
        Err(window.max_by_key(|row| self.words[row + DISTANCE]).unwrap_or(0))
    }

    /// Whether the state has been reached earlier than at `distance`, or expanded there in this pass.
    #[inline]
    pub fn covers(&self, state: &[u64], distance: Cost) -> bool {
        self.probe(state).is_ok_and(|row| {
            let known = self.words[row + DISTANCE];
            known < distance || (known == distance && self.words[row + STAMP] == self.pass)
        })
    }

    /// Notes a state that is not [covered](Self::covers).
    ///
    /// # Errors
    /// There is no memory for it, or the search is over.
    #[inline]
    pub fn note(&mut self, state: &[u64], distance: Cost, is_expanded: bool) -> Result<(), Halt> {
        if self.can_grow && self.used * 2 > self.homes {
            self.grow()?;
        }
        let is_new = self.write(state, distance, if is_expanded { self.pass } else { WAITING });
        self.stored.add(usize::from(is_new));
        Ok(())
    }

    #[inline]
    fn write(&mut self, state: &[u64], distance: Cost, stamp: u64) -> bool {
        let found = self.probe(state);
        let (Ok(row) | Err(row)) = found;
        let row = &mut self.words[row..row + self.row_width];
        self.used += usize::from(row[STAMP] == FREE);
        (row[STAMP], row[DISTANCE]) = (stamp, distance);
        row[STATE..].copy_from_slice(state);
        found.is_err()
    }

    /// The last growth takes what it can, but leaves room for the stack and for other searches.
    #[cold]
    fn grow(&mut self) -> Result<(), Halt> {
        let affordable = self.budget.available() / 4 * 3 / (self.row_width * size_of::<u64>());
        self.can_grow = affordable >= self.homes * 8;
        let homes = if self.can_grow { self.homes * 4 } else { affordable };
        let larger =
            (homes > self.homes).then(|| Block::zeroed((homes + WINDOW) * self.row_width, &self.budget));
        let Some(Ok(larger)) = larger else {
            self.can_grow = false;
            return Ok(());
        };
        effort::spend(self.homes * prices::REHASH_VISIT);
        let old = std::mem::replace(&mut self.words, larger);
        (self.homes, self.used) = (homes, 0);
        for row in old.chunks(self.row_width).filter(|row| row[STAMP] != FREE) {
            self.budget.check()?;
            self.write(&row[STATE..], row[DISTANCE], row[STAMP]);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::runtime::Counters;

    #[test]
    fn a_full_table_forgets_states_but_never_invents_one() {
        let mut visits =
            Visits::counted_by(Counters::default().stored(), 1, &Budget::new(20_000, None)).unwrap();
        for n in 0..10_000 {
            assert!(!visits.covers(&[n], Cost::MAX));
            visits.note(&[n], n, true).unwrap();
        }
        let remembered = (0..10_000).filter(|&n| visits.covers(&[n], n)).count();
        assert!((300..1000).contains(&remembered), "{remembered}");
        visits.next_pass();
        assert!(!visits.covers(&[0], 0) && visits.covers(&[0], 1));
    }
}
