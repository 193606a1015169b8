//! The corridors and doorways that link the rooms of a level. A stone that stands in one keeps the player from passing.

use crate::grid::Direction;
use crate::sokoban::bitboard::{Bits, Terrain};

pub(crate) struct Rooms<const N: usize> {
    /// Each a corridor or doorway, with its mouths.
    links: Vec<Bits<N>>,
}

impl<const N: usize> Rooms<N> {
    pub(crate) fn new(terrain: &Terrain<N>) -> Self {
        // A blind alley links nothing, so those are peeled away first.
        let mut floor = terrain.floor;
        loop {
            let (mut once, mut twice) = (Bits::EMPTY, Bits::EMPTY);
            for side in Direction::ALL.map(|direction| terrain.shift(floor, direction)) {
                twice |= once & side;
                once |= side;
            }
            if floor.is_within(twice) {
                break;
            }
            floor &= twice;
        }
        Self {
            links: terrain.regions(terrain.narrows(floor)).filter(|link| link.meets(terrain.live)).collect(),
        }
    }

    #[inline]
    pub(crate) fn blocked_links(&self, stones: Bits<N>) -> u16 {
        self.links.iter().filter(|link| link.meets(stones)).count() as u16
    }
}
