//! The matching again, with frozen stones as walls. It catches goals that were filled in the wrong order.

use crate::search::{DeadlockCheck, Heuristic, Plugin};
use crate::sokoban::analysis::WalledDistances;
use crate::sokoban::{Assignment, Position, Sokoban, with_width};

struct FrozenMatching<const N: usize> {
    distances: WalledDistances<N>,
    assignment: Assignment,
}

impl<const N: usize> DeadlockCheck<Sokoban> for FrozenMatching<N> {
    fn is_dead(&mut self, position: &Position) -> bool {
        self.assignment.set_distances(self.distances.table(position.stones(), position.player));
        self.assignment.estimate(position).is_none()
    }

    fn is_costly(&self) -> bool {
        true
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the stones cannot each reach a goal of their own past the frozen ones";
    Plugin::<Sokoban>::deadlock("frozen-matching", summary, |context| {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        let plain = puzzle.push_distances(budget)?;
        let assignment = Assignment::new(puzzle.clone(), plain.clone());
        Ok(with_width!(puzzle.board, N => {
            let distances = WalledDistances::<N>::new(puzzle, plain, budget);
            Box::new(FrozenMatching { distances, assignment }) as Box<dyn DeadlockCheck<Sokoban>>
        }))
    })
}
