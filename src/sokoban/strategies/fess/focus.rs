//! Partial expansion: the stones nearest to the last move are moved first, and the others only when the search comes back.
//!
//! Among a hundred stones, a move seldom has to do with more than a few. A search that makes a move for the worse in order to
//! gain later should therefore stay near it, which is the idea of relevance cuts (Junghanns and Schaeffer, 1998).

use crate::sokoban::bitboard::{Bits, Terrain};
use crate::sokoban::model::Hop;

/// Each further expansion of a position takes in so many times the stones. More comes back less often, each time for longer.
const GROWTH: u16 = 3;

/// How far the expansion of a position has got.
#[derive(Clone, Copy)]
pub(super) struct Focus {
    /// The move that led to the position.
    pub(super) hop: Hop,
    /// So many of the nearest stones have been moved.
    done: u16,
    /// Whether the position is better than all before it on its path.
    pub(super) is_gain: bool,
}

impl Focus {
    pub(super) fn new(hop: Hop) -> Self {
        Self { hop, done: 0, is_gain: false }
    }

    pub(super) fn is_resumed(self) -> bool {
        self.done > 0
    }

    /// The next of `stones` to move, and the focus after them unless they are the last. The first time, it takes `count`.
    pub(super) fn next<const N: usize>(
        self,
        terrain: &Terrain<N>,
        stones: Bits<N>,
        count: u16,
    ) -> (Bits<N>, Option<Self>) {
        let done = self.done.saturating_mul(GROWTH).max(count);
        let (now, before) = (self.nearest(terrain, stones, done), self.nearest(terrain, stones, self.done));
        (now - before, (now != stones).then_some(Self { done, ..self }))
    }

    /// So many of `stones`, and any that are as near as the last of them.
    fn nearest<const N: usize>(self, terrain: &Terrain<N>, stones: Bits<N>, count: u16) -> Bits<N> {
        let (Hop { from, to, player }, count) = (self.hop, usize::from(count));
        if count == 0 {
            Bits::EMPTY
        } else if stones.count() <= count {
            stones
        } else {
            let is_enough = |area: Bits<N>| area.meets(stones) && (area & stones).count() >= count;
            terrain.around(Bits::from_iter([from, to, player]), is_enough) & stones
        }
    }
}
