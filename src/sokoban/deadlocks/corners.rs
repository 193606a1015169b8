//! A stone with walls on two adjacent sides never moves again.

use super::AroundStone;
use crate::search::Plugin;
use crate::sokoban::model::{Position, Sokoban, WALL};

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::<Sokoban>::deadlock("corners", "a stone in a corner that is not one of its goals", |context| {
        let puzzle = context.puzzle();
        Ok(AroundStone(move |position: &Position, cell| {
            let [left, up, right, down] = puzzle.board.around(cell).map(|beside| beside == WALL);
            (left || right) && (up || down) && !puzzle.is_home(position.stone_on(cell), cell)
        }))
    })
}
