//! The board as bitsets: whole sets of cells take a step at once.

use super::{Bits, Cell, Sokoban};
use crate::grid::Direction;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Terrain<const N: usize> {
    pub(crate) floor: Bits<N>,
    /// Where some stone could still reach a goal from.
    pub(crate) live: Bits<N>,
    pub(crate) goals: Bits<N>,
    stride: u32,
}

impl<const N: usize> Terrain<N> {
    #[inline]
    pub(crate) fn new(puzzle: &Sokoban) -> Self {
        Self {
            floor: Bits::from_words(puzzle.board.floor.as_raw_slice()),
            live: Bits::from_words(puzzle.live.as_raw_slice()),
            goals: Bits::from_words(puzzle.goal_set.as_raw_slice()),
            stride: puzzle.board.stride() as u32,
        }
    }

    /// Every cell moved one step. The result may include walls.
    #[inline]
    pub(crate) fn shift(&self, cells: Bits<N>, direction: Direction) -> Bits<N> {
        match direction {
            Direction::Left => cells.lowered(1),
            Direction::Up => cells.lowered(self.stride),
            Direction::Right => cells.raised(1),
            Direction::Down => cells.raised(self.stride),
        }
    }

    /// The cell one step on, where that is known to be floor.
    #[inline]
    pub(crate) fn step(&self, cell: Cell, direction: Direction) -> Cell {
        let stride = self.stride as Cell;
        cell.wrapping_add([Cell::MAX, stride.wrapping_neg(), 1, stride][direction as usize])
    }

    /// The cells one step from any of `cells`. The result may include walls.
    #[inline]
    pub(crate) fn beside(&self, cells: Bits<N>) -> Bits<N> {
        cells.lowered(1) | cells.raised(1) | cells.lowered(self.stride) | cells.raised(self.stride)
    }

    /// The cells of `free` that are connected to `seeds`, which must lie in `free`.
    #[inline]
    pub(crate) fn flood(&self, seeds: Bits<N>, free: Bits<N>) -> Bits<N> {
        if N > 32 {
            return self.flood_cell_by_cell(seeds, free);
        }
        let mut reached = seeds;
        loop {
            let wide = reached.filled_up(free) | reached.lowered(1) & free;
            let grown =
                wide | (wide.lowered(1) | wide.lowered(self.stride) | wide.raised(self.stride)) & free;
            if grown == reached {
                return reached;
            }
            reached = grown;
        }
    }

    /// On the largest boards, a pass over every word for each step costs more than a visit to each cell.
    fn flood_cell_by_cell(&self, seeds: Bits<N>, free: Bits<N>) -> Bits<N> {
        let (mut unseen, mut stack) = (free - seeds, Vec::from_iter(seeds));
        while let Some(cell) = stack.pop() {
            for next in Direction::ALL.map(|direction| self.step(cell, direction)) {
                if unseen.contains(next) {
                    unseen.remove(next);
                    stack.push(next);
                }
            }
        }
        free - unseen
    }

    /// Where the player can walk.
    #[inline]
    pub(crate) fn reach(&self, stones: Bits<N>, player: Cell) -> Bits<N> {
        self.flood(Bits::one(player), self.floor - stones)
    }

    /// The stones that a player in `reach` can push in `direction` onto one of `targets`.
    #[inline]
    pub(crate) fn pushable(
        &self,
        stones: Bits<N>,
        reach: Bits<N>,
        targets: Bits<N>,
        direction: Direction,
    ) -> Bits<N> {
        stones & self.shift(reach, direction) & self.shift(targets - stones, direction.opposite())
    }

    /// Calls `visit` with each ring of cells at 0, 1, 2, ... steps from `start`, until it says `false`.
    #[inline]
    pub(crate) fn rings(&self, start: Cell, free: Bits<N>, mut visit: impl FnMut(Bits<N>, u32) -> bool) {
        let (mut ring, mut unseen, mut distance) = (Bits::one(start), free, 0);
        while !ring.is_empty() && visit(ring, distance) {
            unseen -= ring;
            ring = self.beside(ring) & unseen;
            distance += 1;
        }
    }
}
