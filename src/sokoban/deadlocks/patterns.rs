//! Deadlock patterns, learned while the search runs: from the corrals that turn out dead, and, as the
//! search proves hard, from all small sets of stones.

use super::corral::Corrals;
use super::dead_subsets::DeadSubsets;
use crate::search::effort::Effort;
use crate::search::{DeadlockCheck, Plugin};
use crate::sokoban::{Bits, Move, Patterns, Position, Sokoban, Terrain, with_width};

/// What a search is taken to have spent on each position, and how much of that the tables may cost.
const ALLOWANCE_A_POSITION: Effort = 300;

struct Learner<const N: usize> {
    terrain: Terrain<N>,
    patterns: Patterns<N>,
    corrals: Corrals<N>,
    subsets: DeadSubsets<N>,
    positions: Effort,
}

impl<const N: usize> DeadlockCheck<Sokoban> for Learner<N> {
    fn is_dead(&mut self, position: &Position) -> bool {
        self.positions += 1;
        if self.positions.is_multiple_of(16) {
            self.subsets.grow(self.positions * ALLOWANCE_A_POSITION, [Some(&mut self.patterns), None]);
        }
        let stones: Bits<N> = position.stones();
        if position.cells().iter().any(|&cell| self.patterns.any(cell, stones, position.player)) {
            return true;
        }
        let is_dead = self.corrals.is_dead(stones, self.terrain.reach(stones, position.player), stones);
        if let Some((stones, players)) = self.corrals.take_lesson() {
            // Without room for it, the lesson is only lost.
            let _ = self.patterns.insert_everywhere(stones, players);
        }
        is_dead
    }

    fn is_dead_after(&mut self, position: &Position, step: Move) -> bool {
        step.is_push() && self.patterns.any(step.to, position.stones(), position.player)
    }

    fn is_costly(&self) -> bool {
        true
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "sets of stones that were found dead earlier in the search; it includes `corral`";
    Plugin::<Sokoban>::deadlock("patterns", summary, |context| {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        Ok(with_width!(puzzle.board, N => Box::new(Learner::<N> {
            terrain: Terrain::new(&puzzle),
            patterns: Patterns::new(&budget.portion(0.2)),
            corrals: Corrals::new(&puzzle, budget),
            subsets: DeadSubsets::new(&puzzle, budget),
            positions: 0,
        }) as Box<dyn DeadlockCheck<Sokoban>>))
    })
}
