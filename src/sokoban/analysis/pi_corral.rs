//! PI-corrals: where stones fence off unfinished work, can only be pushed inward, and the player can make
//! all those pushes now, no other push needs trying.
//!
//! Some stone of the fence must move, and the first to move makes one of those pushes. It touches nothing
//! outside the fence, so it can as well come first. That costs no push, but it can cost steps.

use crate::grid::Direction;
use crate::search::effort::{self, MILLISECOND, Slice};
use crate::sokoban::bitboard::{Bits, Terrain};
use crate::sokoban::prices;

/// A position, as far as corrals are concerned.
pub(crate) struct PiCorralFinder<'a, const N: usize> {
    pub(crate) terrain: &'a Terrain<N>,
    pub(crate) stones: Bits<N>,
    pub(crate) reach: Bits<N>,
    /// Stones that are off their goals, and empty goals that must be filled.
    pub(crate) unfinished: Bits<N>,
}

impl<const N: usize> PiCorralFinder<'_, N> {
    /// The fence of the PI-corral that leaves the fewest pushes, if there is one.
    pub(crate) fn best_fence(&self) -> Option<Bits<N>> {
        self.best_fence_beside(self.stones)
    }

    /// The same among the corrals that grow from an area beside one of `stones`. After a push, a new corral nearly always lies
    /// beside the stone that moved, and on a crowded board the other areas take long to rule out.
    pub(crate) fn best_fence_beside(&self, stones: Bits<N>) -> Option<Bits<N>> {
        let closed = self.terrain.floor - self.stones - self.reach;
        let mut seeds = self.terrain.beside(stones) & closed;
        // Any PI-corral will do, so on a huge board the looking may stop anywhere.
        let slice = Slice::new(MILLISECOND);
        let areas = std::iter::from_fn(|| {
            let area = self.terrain.flood(Bits::one(seeds.first().filter(|_| slice.remains())?), closed);
            seeds -= area;
            Some(area)
        });
        let corrals = areas.filter_map(|area| self.corral_around(area, closed, slice));
        corrals.min_by_key(|&(pushes, _)| pushes).map(|(_, fence)| fence)
    }

    /// Grows a closed area, by the stones and areas that stand in the way of its fence, into a PI-corral.
    fn corral_around(&self, mut area: Bits<N>, closed: Bits<N>, slice: Slice) -> Option<(usize, Bits<N>)> {
        let (terrain, mut fence) = (self.terrain, Bits::EMPTY);
        while slice.remains() {
            effort::spend(N * prices::PI_CORRAL_ROUND);
            fence |= terrain.beside(area) & self.stones;
            let (outside, mut obstacles, mut pushes) = (terrain.floor - area - fence, Bits::EMPTY, 0);
            for direction in Direction::ALL {
                // The pushes that could ever be the fence's first.
                let possible = terrain.pushable(fence, outside, terrain.live, direction);
                let ready = possible & terrain.shift(self.reach, direction);
                let targets = terrain.shift(ready, direction);
                if targets.meets(self.reach) {
                    return None;
                }
                obstacles |= terrain.shift(possible - ready, direction.opposite()) | (targets - area);
                pushes += ready.count();
            }
            if obstacles.is_empty() {
                return self.unfinished.meets(area | fence).then_some((pushes, fence));
            }
            fence |= obstacles & self.stones;
            if obstacles.meets(closed) {
                area |= terrain.flood(obstacles & closed, closed);
            }
        }
        None
    }
}
