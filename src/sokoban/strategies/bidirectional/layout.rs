//! Where the stones are, without the player, in two machine words.

use std::ops::Range;

use crate::search::storage::hash;
use crate::sokoban::analysis::Symmetry;
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::model::{Sokoban, replace_in_order};

pub(super) const MOST_STONES: usize = 16;
pub(super) const MOST_CELLS: usize = 256;

/// A byte for each stone: the rank of its cell. The stones of a kind are in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Layout([u8; MOST_STONES]);

impl Layout {
    #[inline]
    pub(super) fn words(self) -> [u64; 2] {
        let bytes = u128::from_le_bytes(self.0);
        [bytes as u64, (bytes >> 64) as u64]
    }

    #[inline]
    pub(super) fn from_words([low, high]: [u64; 2]) -> Self {
        Self((u128::from(high) << 64 | u128::from(low)).to_le_bytes())
    }
}

/// Reads and writes the layouts of one level.
pub(super) struct LayoutCodec {
    cells: [Cell; MOST_CELLS],
    ranks: Vec<u8>,
    /// By stone: the stones of its kind.
    kinds: Vec<Range<usize>>,
    pub(super) symmetries: Vec<Symmetry>,
}

impl LayoutCodec {
    /// For stones that stay on `live`, which must be in order.
    pub(super) fn new(
        puzzle: &Sokoban,
        live: impl IntoIterator<Item = Cell>,
        symmetries: Vec<Symmetry>,
    ) -> Self {
        let (mut cells, mut ranks) = ([0; MOST_CELLS], vec![0; puzzle.board.size()]);
        for (rank, cell) in live.into_iter().enumerate() {
            (cells[rank], ranks[usize::from(cell)]) = (cell, rank as u8);
        }
        let all = &puzzle.traits;
        let kind = |own| all.partition_point(|other| other < own)..all.partition_point(|other| other <= own);
        Self { cells, ranks, kinds: all.iter().map(kind).collect(), symmetries }
    }

    /// The layout with the stones on these cells, by number.
    pub(super) fn of(&self, cells: impl IntoIterator<Item = Cell>) -> Layout {
        let mut layout = Layout::default();
        layout.0.iter_mut().zip(cells).for_each(|(rank, cell)| *rank = self.ranks[usize::from(cell)]);
        for (_, kind) in self.kinds.iter().enumerate().filter(|(stone, kind)| *stone == kind.start) {
            layout.0[kind.clone()].sort_unstable();
        }
        layout
    }

    #[inline]
    pub(super) fn hash(&self, layout: Layout) -> u64 {
        let words = layout.words();
        if self.kinds.len() <= size_of::<u64>() { hash(&words[..1]) } else { hash(&words) }
    }

    /// The cell of each stone.
    #[inline]
    pub(super) fn cells<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = Cell> + Clone + 'a {
        layout.0[..self.kinds.len()].iter().map(|&rank| self.cells[usize::from(rank)])
    }

    /// The number of the stone that stands on `cell`.
    #[inline]
    pub(super) fn stone_on(&self, layout: Layout, cell: Cell) -> usize {
        // The lowest zero byte is the lowest that a subtraction borrows from.
        const ONES: u128 = u128::MAX / 255;
        let differences = u128::from_le_bytes(layout.0) ^ (ONES * u128::from(self.ranks[usize::from(cell)]));
        (differences.wrapping_sub(ONES) & !differences & ONES << 7).trailing_zeros() as usize / 8
    }

    #[inline]
    pub(super) fn moved(&self, Layout(mut ranks): Layout, stone: usize, to: Cell) -> Layout {
        let (kind, rank) = (&self.kinds[stone], self.ranks[usize::from(to)]);
        replace_in_order(&mut ranks[kind.clone()], stone - kind.start, rank);
        Layout(ranks)
    }

    /// Calls `visit` with the one image that stands for all of a layout's, and each symmetry that gives it.
    #[inline]
    pub(super) fn canonical<const N: usize>(&self, layout: Layout, mut visit: impl FnMut(Layout, &Symmetry)) {
        if let [identity] = &self.symmetries[..] {
            return visit(layout, identity);
        }
        let mut images = [Bits::<N>::EMPTY; 8];
        for (image, symmetry) in images.iter_mut().zip(&self.symmetries) {
            *image = self.cells(&layout).map(|cell| symmetry[usize::from(cell)]).collect();
        }
        let images = &images[..self.symmetries.len()];
        let Some(&least) = images.iter().min_by_key(|image| image.words()) else { return };
        let layout = self.of(least);
        for (_, symmetry) in images.iter().zip(&self.symmetries).filter(|(image, _)| **image == least) {
            visit(layout, symmetry);
        }
    }
}
