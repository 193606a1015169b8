//! Deadlock patterns, learned from the corrals that turn out dead and cut down to the stones that matter.

use super::corral::Corrals;
use crate::search::{DeadlockCheck, Plugin};
use crate::sokoban::bitboard::{Bits, Patterns, Terrain, with_width};
use crate::sokoban::model::{Position, Sokoban};

/// The part of the memory that the patterns may take from the search.
const MEMORY: f64 = 0.2;

struct Learner<const N: usize> {
    terrain: Terrain<N>,
    patterns: Patterns<N>,
    corrals: Corrals<N>,
}

impl<const N: usize> DeadlockCheck<Sokoban> for Learner<N> {
    fn is_dead(&mut self, position: &Position) -> bool {
        let stones: Bits<N> = position.stones();
        if self.patterns.any_at_all(stones, position.player) {
            return true;
        }
        self.corrals.is_dead_learning(
            stones,
            self.terrain.reach(stones, position.player),
            stones,
            &mut self.patterns,
        )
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
            patterns: Patterns::new(&budget.portion(MEMORY)),
            corrals: Corrals::new(&puzzle, budget),
        }) as Box<dyn DeadlockCheck<Sokoban>>))
    })
}
