//! Where the stones stand, with look-ups and moves in constant time.

use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Sokoban, WALL};

const NO_STONE: u16 = u16::MAX;

pub(super) struct Occupancy {
    /// By stone.
    cells: Vec<Cell>,
    /// By cell: the inverse of `cells`.
    stones: Vec<u16>,
}

impl Occupancy {
    pub(super) fn at_start(puzzle: &Sokoban) -> Self {
        let cells = puzzle.start_position().cells().to_vec();
        let mut stones = vec![NO_STONE; puzzle.board.size()];
        cells.iter().enumerate().for_each(|(stone, &cell)| stones[usize::from(cell)] = stone as u16);
        Self { cells, stones }
    }

    #[inline]
    pub(super) fn cell_of(&self, stone: usize) -> Cell {
        self.cells[stone]
    }

    #[inline]
    pub(super) fn stone_on(&self, cell: Cell) -> Option<usize> {
        Some(self.stones[usize::from(cell)]).filter(|&stone| stone != NO_STONE).map(usize::from)
    }

    #[inline]
    pub(super) fn is_free(&self, cell: Cell) -> bool {
        cell != WALL && self.stone_on(cell).is_none()
    }

    /// Whether a stone other than `stone` stands on `cell`.
    #[inline]
    pub(super) fn has_other(&self, cell: Cell, stone: usize) -> bool {
        self.stone_on(cell).is_some_and(|other| other != stone)
    }

    #[inline]
    pub(super) fn put(&mut self, stone: usize, cell: Cell) {
        let old = std::mem::replace(&mut self.cells[stone], cell);
        self.stones[usize::from(old)] = NO_STONE;
        self.stones[usize::from(cell)] = stone as u16;
    }
}
