//! The feature space. Each cell of it holds the untried moves of its positions, lightest first.
//!
//! The cells take turns, so that no one idea of progress can hold up the search, and the best cell takes
//! every other turn.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap, HashMap};

use crate::search::storage::Seeded;

/// A node's next untried move. The least is tried first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Offer {
    /// Of the whole path, this move included.
    pub(super) weight: u32,
    /// Of the position that it leads to.
    pub(super) rank: u64,
    /// The newest node wins a tie, which takes the search deeper.
    pub(super) node: Reverse<u32>,
}

#[derive(Default)]
pub(crate) struct FeatureSpace {
    /// A cell's key is the values of the features that span the space. Its number is its index in `cells`.
    numbers: HashMap<u64, u32, Seeded>,
    cells: Vec<(u64, BinaryHeap<Reverse<Offer>>)>,
    /// The cells that hold something, by key: the first is the best.
    occupied: BTreeSet<(u64, u32)>,
    last_in_turn: (u64, u32),
    is_best_turn: bool,
}

impl FeatureSpace {
    /// The number of the cell with this key.
    pub(crate) fn cell(&mut self, key: u64) -> u32 {
        *self.numbers.entry(key).or_insert_with(|| {
            self.cells.push((key, BinaryHeap::new()));
            self.cells.len() as u32 - 1
        })
    }

    pub(super) fn push(&mut self, cell: u32, offer: Offer) {
        let (key, offers) = &mut self.cells[cell as usize];
        if offers.is_empty() {
            self.occupied.insert((*key, cell));
        }
        offers.push(Reverse(offer));
    }

    /// The lightest offer of the cell whose turn it is.
    pub(super) fn pop(&mut self) -> Option<Offer> {
        self.is_best_turn ^= true;
        let mut chosen = *self.occupied.first()?;
        if !self.is_best_turn {
            // The round goes from the worst cell to the best, and then starts again.
            let earlier = self.occupied.range(..self.last_in_turn).next_back();
            self.last_in_turn = *earlier.or(self.occupied.last())?;
            chosen = self.last_in_turn;
        }
        let offers = &mut self.cells[chosen.1 as usize].1;
        let Reverse(offer) = offers.pop()?;
        if offers.is_empty() {
            self.occupied.remove(&chosen);
        }
        Some(offer)
    }
}
