//! The matching on pushes, looked at again before each expansion with the frozen stones as walls.

use super::{Assignment, WalledDistances};
use crate::search::{Context, Cost, Halt, Heuristic};
use crate::sokoban::bitboard::with_width;
use crate::sokoban::model::{Move, Position, Sokoban};

struct WalledAssignment<const N: usize> {
    distances: WalledDistances<N>,
    assignment: Assignment,
}

impl<const N: usize> Heuristic<Sokoban> for WalledAssignment<N> {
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

/// The matching of stones to goals by the pushes of a lone stone, with the frozen stones as walls. It sees that a goal
/// which was filled too early shuts others off. It is admissible, counts no walking, and always aims at the goals.
///
/// # Errors
/// The budget has run out.
pub fn frozen_matching(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (puzzle, budget) = (context.puzzle(), context.budget());
    let plain = puzzle.push_distances(budget)?;
    let assignment = Assignment::new(puzzle.clone(), plain.clone());
    Ok(with_width!(puzzle.board, N => {
        Box::new(WalledAssignment { distances: WalledDistances::<N>::new(puzzle, plain, budget), assignment })
    }))
}
