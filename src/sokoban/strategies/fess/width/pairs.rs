//! Novelty over pairs: how few facts of a position it takes to tell it from all earlier ones of its partition.
//!
//! A fact is that a stone stands on a square, or that the player can walk to one.

use crate::search::{Budget, Halt, Reservation, effort};
use crate::sokoban::bitboard::{Bits, Cell};
use crate::sokoban::prices;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    NewFact,
    /// A new pair of facts, of which one is the stone that moved last.
    NewPair,
    NothingNew,
}

#[derive(Clone, Copy)]
pub(super) struct Facts<const N: usize> {
    pub(super) stones: Bits<N>,
    pub(super) reach: Bits<N>,
}

impl<const N: usize> Facts<N> {
    const NONE: Self = Self { stones: Bits::EMPTY, reach: Bits::EMPTY };

    #[inline]
    fn is_within(&self, other: &Self) -> bool {
        self.stones.is_within(other.stones) && self.reach.is_within(other.reach)
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        self.stones |= other.stones;
        self.reach |= other.reach;
    }
}

pub(super) struct PairNovelty<const N: usize> {
    /// For each partition, by cell: all that has held while a stone stood there. One more entry has all that has held.
    partitions: Vec<Vec<Facts<N>>>,
    bytes: usize,
    memory: Reservation,
}

impl<const N: usize> PairNovelty<N> {
    const CELLS: usize = N * 64;

    pub(super) fn new(budget: &Budget) -> Self {
        Self { partitions: Vec::new(), bytes: 0, memory: budget.empty_reservation() }
    }

    /// The width of a position whose last stone went to `moved`. From now on its facts are known.
    #[inline]
    pub(super) fn record(&mut self, partition: usize, facts: &Facts<N>, moved: Cell) -> Result<Width, Halt> {
        if self.partitions.get(partition).is_none_or(Vec::is_empty) {
            self.open(partition)?;
        }
        effort::spend(N * prices::WIDTH_NOVELTY);
        let seen = &mut self.partitions[partition];
        let width = if !facts.is_within(&seen[Self::CELLS]) {
            Width::NewFact
        } else if !facts.is_within(&seen[usize::from(moved)]) {
            Width::NewPair
        } else {
            return Ok(Width::NothingNew);
        };
        seen[Self::CELLS].add(facts);
        facts.stones.into_iter().for_each(|cell| seen[usize::from(cell)].add(facts));
        Ok(width)
    }

    fn open(&mut self, partition: usize) -> Result<(), Halt> {
        let (count, bytes) =
            (self.partitions.len().max(partition + 1), (Self::CELLS + 1) * size_of::<Facts<N>>());
        self.bytes += bytes;
        self.memory.cover(self.bytes + 2 * count * size_of::<Vec<Facts<N>>>())?;
        effort::spend(bytes / prices::BYTES_CLEARED);
        self.partitions.resize_with(count, Vec::new);
        self.partitions[partition] = vec![Facts::NONE; Self::CELLS + 1];
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_is_as_wide_as_the_fewest_facts_that_are_new_in_its_partition() {
        let mut novelty = PairNovelty::<1>::new(&Budget::new(1 << 20, None));
        let mut width = |partition, stones: [Cell; 2], player| {
            let facts = Facts { stones: stones.into_iter().collect(), reach: Bits::one(player) };
            novelty.record(partition, &facts, stones[1]).unwrap()
        };
        assert_eq!(width(0, [1, 2], 9), Width::NewFact);
        assert_eq!(width(0, [3, 4], 8), Width::NewFact);
        assert_eq!(width(0, [1, 4], 8), Width::NewPair);
        assert_eq!(width(0, [1, 4], 8), Width::NothingNew);
        assert_eq!(width(0, [1, 4], 9), Width::NewPair);
        assert_eq!(width(5, [1, 4], 9), Width::NewFact);
    }
}
