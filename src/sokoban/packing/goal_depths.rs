//! An order of the goals in which none is shut off, found by peeling the solved position.
//!
//! Each round takes off every stone that the player could pull. A goal that is emptied late must be filled early.
//!
//! `layers` does the same on bitsets, and looks at the whole board for each round. This visits each cell once, so it also
//! serves boards with thousands of goals.

use crate::grid::Direction;
use crate::search::effort;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Sokoban, WALL};
use crate::sokoban::prices;

/// By cell, the round in which a goal there is emptied. Goals that never are come after the last round.
pub(crate) fn goal_depths(puzzle: &Sokoban, goals: &[Cell]) -> Vec<u32> {
    let (board, start) = (&puzzle.board, puzzle.start_position());
    let (mut is_filled, mut is_reached) = (vec![false; board.size()], vec![false; board.size()]);
    is_filled[usize::from(WALL)] = true;
    for &goal in goals {
        is_filled[usize::from(goal)] = true;
    }
    let mut buried = goals.to_vec();
    // The player comes from where the stones do.
    let mut stack: Vec<Cell> = start.cells().to_vec();
    let mut depths = vec![0; board.size()];
    effort::spend(prices::NEAREST.of(board.cells.len()));
    while !stack.is_empty() {
        while let Some(cell) = stack.pop() {
            if !is_filled[usize::from(cell)] && !std::mem::replace(&mut is_reached[usize::from(cell)], true) {
                stack.extend(board.around(cell));
            }
        }
        effort::spend(buried.len() * prices::PULL_LOOK);
        buried.retain(|&goal| {
            let can_pull = Direction::ALL.into_iter().any(|direction| {
                let beside = board.step(goal, direction);
                is_reached[usize::from(beside)] && is_reached[usize::from(board.step(beside, direction))]
            });
            if can_pull {
                is_filled[usize::from(goal)] = false;
                stack.push(goal);
            } else {
                depths[usize::from(goal)] += 1;
            }
            !can_pull
        });
    }
    depths
}
