//! The layouts that have been reached, each stored once with all the places of the player in it.

use std::marker::PhantomData;

use super::layout::Layout;
use crate::search::storage::{Column, Id, Store};
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::bitboard::{Cell, SearchDirection};

/// A place where a search entered a layout: its direction, the player's cell and the cost so far. 0 is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arrival(u64);

impl Arrival {
    // From the low bits up. The cost comes last, so that arrivals sort by it.
    const PLAYER: u64 = 0x3FF;
    const BACKWARD: u64 = 1 << 10;
    const OPEN: u64 = 1 << 11;
    const G_SHIFT: u32 = 12;
    const NONE: Self = Self(0);

    /// The highest cost that a table of such layouts can hold.
    pub(super) const fn most_g<L: Layout>() -> Cost {
        (1 << (L::ARRIVAL_BITS - Self::G_SHIFT)) - 1
    }

    /// From a slot of one or two words.
    #[inline]
    fn load(slot: &[u32]) -> Self {
        Self(slot.iter().rfold(0, |high, &word| high << u32::BITS | u64::from(word)))
    }

    #[inline]
    fn store(self, slot: &mut [u32]) {
        for (index, word) in (0..).zip(slot) {
            *word = (self.0 >> (index * u32::BITS)) as u32;
        }
    }

    #[inline]
    pub(super) fn open(search_direction: SearchDirection, player: Cell, g: Cost) -> Self {
        let backward = if search_direction == SearchDirection::Backward { Self::BACKWARD } else { 0 };
        Self(g << Self::G_SHIFT | Self::OPEN | backward | u64::from(player))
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
        self.0 >> Self::G_SHIFT
    }

    #[inline]
    fn is_at_same_place(self, other: Self) -> bool {
        (self.0 ^ other.0) & (Self::PLAYER | Self::BACKWARD) == 0
    }
}

/// The arrivals in a block. After them comes the number of the next block, plus one.
const SLOTS: usize = 5;

pub(super) struct ArrivalTable<L> {
    /// A layout's notes are its first block.
    pub(super) store: Store,
    more: Column<u32>,
    layouts: PhantomData<L>,
}

impl<L: Layout> ArrivalTable<L> {
    /// The words of a slot, and the word of a block that has the number of the next.
    const SLOT: usize = (L::ARRIVAL_BITS / u32::BITS) as usize;
    const NEXT: usize = SLOTS * Self::SLOT;

    pub(super) fn new(stones: usize, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            store: Store::new(u8::BITS as usize * size_of::<L::Rank>() * stones, Self::NEXT + 1, budget)?,
            more: Column::new(Self::NEXT + 1, budget),
            layouts: PhantomData,
        })
    }

    #[inline]
    pub(super) fn layout(&self, id: Id) -> L {
        let mut words = L::Words::default();
        self.store.read(id, words.as_mut());
        L::from_words(words)
    }

    /// Appends the arrivals in a layout.
    #[inline]
    pub(super) fn read(&self, id: Id, arrivals: &mut Vec<Arrival>) {
        let mut block = self.store.notes(id);
        loop {
            let slots = block[..Self::NEXT].chunks_exact(Self::SLOT).map(Arrival::load);
            arrivals.extend(slots.take_while(|&arrival| arrival != Arrival::NONE));
            let Some(next) = block[Self::NEXT].checked_sub(1) else { return };
            block = self.more.row(next as usize);
        }
    }

    /// Replaces the arrivals in a layout by as many, or fewer.
    #[inline]
    pub(super) fn rewrite(&mut self, id: Id, arrivals: &[Arrival]) {
        let (mut block, mut arrivals) = (self.store.notes_mut(id), arrivals.iter());
        loop {
            for slot in block[..Self::NEXT].chunks_exact_mut(Self::SLOT) {
                arrivals.next().unwrap_or(&Arrival::NONE).store(slot);
            }
            let Some(next) = block[Self::NEXT].checked_sub(1) else { return };
            block = self.more.row_mut(next as usize);
        }
    }

    /// Adds an arrival, unless one at the same place is as cheap. Returns whether it did.
    #[inline]
    pub(super) fn add(&mut self, id: Id, arrival: Arrival) -> Result<bool, Halt> {
        let fresh = self.more.len() as u32;
        let mut block = self.store.notes_mut(id);
        loop {
            for slot in block[..Self::NEXT].chunks_exact_mut(Self::SLOT) {
                let known = Arrival::load(slot);
                if known == Arrival::NONE || known.is_at_same_place(arrival) {
                    let is_better = known == Arrival::NONE || arrival.g() < known.g();
                    if is_better { arrival } else { known }.store(slot);
                    return Ok(is_better);
                }
            }
            block = if let Some(next) = block[Self::NEXT].checked_sub(1) {
                self.more.row_mut(next as usize)
            } else {
                block[Self::NEXT] = fresh + 1;
                self.more.push_row()?
            };
        }
    }
}
