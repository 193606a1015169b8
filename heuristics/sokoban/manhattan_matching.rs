//! Like `manhattan`, but no two stones share a goal.

use std::sync::Arc;

use crate::search::{Admissible, Heuristic, Plugin};
use crate::sokoban::Sokoban;
use crate::sokoban::analysis::{Assignment, Distances, FAR};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cheapest matching of stones to goals, by Manhattan distance";
    Plugin::<Sokoban>::heuristic("manhattan-matching", summary, Admissible::Always, |context| {
        let (puzzle, aim) = (context.puzzle(), context.aim());
        if !Distances::fit(&puzzle) {
            return context.heuristic(&"manhattan".into());
        }
        let board = &puzzle.board;
        let distances = Distances::by_cell(&puzzle, aim, context.budget(), |goals| {
            let mut column = vec![FAR; board.size()];
            for &cell in &board.cells {
                column[usize::from(cell)] = board.point(cell).manhattan(board.point(goals[0])) as u16;
            }
            column
        })?;
        Ok(Box::new(Assignment::aiming(aim, puzzle, Arc::new(distances))) as Box<dyn Heuristic<Sokoban>>)
    })
    .reversible()
    .symmetric()
}
