//! Each stone needs a goal of its own that it can reach. The matching heuristics check this in passing.

use std::sync::Arc;

use crate::search::{DeadlockCheck, Heuristic, Plugin};
use crate::sokoban::analysis::{Assignment, Distances, FAR};
use crate::sokoban::model::{Move, Position, Sokoban};

struct NoMatching {
    puzzle: Arc<Sokoban>,
    distances: Arc<Distances>,
    assignment: Assignment,
}

impl DeadlockCheck<Sokoban> for NoMatching {
    fn is_dead(&mut self, position: &Position) -> bool {
        self.assignment.estimate(position).is_none()
    }

    /// Most pushes leave the stone all the goals that it could reach, and so cannot spoil the matching.
    fn is_dead_after(&mut self, position: &Position, step: Move) -> bool {
        let row = |stone, player| self.distances.row(self.distances.row_of(&self.puzzle, stone, player));
        let stand = self.puzzle.board.step(step.from, step.direction.opposite());
        let loses_goal = |(&before, &after): (&u16, &u16)| before != FAR && after == FAR;
        step.is_push()
            && (!step.is_single || row(step.from, stand).iter().zip(row(step.to, step.from)).any(loses_goal))
            && self.is_dead(position)
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::<Sokoban>::deadlock("matching", "the stones cannot each reach a goal of their own", |context| {
        let puzzle = context.puzzle();
        let distances = puzzle.push_distances(context.budget())?;
        Ok(NoMatching { assignment: Assignment::new(puzzle.clone(), distances.clone()), puzzle, distances })
    })
}
