//! No stone of a 2x2 block of stones and walls ever moves again.

use super::AroundStone;
use crate::grid::Direction;
use crate::search::Plugin;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Position, Sokoban, WALL};

fn is_in_dead_block(puzzle: &Sokoban, position: &Position, cell: Cell) -> bool {
    let board = &puzzle.board;
    Direction::ALL.into_iter().any(|direction| {
        let (first, second) = (board.step(cell, direction), board.step(cell, direction.turned()));
        // Behind two walls the fourth square does not matter, and this gives a wall for it too.
        let across = board.step(first, direction.turned()).max(board.step(second, direction));
        let block = [cell, first, second, across];
        block.iter().all(|&at| at == WALL || position.has_stone(at))
            && block.iter().any(|&at| at != WALL && !puzzle.is_home(position.stone_on(at), at))
    })
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "a 2x2 block of stones and walls, with a stone off its goals";
    Plugin::<Sokoban>::deadlock("blocks", summary, |context| {
        let puzzle = context.puzzle();
        Ok(AroundStone(move |position: &Position, cell| is_in_dead_block(&puzzle, position, cell)))
    })
}
