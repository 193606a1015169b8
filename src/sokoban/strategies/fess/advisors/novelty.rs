//! `novelty`: put a stone, or the player, on a square where none has been at this stage of the search.

use std::collections::HashMap;

use super::Expansion;
use crate::search::storage::Seeded;
use crate::sokoban::bitboard::Bits;
use crate::sokoban::strategies::fess::features::Feature;

#[derive(Default)]
pub(crate) struct Novelty<const N: usize> {
    /// By the value of `packed`: the cells where stones have been, and those where none has.
    met: HashMap<u16, (Bits<N>, Bits<N>), Seeded>,
}

impl<const N: usize> Novelty<N> {
    pub(super) fn advise(&mut self, expansion: &Expansion<'_, N>) -> Option<usize> {
        let here = expansion.here;
        let (held, walked) =
            self.met.entry(here.score[Feature::Packed]).or_insert((Bits::EMPTY, Bits::EMPTY));
        *held |= here.step.stones;
        *walked |= here.step.reach;
        expansion.pick(|scored| {
            let (held, walked) = self.met.get(&scored.score[Feature::Packed])?;
            (!held.contains(scored.step.to) || !scored.step.reach.is_within(*walked)).then_some(())
        })
    }
}
