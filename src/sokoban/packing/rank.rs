//! How the backward search compares positions: by several counts, packed into one number. Lower is better.

/// Some bits of a rank.
#[derive(Clone, Copy)]
pub(super) struct Field {
    shift: u32,
    bits: u32,
}

impl Field {
    /// The field just above this one.
    const fn then(self, bits: u32) -> Self {
        Self { shift: self.shift + self.bits, bits }
    }

    /// A rank with only this field set. A value that is too large counts as the largest.
    pub(super) fn of(self, value: usize) -> u64 {
        (value as u64).min((1 << self.bits) - 1) << self.shift
    }

    pub(super) fn read(self, rank: u64) -> u64 {
        rank >> self.shift & ((1 << self.bits) - 1)
    }

    /// This field and all the more important ones.
    pub(super) fn and_above(self, rank: u64) -> u64 {
        rank >> self.shift
    }
}

// The rank of a position, from the least important field up.
/// Set in the rank of a move that takes its stone off the board. Such a rank has the fields of [`removal`].
pub(super) const IS_REMOVAL: Field = Field { shift: 0, bits: 1 };
pub(super) const CHANCE: Field = IS_REMOVAL.then(7);
/// How near the stones are to the goals.
pub(super) const CROWDING: Field = CHANCE.then(16);
/// The links between rooms that a stone off the goals stands in.
pub(super) const BLOCKED_LINKS: Field = CROWDING.then(8);
pub(super) const ON_GOALS: Field = BLOCKED_LINKS.then(12);
/// The regions that the stones cut the floor into.
pub(super) const REGIONS: Field = ON_GOALS.then(8);
pub(super) const ON_BOARD: Field = REGIONS.then(12);

/// The fields that choose among stones that can leave, below [`ON_BOARD`] and from the least important up.
pub(super) mod removal {
    use super::{CHANCE, Field};

    /// The pulls to the nearest start cell, or the opposite under `farthest_first`.
    pub(in super::super) const DISTANCE: Field = CHANCE.then(16);
    /// The regions once the stone is gone.
    pub(in super::super) const REGIONS: Field = DISTANCE.then(16);
    /// Parked stones leave before those on goals.
    pub(in super::super) const IS_ON_GOAL: Field = REGIONS.then(1);
}
