//! Dead pairs, triples and so on, found by solving every small set of stones alone on the board.
//!
//! Each size is tried in both senses of time. A set that can be reached in one sense but not finished in
//! the other is a pattern, unless a smaller set already explains it.

use crate::search::effort::Effort;
use crate::search::{Budget, Halt, effort};
use crate::sokoban::analysis::{Subsets, for_each_subset, symmetries};
use crate::sokoban::{Bits, Patterns, Sokoban, Terrain};

pub(crate) struct DeadSubsets<const N: usize> {
    terrains: [Terrain<N>; 2],
    /// Where the player starts, in the level or in a mirror image of it.
    players: Bits<N>,
    /// The tables of the last size built.
    tables: Option<[Subsets<N>; 2]>,
    largest: usize,
    budget: Budget,
}

impl<const N: usize> DeadSubsets<N> {
    pub(crate) fn new(puzzle: &Sokoban, budget: &Budget) -> Self {
        let (terrains, player) = (Terrain::both_senses(puzzle), usize::from(puzzle.start_position().player));
        // All the stones together are the search itself.
        let largest = if N > 8 { 0 } else { puzzle.traits.len().saturating_sub(1) };
        let players = symmetries(puzzle).into_iter().map(|images| images[player]).collect();
        Self { terrains, players, tables: None, largest, budget: budget.portion(0.4) }
    }

    fn next_size(&self) -> usize {
        self.tables.as_ref().map_or(1, |[table, _]| table.size() + 1)
    }

    /// Builds the next size if that costs less than `allowance`, and adds its patterns for each sense wanted.
    pub(crate) fn grow(&mut self, allowance: Effort, mut patterns: [Option<&mut Patterns<N>>; 2]) {
        let size = self.next_size();
        if size <= self.largest && 2.0 * Subsets::price(&self.terrains[0], size) <= allowance as f64 && self.build(size, &mut patterns).is_err() {
            (self.largest, self.tables) = (0, None);
        }
    }

    fn build(&mut self, size: usize, patterns: &mut [Option<&mut Patterns<N>>; 2]) -> Result<(), Halt> {
        let [forward, backward] = &self.terrains;
        let tables = [
            Subsets::build(forward, size, &self.budget, |_| (0, forward.floor))?,
            Subsets::build(backward, size, &self.budget, |_| (0, self.players))?,
        ];
        for_each_subset(&Vec::from_iter(forward.live), size, Bits::EMPTY, &mut |stones| {
            effort::spend(40);
            let alive = [0, 1].map(|sense| tables[sense].players(stones));
            for (sense, patterns) in patterns.iter_mut().enumerate() {
                let (dead, Some(patterns)) = (alive[1 - sense] - alive[sense], patterns) else { continue };
                let explain = |rest: Bits<N>, cell| match &self.tables {
                    Some(smaller) if !rest.is_empty() => rest & smaller[sense].players(stones.without(cell)),
                    _ => rest,
                };
                if !stones.into_iter().fold(dead, explain).is_empty() {
                    patterns.insert_everywhere(stones, dead)?;
                }
            }
            self.budget.check()
        })?;
        self.tables = Some(tables);
        Ok(())
    }
}
