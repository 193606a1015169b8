//! The position that is being expanded, and the hashes under which positions are filed.

use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::{Hop, MacroMove};

#[derive(Clone, Copy, Debug)]
pub(crate) struct ColouredStone {
    pub(crate) cell: Cell,
    /// The number of its set of allowed goals.
    pub(crate) colour: u16,
}

/// Where all the stones are.
pub(crate) type Arrangement = Vec<ColouredStone>;

/// Positions are known by a 64-bit hash. A clash could lose a plan but never invent one, and this search
/// claims nothing from running out of positions.
pub(crate) type ZobristHash = u64;

/// A key that looks random, by the mixing steps of `SplitMix64`. It spares the table of keys.
#[inline]
pub(crate) fn scatter(value: u64) -> u64 {
    let mixed = value.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed ^ mixed >> 32
}

#[inline]
pub(crate) fn stone_key(cell: Cell, colour: u16) -> ZobristHash {
    scatter((u64::from(colour) + 1) << Cell::BITS | u64::from(cell))
}

/// The lowest cell in reach stands for the player: any plan will do, so walking is free.
#[inline]
pub(crate) fn player_key<const N: usize>(reach: &Bits<N>) -> ZobristHash {
    scatter(reach.first().map_or(0, u64::from))
}

/// What a stone carries with it: its number in the high half, and its colour in the low one.
pub(crate) type Tag = u32;

pub(crate) struct ExpandedState<const N: usize> {
    /// The stones and the player's reach, as a move of nothing.
    pub(crate) here: MacroMove<N>,
    /// By cell; it means something only where a stone stands.
    pub(crate) tags: Vec<Tag>,
    stones_hash: ZobristHash,
}

impl<const N: usize> ExpandedState<N> {
    pub(crate) fn new(terrain: &Terrain<N>, stones: &Arrangement, player: Cell) -> Self {
        let mut tags = vec![0; N * 64];
        for (number, &ColouredStone { cell, colour }) in stones.iter().enumerate() {
            tags[usize::from(cell)] = (number as Tag) << u16::BITS | Tag::from(colour);
        }
        let here = MacroMove::standing(terrain, stones.iter().map(|stone| stone.cell).collect(), player);
        let mut state = Self { here, tags, stones_hash: 0 };
        state.rehash();
        state
    }

    /// Goes to another position, whose tags have been written.
    pub(crate) fn enter(&mut self, terrain: &Terrain<N>, stones: Bits<N>, player: Cell) {
        self.here = MacroMove::standing(terrain, stones, player);
        self.rehash();
    }

    /// Makes a move that is known to be possible.
    pub(crate) fn apply(&mut self, terrain: &Terrain<N>, Hop { from, to, player }: Hop) {
        self.tags[usize::from(to)] = self.tags[usize::from(from)];
        self.enter(terrain, self.here.stones.without(from).with(to), player);
    }

    fn rehash(&mut self) {
        let keys = self.here.stones.into_iter().map(|cell| stone_key(cell, self.colour(cell)));
        self.stones_hash = keys.fold(0, |hash, stone| hash ^ stone);
    }

    #[inline]
    pub(crate) fn colour(&self, cell: Cell) -> u16 {
        self.tags[usize::from(cell)] as u16
    }

    /// The number of the stone on `cell`, in a search that keeps the tags.
    pub(crate) fn number(&self, cell: Cell) -> usize {
        (self.tags[usize::from(cell)] >> u16::BITS) as usize
    }

    /// The stones in the order of their numbers, so that a search from here numbers them alike.
    pub(crate) fn arrangement(&self) -> Arrangement {
        let mut cells = Vec::from_iter(self.here.stones);
        cells.sort_by_key(|&cell| self.number(cell));
        cells.into_iter().map(|cell| ColouredStone { cell, colour: self.colour(cell) }).collect()
    }

    /// The colour of the stone on `cell` after a move.
    #[inline]
    pub(crate) fn colour_after(&self, step: &MacroMove<N>, cell: Cell) -> u16 {
        self.colour(if cell == step.to { step.from } else { cell })
    }

    pub(crate) fn hash(&self) -> ZobristHash {
        self.stones_hash ^ player_key(&self.here.reach)
    }

    /// The hash of the position after a move.
    #[inline]
    pub(crate) fn hash_after(&self, step: &MacroMove<N>) -> ZobristHash {
        let colour = self.colour(step.from);
        let player = player_key(&step.reach);
        self.stones_hash ^ stone_key(step.from, colour) ^ stone_key(step.to, colour) ^ player
    }
}
