//! `push-hungarian`, looked at again before each expansion with the frozen stones as walls.

use crate::search::{Admissible, Cost, Heuristic, Plugin};
use crate::sokoban::analysis::WalledDistances;
use crate::sokoban::{Assignment, Move, Position, Sokoban, with_width};

struct FrozenHungarian<const N: usize> {
    distances: WalledDistances<N>,
    assignment: Assignment,
}

impl<const N: usize> Heuristic<Sokoban> for FrozenHungarian<N> {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.assignment.set_distances(self.distances.table(position.stones(), position.player));
        self.assignment.estimate(position)
    }

    fn prepare(&mut self, parent: &Position) {
        self.estimate(parent);
    }

    /// What is frozen in the parent stays so.
    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        self.assignment.estimate_after(position, step)
    }

    fn refine(&mut self, position: &Position) -> Option<Cost> {
        self.estimate(position)
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cheapest matching by the pushes of a lone stone, with frozen stones as walls";
    Plugin::<Sokoban>::heuristic("frozen-hungarian", summary, Admissible::Always, |context| {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        let plain = puzzle.push_distances(budget)?;
        let assignment = Assignment::new(puzzle.clone(), plain.clone());
        Ok(with_width!(puzzle.board, N => {
            let distances = WalledDistances::<N>::new(puzzle, plain, budget);
            Box::new(FrozenHungarian { distances, assignment }) as Box<dyn Heuristic<Sokoban>>
        }))
    })
}
