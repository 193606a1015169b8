//! Where the stones are, without the player: the rank of each one's cell. The stones of a kind are in order.
//!
//! There are two sizes, and the search is compiled for each. The size of the layout sets that of the costs too.

use crate::search::Cost;
use crate::sokoban::analysis::Term;

pub(super) trait Layout: Copy + Send + Sync + 'static {
    type Rank: Copy + Ord + Into<usize> + Send + Sync;
    type Words: AsRef<[u64]> + AsMut<[u64]> + Default;
    /// Of the potentials.
    type Term: Term;
    const EMPTY: Self;
    const MOST_STONES: usize;
    const MOST_CELLS: usize;
    const MOST_PUSH_COST: Cost;
    /// The bits of an arrival in the table: 32 or 64.
    const ARRIVAL_BITS: u32;

    fn rank(number: usize) -> Self::Rank;
    fn ranks(&self) -> &[Self::Rank];
    fn ranks_mut(&mut self) -> &mut [Self::Rank];
    /// The ranks, packed from the lowest bits up.
    fn words(self) -> Self::Words;
    fn from_words(words: Self::Words) -> Self;
    /// The first stone of this rank, which there must be.
    fn stone_of(self, rank: Self::Rank) -> usize;
}

/// Two machine words. It serves nearly every level that can be proved at all.
#[derive(Clone, Copy)]
pub(super) struct NarrowLayout([u8; 16]);

impl Layout for NarrowLayout {
    type Rank = u8;
    type Words = [u64; 2];
    type Term = i32;
    const EMPTY: Self = Self([0; 16]);
    const MOST_STONES: usize = 16;
    const MOST_CELLS: usize = 256;
    const MOST_PUSH_COST: Cost = 500;
    const ARRIVAL_BITS: u32 = 32;

    fn rank(number: usize) -> u8 {
        number as u8
    }

    #[inline]
    fn ranks(&self) -> &[u8] {
        &self.0
    }

    #[inline]
    fn ranks_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }

    #[inline]
    fn words(self) -> [u64; 2] {
        let bytes = u128::from_le_bytes(self.0);
        [bytes as u64, (bytes >> 64) as u64]
    }

    #[inline]
    fn from_words([low, high]: [u64; 2]) -> Self {
        Self((u128::from(high) << 64 | u128::from(low)).to_le_bytes())
    }

    #[inline]
    fn stone_of(self, rank: u8) -> usize {
        // The lowest zero byte is the lowest that a subtraction borrows from.
        const ONES: u128 = u128::MAX / 255;
        let differences = u128::from_le_bytes(self.0) ^ (ONES * u128::from(rank));
        (differences.wrapping_sub(ONES) & !differences & ONES << 7).trailing_zeros() as usize / 8
    }
}

/// For more stones, more squares and any weight.
#[derive(Clone, Copy)]
pub(super) struct WideLayout([u16; 64]);

impl Layout for WideLayout {
    type Rank = u16;
    type Words = [u64; 16];
    type Term = i64;
    const EMPTY: Self = Self([0; 64]);
    const MOST_STONES: usize = 64;
    const MOST_CELLS: usize = 1024;
    const MOST_PUSH_COST: Cost = Cost::MAX;
    const ARRIVAL_BITS: u32 = 64;

    fn rank(number: usize) -> u16 {
        number as u16
    }

    #[inline]
    fn ranks(&self) -> &[u16] {
        &self.0
    }

    #[inline]
    fn ranks_mut(&mut self) -> &mut [u16] {
        &mut self.0
    }

    #[inline]
    fn words(self) -> [u64; 16] {
        bytemuck::cast::<_, [u64; 16]>(self.0.map(u16::to_le)).map(u64::from_le)
    }

    #[inline]
    fn from_words(words: [u64; 16]) -> Self {
        Self(bytemuck::cast::<_, [u16; 64]>(words.map(u64::to_le)).map(u16::from_le))
    }

    #[inline]
    fn stone_of(self, rank: u16) -> usize {
        self.0.iter().take_while(|&&other| other != rank).count()
    }
}
