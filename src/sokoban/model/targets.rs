//! Where a heuristic must get the stones: to the goals, or back to the cells that they started on.

use super::{Position, Sokoban};
use crate::grid::Point;
use crate::search::Aim;
use crate::sokoban::bitboard::{Cell, SearchDirection};

impl From<Aim> for SearchDirection {
    fn from(aim: Aim) -> Self {
        if aim == Aim::Goal { Self::Forward } else { Self::Backward }
    }
}

impl Sokoban {
    /// The goals, or the start cell of each stone.
    #[inline]
    pub(crate) fn targets(&self, aim: Aim) -> &[Cell] {
        if aim == Aim::Goal { &self.goals } else { self.start_position().cells() }
    }

    /// Whether a stone may end on the target of this number; or may have started there.
    #[inline]
    pub(crate) fn fits_target(&self, aim: Aim, stone: usize, target: usize) -> bool {
        if aim == Aim::Goal {
            self.colour(stone).allows[target]
        } else {
            self.traits[target] == self.traits[stone]
        }
    }

    /// The squares that a stone has to get to one of: under [`Aim::Goal`] the goals that it is allowed on, and under
    /// [`Aim::Start`] the squares where stones of its kind started.
    ///
    /// # Panics
    /// If there is no stone of that number.
    #[inline]
    pub fn targets_for(&self, aim: Aim, stone: usize) -> impl Iterator<Item = Point> {
        let targets = self.targets(aim).iter().enumerate();
        targets
            .filter(move |&(target, _)| self.fits_target(aim, stone, target))
            .map(|(_, &cell)| self.board.point(cell))
    }

    /// Whether a stone stands on one of its [targets](Self::targets_for).
    ///
    /// # Panics
    /// If there is no stone of that number.
    #[inline]
    pub fn is_on_target(&self, aim: Aim, position: &Position, stone: usize) -> bool {
        let (start, cell) = (self.start_position(), position.cells()[stone]);
        if aim == Aim::Goal {
            self.is_home(stone, cell)
        } else {
            start.has_stone(cell) && self.fits_target(aim, stone, start.stone_on(cell))
        }
    }
}
