//! The walks from each push to the next, priced by a linear programme. [`SequencingBound`] has the argument.
//!
//! The prices are chosen once, for the start. They hold wherever the start leads, and are best near a good plan.

use std::sync::Arc;

use crate::search::effort::{Effort, Slice};
use crate::search::{Admissible, Context, Cost, Halt, Heuristic, Plugin};
use crate::sokoban::analysis::{Assignment, Programme, SequencingBound};
use crate::sokoban::{Position, Sokoban};

struct Sequencing {
    bound: Option<Arc<SequencingBound>>,
    walk_cost: Cost,
    /// What the pushes cost beyond their moves.
    weights: Assignment,
}

impl Heuristic<Sokoban> for Sequencing {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        let moves = self.bound.as_ref().map_or(Some(0), |bound| bound.moves(position, 0, 0))?;
        Some(moves * self.walk_cost + self.weights.estimate(position)?)
    }
}

fn build(context: &Context<'_, Sokoban>) -> Result<Box<dyn Heuristic<Sokoban>>, Halt> {
    let (puzzle, budget) = (context.puzzle(), context.budget());
    let Some(mut programme) = Programme::new(&puzzle, budget)? else {
        return context.heuristic(&"push-hungarian".into());
    };
    // Every thread builds the heuristic, and one solves the programme.
    let bound = puzzle.cache.get_or_build(|| {
        while !programme.is_solved_for(0) {
            programme.work(0, Slice::new(Effort::MAX))?;
        }
        Ok(programme.bound())
    })?;
    let weights =
        Assignment::new(puzzle.clone(), puzzle.push_distances(budget)?).with_discount(puzzle.walk_cost());
    Ok(Box::new(Sequencing { bound: Option::clone(&bound), walk_cost: puzzle.walk_cost(), weights }))
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the walks from each push to the next, priced by a linear programme; `push-hungarian` where walking is free, and on large levels";
    Plugin::heuristic("sequencing", summary, Admissible::Always, build)
}
