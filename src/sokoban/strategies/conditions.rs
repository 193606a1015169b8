//! What a configuration can ask about a level, to choose the members of a portfolio.

use super::{bidirectional, fess};
use crate::search::{Objective, Plugin, Puzzle};
use crate::sokoban::analysis::choose;
use crate::sokoban::model::Sokoban;

/// With fewer ways than this to place the stones, an exact search often ends within moments.
const FEW_LAYOUTS: f64 = 3e7;
/// From so many squares of floor on, and so many for each stone, most stones have a clear way to a goal.
const ROOMY_SQUARES: usize = 400;
const ROOMY_SQUARES_PER_STONE: usize = 8;
/// From so many on, a step of `fess` is so slow that `deliver` is worth a try however many stones there are.
const ALWAYS_ROOMY_SQUARES: usize = 1000;

pub(super) fn plugins() -> Vec<Plugin<Sokoban>> {
    let condition = Plugin::<Sokoban>::condition;
    vec![
        condition("small", "there are under 30 million ways to place the stones", |puzzle, _| {
            choose(puzzle.live.count_ones(), puzzle.traits.len()) < FEW_LAYOUTS
        }),
        condition("compact", "the level fits the tables of `bidirectional`", |puzzle, _| {
            bidirectional::fits(puzzle)
        }),
        condition("roomy", "the floor has 1,000 squares, or 400 and 8 for each stone", |puzzle, _| {
            let needed = ROOMY_SQUARES_PER_STONE * puzzle.traits.len();
            puzzle.board.cells.len() >= needed.clamp(ROOMY_SQUARES, ALWAYS_ROOMY_SQUARES)
        }),
        condition("vast", "the level is too large for `fess`", |puzzle, _| !fess::fits(puzzle)),
        condition("pushes", "the objective is `pushes` or `pushes-moves`", |puzzle, _| {
            puzzle.objective().first() == Objective::Pushes
        }),
    ]
}
