//! Between cells and layouts, for one level.

use std::ops::Range;

use super::layout::{Layout, WideLayout};
use crate::search::storage::hash;
use crate::sokoban::analysis::Symmetry;
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::model::{Sokoban, replace_in_order};

const MOST_CELLS: usize = WideLayout::MOST_CELLS;

pub(super) struct LayoutCodec<L: Layout> {
    cells: [Cell; MOST_CELLS],
    ranks: Vec<L::Rank>,
    /// By stone: the stones of its kind.
    kinds: Vec<Range<usize>>,
    pub(super) symmetries: Vec<Symmetry>,
}

impl<L: Layout> LayoutCodec<L> {
    /// For stones that stay on `live`, which must be in order.
    pub(super) fn new(
        puzzle: &Sokoban,
        live: impl IntoIterator<Item = Cell>,
        symmetries: Vec<Symmetry>,
    ) -> Self {
        let (mut cells, mut ranks) = ([0; MOST_CELLS], vec![L::rank(0); puzzle.board.size()]);
        for (rank, cell) in live.into_iter().enumerate() {
            (cells[rank], ranks[usize::from(cell)]) = (cell, L::rank(rank));
        }
        let all = &puzzle.traits;
        let kind = |own| all.partition_point(|other| other < own)..all.partition_point(|other| other <= own);
        Self { cells, ranks, kinds: all.iter().map(kind).collect(), symmetries }
    }

    /// The layout with the stones on these cells, by number.
    pub(super) fn of(&self, cells: impl IntoIterator<Item = Cell>) -> L {
        let mut layout = L::EMPTY;
        layout
            .ranks_mut()
            .iter_mut()
            .zip(cells)
            .for_each(|(rank, cell)| *rank = self.ranks[usize::from(cell)]);
        for (_, kind) in self.kinds.iter().enumerate().filter(|(stone, kind)| *stone == kind.start) {
            layout.ranks_mut()[kind.clone()].sort_unstable();
        }
        layout
    }

    #[inline]
    pub(super) fn hash(&self, layout: L) -> u64 {
        let words = layout.words();
        // A length that is known when compiling is hashed faster.
        match (self.kinds.len() * size_of::<L::Rank>()).div_ceil(size_of::<u64>()) {
            0 | 1 => hash(&words.as_ref()[..1]),
            2 => hash(&words.as_ref()[..2]),
            more => hash(&words.as_ref()[..more]),
        }
    }

    /// The cell of each stone.
    #[inline]
    pub(super) fn cells<'a>(&'a self, layout: &'a L) -> impl Iterator<Item = Cell> + Clone + 'a {
        layout.ranks()[..self.kinds.len()].iter().map(|&rank| self.cells[rank.into() % MOST_CELLS])
    }

    /// The number of the stone that stands on `cell`.
    #[inline]
    pub(super) fn stone_on(&self, layout: L, cell: Cell) -> usize {
        layout.stone_of(self.ranks[usize::from(cell)])
    }

    #[inline]
    pub(super) fn moved(&self, mut layout: L, stone: usize, to: Cell) -> L {
        let (kind, rank) = (&self.kinds[stone], self.ranks[usize::from(to)]);
        replace_in_order(&mut layout.ranks_mut()[kind.clone()], stone - kind.start, rank);
        layout
    }

    /// Calls `visit` with the one image that stands for all of a layout's, and each symmetry that gives it.
    #[inline]
    pub(super) fn canonical<const N: usize>(&self, layout: L, mut visit: impl FnMut(L, &Symmetry)) {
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
