//! Sets of cells in a fixed number of machine words, chosen when the level is loaded.

#![expect(clippy::inline_always, reason = "a call costs more than any of these operations")]

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Sub, SubAssign};

pub(crate) type Cell = u16;

/// The widths, in words, that code over [`Bits`] is compiled for. The last holds the largest board.
pub(crate) const WIDTHS: [usize; 7] = [1, 2, 4, 8, 16, 64, 1024];

/// Evaluates `$body` with the constant `$width` set to the width of the board's sets.
macro_rules! with_width {
    ($board:expr, $width:ident => $body:expr) => {
        $crate::sokoban::bitboard::with_width!(@each $board, $width => $body; 1 2 4 8 16 64 1024)
    };
    (@each $board:expr, $width:ident => $body:expr; $($words:literal)*) => {
        match $board.words() {
            $($words => {
                const $width: usize = $words;
                $body
            })*
            other => unreachable!("no board is {other} words wide"),
        }
    };
}
pub(crate) use with_width;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits<const N: usize>([u64; N]);

impl<const N: usize> Bits<N> {
    pub(crate) const EMPTY: Self = Self([0; N]);

    #[inline(always)]
    pub(crate) fn from_fn(word: impl FnMut(usize) -> u64) -> Self {
        if N > 16 { Self::from_fn_apart(word) } else { Self::from_fn_here(word) }
    }

    #[inline(always)]
    fn from_fn_here(mut word: impl FnMut(usize) -> u64) -> Self {
        let (mut set, mut index) = (Self::EMPTY, 0);
        while index < N {
            set.0[index] = word(index);
            index += 1;
        }
        set
    }

    /// A wide set gains nothing from inlining, and its unrolled loops would multiply the time to compile.
    #[inline(never)]
    fn from_fn_apart(word: impl FnMut(usize) -> u64) -> Self {
        Self::from_fn_here(word)
    }

    #[inline]
    pub(crate) fn from_words(words: &[u64]) -> Self {
        let words = &words[..N];
        Self::from_fn(|index| words[index])
    }

    #[inline]
    pub(crate) fn one(cell: Cell) -> Self {
        Self::from_fn(|index| u64::from(index == usize::from(cell / 64)) << (cell % 64))
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64; N] {
        &self.0
    }

    #[inline]
    pub(crate) fn contains(&self, cell: Cell) -> bool {
        self.0.get(usize::from(cell / 64)).is_some_and(|word| word >> (cell % 64) & 1 != 0)
    }

    #[inline]
    pub(crate) fn insert(&mut self, cell: Cell) {
        self.0[usize::from(cell / 64) % N] |= 1 << (cell % 64);
    }

    #[inline]
    pub(crate) fn remove(&mut self, cell: Cell) {
        self.0[usize::from(cell / 64) % N] &= !(1 << (cell % 64));
    }

    #[inline]
    pub(crate) fn with(mut self, cell: Cell) -> Self {
        // A narrow set stays in registers only if no word is picked by an index.
        if N > 8 {
            self.insert(cell);
            return self;
        }
        self | Self::one(cell)
    }

    #[inline]
    pub(crate) fn without(mut self, cell: Cell) -> Self {
        if N > 8 {
            self.remove(cell);
            return self;
        }
        self - Self::one(cell)
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.words().iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline]
    pub(crate) fn is_within(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// How many cells of the set are lower than `cell`.
    #[inline]
    pub(crate) fn count_below(&self, cell: Cell) -> usize {
        let last = usize::from(cell / 64) % N;
        let whole: u32 = self.words()[..last].iter().map(|word| word.count_ones()).sum();
        (whole + (self.words()[last] & ((1 << (cell % 64)) - 1)).count_ones()) as usize
    }

    #[inline]
    pub(crate) fn first(&self) -> Option<Cell> {
        self.into_iter().next()
    }

    /// The word at `index`, and 0 past either end.
    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        if index < N { self.0[index] } else { 0 }
    }

    /// Every cell moved up by `distance`, which is below 64 unless the set is of the widest kinds.
    #[inline(always)]
    pub(crate) fn raised(self, distance: u32) -> Self {
        let (skip, bits) = Self::split(distance);
        Self::from_fn(|to| {
            self.word(to.wrapping_sub(skip)) << bits
                | self.word(to.wrapping_sub(skip + 1)) >> 1 >> (63 - bits)
        })
    }

    /// Every cell moved down by `distance`.
    #[inline(always)]
    pub(crate) fn lowered(self, distance: u32) -> Self {
        let (skip, bits) = Self::split(distance);
        Self::from_fn(|to| self.word(to + skip) >> bits | self.word(to + skip + 1) << 1 << (63 - bits))
    }

    #[inline]
    fn split(distance: u32) -> (usize, u32) {
        (if N > 8 { distance as usize / 64 } else { 0 }, distance % 64)
    }

    /// The cells of `runs` that lie at or above a cell of `self` in an unbroken run. An addition carries
    /// each such cell to the end of its run at once.
    #[inline]
    pub(crate) fn filled_up(self, runs: Self) -> Self {
        let mut carry = false;
        Self::from_fn(|index| {
            let (seeds, run) = (self.words()[index], runs.words()[index]);
            let (sum, first) = run.overflowing_add(seeds);
            let (sum, second) = sum.overflowing_add(u64::from(carry));
            carry = first | second;
            (sum ^ run) & run | seeds
        })
    }
}

impl<const N: usize> PartialEq for Bits<N> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (*self ^ *other).is_empty()
    }
}

impl<const N: usize> Eq for Bits<N> {}

impl<const N: usize> std::hash::Hash for Bits<N> {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.words().iter().for_each(|&word| hasher.write_u64(word));
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $(, $assign_trait:ident $assign:ident)?: |$a:ident, $b:ident| $word:expr;)*) => {$(
        impl<const N: usize> $trait for Bits<N> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|index| {
                    let ($a, $b) = (self.words()[index], other.words()[index]);
                    $word
                })
            }
        }

        $(impl<const N: usize> $assign_trait for Bits<N> {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = $trait::$method(*self, other);
            }
        })?
    )*};
}

operators! {
    BitAnd bitand, BitAndAssign bitand_assign: |a, b| a & b;
    BitOr bitor, BitOrAssign bitor_assign: |a, b| a | b;
    BitXor bitxor: |a, b| a ^ b;
    Sub sub, SubAssign sub_assign: |a, b| a & !b;
}

/// The cells of a set, lowest first.
pub(crate) struct Cells<const N: usize> {
    words: [u64; N],
    index: usize,
    rest: u64,
}

impl<const N: usize> Iterator for Cells<N> {
    type Item = Cell;

    #[inline]
    fn next(&mut self) -> Option<Cell> {
        while self.rest == 0 {
            self.index += 1;
            self.rest = *self.words.get(self.index)?;
        }
        let bit = self.rest.trailing_zeros();
        self.rest &= self.rest - 1;
        Some((self.index * 64) as Cell + bit as Cell)
    }
}

impl<const N: usize> IntoIterator for Bits<N> {
    type Item = Cell;
    type IntoIter = Cells<N>;

    #[inline]
    fn into_iter(self) -> Cells<N> {
        Cells { words: self.0, index: 0, rest: self.0[0] }
    }
}

impl<const N: usize> FromIterator<Cell> for Bits<N> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        let mut set = Self::EMPTY;
        cells.into_iter().for_each(|cell| set.insert(cell));
        set
    }
}
