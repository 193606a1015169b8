//! Peels a position layer by layer: all the stones that the player can move are taken off the board, again and again.
//!
//! Taking a stone off is the most that any move of it could do for the player. So a stone that is never taken off can never
//! move. And if a position is peeled by pulls, the stones that go last are those that pushes must bring there first.

use crate::search::effort;
use crate::sokoban::bitboard::{Bits, Terrain};
use crate::sokoban::prices;

/// What is left of a position.
#[derive(Clone, Copy)]
pub(crate) struct Peeled<const N: usize> {
    pub(crate) stones: Bits<N>,
    pub(crate) reach: Bits<N>,
}

impl<const N: usize> Peeled<N> {
    /// The position itself, and then what is left after each layer.
    #[inline]
    pub(crate) fn layers(self, terrain: &Terrain<N>) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |&Self { stones, reach }| {
            effort::spend(prices::LAYER.of(N));
            let left = stones - terrain.movable_at_all(stones, reach);
            (left != stones).then(|| Self { stones: left, reach: terrain.flood(reach, terrain.floor - left) })
        })
    }

    /// Whether the player is shut off for good from a stone that is not on a goal, or from one of the cells `to_fill`.
    pub(crate) fn is_shut_off(self, terrain: &Terrain<N>, to_fill: Bits<N>) -> bool {
        let mut last = self;
        for left in self.layers(terrain) {
            if left.stones | left.reach == terrain.floor {
                return false;
            }
            last = left;
        }
        !last.stones.is_within(terrain.goals) || !to_fill.is_within(last.stones | last.reach)
    }
}
