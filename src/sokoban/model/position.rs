//! A state of Sokoban as searches work with it, and the moves between states.

use super::{Board, CellSet};
use crate::grid::Direction;
use crate::sokoban::bitboard::{Bits, Cell};

const NO_STONE: u16 = u16::MAX;

/// Where the stones and the player are. [`Sokoban`](super::Sokoban) turns it into points.
#[derive(Debug)]
#[doc(alias = "state")]
pub struct Position {
    stones: CellSet,
    /// By stone. A stone's number fixes its kind; within a kind, numbers mean nothing.
    cells: Vec<Cell>,
    /// By cell.
    numbers: Vec<u16>,
    pub(crate) player: Cell,
}

/// One step of the player, after whatever walk leads up to it; or several pushes of one stone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// Where a pushed stone starts. After a single step the player stands there.
    pub(crate) from: Cell,
    /// Where a pushed stone ends; the same as `from` in a walk.
    pub(crate) to: Cell,
    /// That of the last step.
    pub(crate) direction: Direction,
    pub(crate) is_single: bool,
}

impl Move {
    #[inline]
    pub(crate) fn single(from: Cell, to: Cell, direction: Direction) -> Self {
        Self { from, to, direction, is_single: true }
    }

    /// Any other way for one stone to get to another cell: a macro move, or a pull.
    #[inline]
    pub(crate) fn of_stone(from: Cell, to: Cell, direction: Direction) -> Self {
        Self { from, to, direction, is_single: false }
    }

    /// Whether it moves a stone.
    #[inline]
    pub fn is_push(self) -> bool {
        self.from != self.to
    }
}

impl Position {
    pub(crate) fn new(board: &Board, cells: Vec<Cell>, player: Cell) -> Self {
        let mut numbers = vec![NO_STONE; board.size()];
        cells.iter().enumerate().for_each(|(stone, &cell)| numbers[usize::from(cell)] = stone as u16);
        Self { stones: board.set_of(cells.iter().copied()), cells, numbers, player }
    }

    /// The cell of each stone.
    #[inline]
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    #[inline]
    pub(crate) fn stones<const N: usize>(&self) -> Bits<N> {
        Bits::from_words(self.words())
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        self.stones.words()
    }

    #[inline]
    pub(crate) fn has_stone(&self, cell: Cell) -> bool {
        self.numbers[usize::from(cell)] != NO_STONE
    }

    /// The number of the stone that stands on `cell`.
    #[inline]
    pub(crate) fn stone_on(&self, cell: Cell) -> usize {
        usize::from(self.numbers[usize::from(cell)])
    }

    #[inline]
    fn toggle(&mut self, cell: Cell) {
        self.stones.words_mut()[usize::from(cell / 64)] ^= 1 << (cell % 64);
    }

    #[inline]
    pub(crate) fn move_stone(&mut self, from: Cell, to: Cell) {
        let stone = self.stone_on(from);
        self.numbers[usize::from(from)] = NO_STONE;
        self.toggle(from);
        self.place(stone, to);
    }

    /// Puts the stones on these cells, by number.
    #[inline]
    pub(crate) fn arrange(&mut self, cells: impl IntoIterator<Item = Cell>, player: Cell) {
        self.clear();
        cells.into_iter().enumerate().for_each(|(stone, cell)| self.place(stone, cell));
        self.player = player;
    }

    /// Takes every stone off the board, to be placed again.
    #[inline]
    pub(crate) fn clear(&mut self) {
        for &cell in &self.cells {
            self.numbers[usize::from(cell)] = NO_STONE;
            self.stones.words_mut()[usize::from(cell / 64)] = 0;
        }
    }

    #[inline]
    pub(crate) fn place(&mut self, stone: usize, cell: Cell) {
        self.cells[stone] = cell;
        self.numbers[usize::from(cell)] = stone as u16;
        self.toggle(cell);
    }
}

impl Clone for Position {
    fn clone(&self) -> Self {
        Self {
            stones: self.stones.clone(),
            cells: self.cells.clone(),
            numbers: self.numbers.clone(),
            player: self.player,
        }
    }

    /// Costs time for each stone, not for each cell, between positions of one level.
    #[inline]
    fn clone_from(&mut self, other: &Self) {
        if (self.cells.len(), self.numbers.len(), self.words().len())
            != (other.cells.len(), other.numbers.len(), other.words().len())
        {
            *self = other.clone();
        }
        self.arrange(other.cells.iter().copied(), other.player);
    }
}
