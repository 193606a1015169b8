//! The pattern database: the excess pushes (see [`ReducedCosts`]) that pairs, triples and quadruples of stones need,
//! alone on the board. Only the sets that need more than their parts are kept, as patterns.

use crate::sokoban::prices;
use std::cmp::Reverse;
use std::sync::Arc;

use super::{HOPELESS, ReducedCosts, SubsetTable, for_each_subset};
use crate::search::effort::{self, Effort};
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, Terrain};
use crate::sokoban::model::Sokoban;

/// Divisible by the usual sizes of patterns, so that their excess for each stone compares exactly.
const COMMON_MULTIPLE: usize = 12;
/// The part of the memory that the tables may take from the search.
const MEMORY: f64 = 0.5;

pub(crate) struct PatternDatabase<const N: usize> {
    pub(crate) reduced_costs: Arc<ReducedCosts>,
    terrain: Terrain<N>,
    /// Each is filed under its lowest stone.
    patterns: Patterns<N>,
    /// The table of the last size built.
    smaller: Option<SubsetTable>,
    next_size: usize,
    largest: usize,
    matches: Vec<(Bits<N>, u16)>,
    budget: Budget,
}

impl<const N: usize> PatternDatabase<N> {
    pub(crate) fn new(
        puzzle: &Sokoban,
        reduced_costs: Arc<ReducedCosts>,
        largest: usize,
        budget: &Budget,
    ) -> Self {
        let ([terrain, _], budget) = (Terrain::both_directions(puzzle), budget.portion(MEMORY));
        let largest = largest.min(puzzle.traits.len());
        Self {
            reduced_costs,
            terrain,
            patterns: Patterns::new(&budget),
            smaller: None,
            next_size: 2,
            largest,
            matches: Vec::new(),
            budget,
        }
    }

    /// Builds the next size, if that costs less than `allowance`.
    pub(crate) fn grow(&mut self, allowance: Effort) {
        if self.next_size <= self.largest
            && 2.0 * SubsetTable::price(&self.terrain, self.next_size) <= allowance as f64
        {
            // What was filed before the budget ran out still holds.
            self.next_size = if self.build(self.next_size).is_ok() { self.next_size + 1 } else { usize::MAX };
        }
    }

    fn build(&mut self, size: usize) -> Result<(), Halt> {
        let (terrain, reduced_costs, budget) =
            (self.terrain, self.reduced_costs.clone(), self.budget.clone());
        let consider = |stones: &[Cell], region, excess| self.consider(stones, region, excess);
        let costs = Some(&reduced_costs.least);
        let table = SubsetTable::build(&terrain, size, terrain.floor, costs, &budget, consider)?;
        // The dead sets, unless a smaller dead set explains them.
        let smaller = self.smaller.take();
        for_each_subset(terrain.live, size, |rank, stones| {
            effort::spend(prices::DATABASE_SCAN);
            let dead = terrain.flanks(stones, &(terrain.floor - stones.iter().copied().collect()))
                & !table.alive[rank];
            let explained =
                smaller.as_ref().filter(|_| dead != 0).map_or(0, |smaller| smaller.dead_without_one(stones));
            let mut regions =
                terrain.regions_at(stones, dead & !explained).filter(|(_, flanks)| flanks & explained == 0);
            regions.try_for_each(|(region, _)| self.consider(stones, region, HOPELESS))?;
            budget.check()
        })?;
        self.smaller = Some(table).filter(|_| size < self.largest);
        Ok(())
    }

    fn consider(&mut self, cells: &[Cell], region: Bits<N>, excess: u16) -> Result<(), Halt> {
        let (Some(player), 1..) = (region.first(), excess) else { return Ok(()) };
        let stones = cells.iter().copied().collect();
        let is_explained = cells.iter().any(|&cell| self.reduced_costs.is_hopeless(cell, player))
            || self.least_excess(stones, player).is_none_or(|known| known >= Cost::from(excess));
        if is_explained { Ok(()) } else { self.patterns.insert(cells[0], stones, region, excess) }
    }

    /// Lists the patterns among these stones in `matches`. It stops at the first that is dead, and says whether one was.
    #[inline]
    fn find_matches(&mut self, stones: Bits<N>, player: Cell) -> bool {
        self.matches.clear();
        let mut note = |pattern, excess| {
            self.matches.push((pattern, excess));
            excess == HOPELESS
        };
        stones.into_iter().any(|lowest| self.patterns.find(lowest, stones, player, &mut note))
    }

    /// The patterns among these stones, each with its excess. The list ends at the first that is dead.
    pub(crate) fn matches(&mut self, stones: Bits<N>, player: Cell) -> &mut [(Bits<N>, u16)] {
        self.find_matches(stones, player);
        &mut self.matches
    }

    /// The sum over some patterns that share no stone; `None` if one of them is dead.
    pub(crate) fn least_excess(&mut self, stones: Bits<N>, player: Cell) -> Option<Cost> {
        if self.find_matches(stones, player) {
            return None;
        }
        // Greedily, the most excess for each stone first.
        self.matches.sort_unstable_by_key(|(pattern, excess)| {
            Reverse(usize::from(*excess) * COMMON_MULTIPLE / pattern.count())
        });
        let (mut used, mut sum) = (Bits::EMPTY, 0);
        for &(pattern, excess) in &self.matches {
            if !pattern.meets(used) {
                used |= pattern;
                sum += Cost::from(excess);
            }
        }
        Some(sum)
    }
}
