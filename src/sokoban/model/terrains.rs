//! A level as bitsets, for a search in either direction.

use super::Sokoban;
use crate::sokoban::bitboard::{Bits, SearchDirection, Terrain};

impl<const N: usize> Terrain<N> {
    #[inline]
    pub(crate) fn new(puzzle: &Sokoban) -> Self {
        Self {
            floor: Bits::from_words(puzzle.board.floor.words()),
            live: Bits::from_words(puzzle.live.words()),
            goals: Bits::from_words(puzzle.goal_set.words()),
            search_direction: SearchDirection::Forward,
            stride: puzzle.board.stride() as u32,
        }
    }

    pub(crate) fn facing(puzzle: &Sokoban, search_direction: SearchDirection) -> Self {
        let forward = Self::new(puzzle);
        if search_direction == SearchDirection::Forward {
            return forward;
        }
        let starts = puzzle.start_position().stones();
        Self { live: forward.spread(starts, forward.live), goals: starts, search_direction, ..forward }
    }

    /// Forward, then backward, both on the cells that are live in both directions.
    pub(crate) fn both_directions(puzzle: &Sokoban) -> [Self; 2] {
        let (forward, backward) = (Self::new(puzzle), Self::facing(puzzle, SearchDirection::Backward));
        [Self { live: backward.live, goals: forward.goals & backward.live, ..forward }, backward]
    }
}
