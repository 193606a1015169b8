//! The position that is being expanded, and the names under which positions are filed.

use crate::sokoban::bitboard::{Bits, Cell, Terrain};
use crate::sokoban::model::MacroMove;

/// Positions are known by a 64-bit hash. A clash could lose a plan but never invent one, and this search
/// claims nothing from running out of positions.
pub(super) type Name = u64;

#[inline]
fn scatter(value: u64) -> u64 {
    let mixed = value.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed ^ mixed >> 32
}

#[inline]
fn stone_name(cell: Cell, colour: u16) -> Name {
    scatter((u64::from(colour) + 1) << 16 | u64::from(cell))
}

pub(super) struct Scene<const N: usize> {
    pub(super) here: MacroMove<N>,
    /// By cell; it means something only where a stone stands.
    pub(super) colours: Vec<u16>,
    stones_name: Name,
}

impl<const N: usize> Scene<N> {
    pub(super) fn new(terrain: &Terrain<N>, stones: &[(Cell, u16)], player: Cell) -> Self {
        let mut colours = vec![0; N * 64];
        for &(cell, colour) in stones {
            colours[usize::from(cell)] = colour;
        }
        let here = MacroMove::standing(terrain, stones.iter().map(|&(cell, _)| cell).collect(), player);
        let mut scene = Self { here, colours, stones_name: 0 };
        scene.rename();
        scene
    }

    /// Goes to another position, whose colours have been written.
    pub(super) fn enter(&mut self, terrain: &Terrain<N>, stones: Bits<N>, player: Cell) {
        self.here = MacroMove::standing(terrain, stones, player);
        self.rename();
    }

    fn rename(&mut self) {
        let names = self.here.stones.into_iter().map(|cell| stone_name(cell, self.colour(cell)));
        self.stones_name = names.fold(0, |name, stone| name ^ stone);
    }

    #[inline]
    pub(super) fn colour(&self, cell: Cell) -> u16 {
        self.colours[usize::from(cell)]
    }

    /// The colour of the stone on `cell` after a move.
    #[inline]
    pub(super) fn colour_after(&self, step: &MacroMove<N>, cell: Cell) -> u16 {
        self.colour(if cell == step.to { step.from } else { cell })
    }

    /// The name of the position after a move; `here` gives that of the scene itself.
    #[inline]
    pub(super) fn name_after(&self, step: &MacroMove<N>) -> Name {
        let colour = self.colour(step.from);
        let player = scatter(step.reach.first().map_or(0, u64::from));
        self.stones_name ^ stone_name(step.from, colour) ^ stone_name(step.to, colour) ^ player
    }
}
