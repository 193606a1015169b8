//! `rooms`: the links between rooms that a stone stands in.

use super::View;
use crate::grid::Direction;
use crate::sokoban::bitboard::{Bits, Terrain};
use crate::sokoban::model::MacroMove;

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

#[inline]
pub(super) fn measure<const N: usize>(view: &View<'_, N>, step: &MacroMove<N>) -> usize {
    usize::from(view.feature_tables.rooms.blocked_links(step.stones))
}
