//! The layouts that have been reached, each stored once with all the places of the player in it.

use super::layout::Layout;
use crate::search::storage::{Column, Id, Store};
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::bitboard::{Cell, SearchDirection};

/// A place where a search entered a layout: its direction, the player's cell and the cost so far. 0 is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arrival(u32);

impl Arrival {
    // From the low bits up. The cost comes last, so that arrivals sort by it.
    const PLAYER: u32 = 0x1FF;
    const BACKWARD: u32 = 1 << 9;
    const OPEN: u32 = 1 << 10;
    const G_SHIFT: u32 = 11;
    pub(super) const MOST_G: Cost = (u32::MAX >> Self::G_SHIFT) as Cost;

    #[inline]
    pub(super) fn open(search_direction: SearchDirection, player: Cell, g: Cost) -> Self {
        let backward = if search_direction == SearchDirection::Backward { Self::BACKWARD } else { 0 };
        Self((g as u32) << Self::G_SHIFT | Self::OPEN | backward | u32::from(player))
    }

    #[inline]
    pub(super) fn closed(self) -> Self {
        Self(self.0 & !Self::OPEN)
    }

    #[inline]
    pub(super) fn is_open(self) -> bool {
        self.0 & Self::OPEN != 0
    }

    #[inline]
    pub(super) fn search_direction(self) -> SearchDirection {
        if self.0 & Self::BACKWARD == 0 { SearchDirection::Forward } else { SearchDirection::Backward }
    }

    #[inline]
    pub(super) fn player(self) -> Cell {
        (self.0 & Self::PLAYER) as Cell
    }

    #[inline]
    pub(super) fn g(self) -> Cost {
        Cost::from(self.0 >> Self::G_SHIFT)
    }

    #[inline]
    fn is_at_same_place(self, other: Self) -> bool {
        (self.0 ^ other.0) & (Self::PLAYER | Self::BACKWARD) == 0
    }
}

/// The arrivals in a block. After them comes the number of the next block, plus one.
const SLOTS: usize = 5;

pub(super) struct ArrivalTable {
    /// A layout's notes are its first block.
    pub(super) store: Store,
    more: Column<u32>,
}

impl ArrivalTable {
    pub(super) fn new(stones: usize, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            store: Store::new(u8::BITS as usize * stones, SLOTS + 1, budget)?,
            more: Column::new(SLOTS + 1, budget),
        })
    }

    #[inline]
    pub(super) fn layout(&self, id: Id) -> Layout {
        let mut words = [0; 2];
        self.store.read(id, &mut words);
        Layout::from_words(words)
    }

    /// Appends the arrivals in a layout.
    #[inline]
    pub(super) fn read(&self, id: Id, arrivals: &mut Vec<Arrival>) {
        let mut block = self.store.notes(id);
        loop {
            arrivals.extend(block[..SLOTS].iter().take_while(|&&slot| slot != 0).map(|&slot| Arrival(slot)));
            let Some(next) = block[SLOTS].checked_sub(1) else { return };
            block = self.more.row(next as usize);
        }
    }

    /// Replaces the arrivals in a layout by as many, or fewer.
    #[inline]
    pub(super) fn rewrite(&mut self, id: Id, arrivals: &[Arrival]) {
        let (mut block, mut arrivals) = (self.store.notes_mut(id), arrivals.iter());
        loop {
            block[..SLOTS].fill_with(|| arrivals.next().map_or(0, |arrival| arrival.0));
            let Some(next) = block[SLOTS].checked_sub(1) else { return };
            block = self.more.row_mut(next as usize);
        }
    }

    /// Adds an arrival, unless one at the same place is as cheap. Returns whether it did.
    #[inline]
    pub(super) fn add(&mut self, id: Id, arrival: Arrival) -> Result<bool, Halt> {
        let fresh = self.more.len() as u32;
        let mut block = self.store.notes_mut(id);
        loop {
            let place = block[..SLOTS]
                .iter_mut()
                .find(|slot| **slot == 0 || Arrival(**slot).is_at_same_place(arrival));
            if let Some(slot) = place {
                let is_better = *slot == 0 || arrival.g() < Arrival(*slot).g();
                *slot = if is_better { arrival.0 } else { *slot };
                return Ok(is_better);
            }
            block = if let Some(next) = block[SLOTS].checked_sub(1) {
                self.more.row_mut(next as usize)
            } else {
                block[SLOTS] = fresh + 1;
                self.more.push_row()?
            };
        }
    }
}
