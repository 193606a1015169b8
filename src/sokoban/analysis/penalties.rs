//! The pattern database: the [`Tolls`] that pairs, triples and quadruples of stones must pay, alone on the
//! board. Only the sets that pay more than their parts are kept, as patterns.

use std::cmp::Reverse;
use std::sync::Arc;

use super::{HOPELESS, Subsets, Tolls, for_each_subset};
use crate::search::effort::{self, Effort};
use crate::search::{Budget, Cost, Halt};
use crate::sokoban::{Bits, Cell, Patterns, Sokoban, Terrain};

pub(crate) struct Penalties<const N: usize> {
    pub(crate) tolls: Arc<Tolls>,
    terrain: Terrain<N>,
    /// Each is filed under its lowest stone.
    patterns: Patterns<N>,
    next_size: usize,
    largest: usize,
    matches: Vec<(Bits<N>, u16)>,
    budget: Budget,
}

impl<const N: usize> Penalties<N> {
    pub(crate) fn new(puzzle: &Sokoban, tolls: Arc<Tolls>, largest: usize, budget: &Budget) -> Self {
        let ([terrain, _], budget) = (Terrain::both_senses(puzzle), budget.portion(0.5));
        let largest = largest.min(puzzle.traits.len());
        Self { tolls, terrain, patterns: Patterns::new(&budget), next_size: 2, largest, matches: Vec::new(), budget }
    }

    /// Builds the next size, if that costs less than `allowance`.
    pub(crate) fn grow(&mut self, allowance: Effort) {
        if self.next_size <= self.largest && Subsets::price(&self.terrain, self.next_size) <= allowance as f64 {
            // What was filed before the budget ran out still holds.
            self.next_size = if self.build(self.next_size).is_ok() { self.next_size + 1 } else { usize::MAX };
        }
    }

    fn build(&mut self, size: usize) -> Result<(), Halt> {
        let (terrain, tolls) = (self.terrain, self.tolls.clone());
        let prices = |goals: Bits<N>| (goals.into_iter().map(|goal| tolls.price(goal)).sum(), terrain.floor);
        let table = Subsets::build(&terrain, size, &self.budget, prices)?;
        for_each_subset(&Vec::from_iter(terrain.live), size, Bits::EMPTY, &mut |stones| {
            effort::spend(60);
            let mut dead = terrain.floor - stones;
            for (region, cost) in table.regions(stones) {
                dead -= region;
                let values = |player| stones.into_iter().map(|cell| tolls.value(cell, player)).fold(0, u16::saturating_add);
                self.consider(stones, region, region.first().map_or(0, |player| cost.saturating_sub(values(player))))?;
            }
            terrain.regions(dead).try_for_each(|region| self.consider(stones, region, HOPELESS))?;
            self.budget.check()
        })
    }

    fn consider(&mut self, stones: Bits<N>, region: Bits<N>, penalty: u16) -> Result<(), Halt> {
        let (Some(lowest), Some(player), 1..) = (stones.first(), region.first(), penalty) else { return Ok(()) };
        let is_explained = stones.into_iter().any(|cell| self.tolls.value(cell, player) == HOPELESS)
            || self.least_tolls(stones, player).is_none_or(|known| known >= Cost::from(penalty));
        if is_explained { Ok(()) } else { self.patterns.insert(lowest, stones, region, penalty) }
    }

    /// The sum over some patterns that share no stone; `None` if one of them is dead.
    pub(crate) fn least_tolls(&mut self, stones: Bits<N>, player: Cell) -> Option<Cost> {
        self.matches.clear();
        let mut note = |pattern, penalty| {
            self.matches.push((pattern, penalty));
            penalty == HOPELESS
        };
        if stones.into_iter().any(|lowest| self.patterns.find(lowest, stones, player, &mut note)) {
            return None;
        }
        self.matches.sort_unstable_by_key(|(pattern, penalty)| Reverse(usize::from(*penalty) * 12 / pattern.count()));
        let (mut used, mut sum) = (Bits::EMPTY, 0);
        for &(pattern, penalty) in &self.matches {
            if !pattern.meets(used) {
                used |= pattern;
                sum += Cost::from(penalty);
            }
        }
        Some(sum)
    }
}
