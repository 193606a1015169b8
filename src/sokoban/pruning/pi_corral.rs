//! Where there is a PI-corral, only its fence is pushed. [`PiCorralFinder`] has the argument.

use crate::search::{Cost, Keeps, Objective, Plugin, PruningRule};
use crate::sokoban::analysis::PiCorralFinder;
use crate::sokoban::bitboard::{Bits, Terrain, with_width};
use crate::sokoban::model::{Move, Position, Sokoban};

struct PiCorral<const N: usize> {
    puzzle: std::sync::Arc<Sokoban>,
    terrain: Terrain<N>,
}

impl<const N: usize> PruningRule<Sokoban> for PiCorral<N> {
    fn prune(&mut self, position: &Position, moves: &mut Vec<(Move, Cost)>) {
        let (terrain, stones) = (&self.terrain, position.stones());
        let astray =
            position.cells().iter().enumerate().filter(|&(stone, &cell)| !self.puzzle.is_home(stone, cell));
        let mut unfinished: Bits<N> = astray.map(|(_, &cell)| cell).collect();
        if !self.puzzle.has_spare_goals() {
            unfinished |= terrain.goals - stones;
        }
        let corrals =
            PiCorralFinder { terrain, stones, reach: terrain.reach(stones, position.player), unfinished };
        if let Some(fence) = corrals.best_fence() {
            moves.retain(|&(step, _)| !step.is_push() || fence.contains(step.from));
        }
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary =
        "where stones fence off unfinished work and can only be pushed inward, only they are pushed";
    Plugin::<Sokoban>::pruning("pi-corral", summary, Keeps::OptimalPlanFor(&[Objective::Pushes]), |context| {
        let puzzle = context.puzzle();
        Ok(with_width!(puzzle.board, N => {
            Box::new(PiCorral::<N> { terrain: Terrain::new(&puzzle), puzzle }) as Box<dyn PruningRule<Sokoban>>
        }))
    })
    .by_default()
    .inlined()
}
