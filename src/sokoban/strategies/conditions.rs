//! What a configuration can ask about a level, to choose the members of a portfolio.

use super::{bidirectional, fess};
use crate::search::{Objective, Plugin, Puzzle};
use crate::sokoban::analysis::choose;
use crate::sokoban::model::{Sokoban, WALL};

/// With fewer ways than this to place the stones, an exact search often ends within moments.
const FEW_LAYOUTS: f64 = 3e7;
/// From so many squares of floor on, and so many for each stone, most stones have a clear way to a goal.
const ROOMY_SQUARES: usize = 400;
const ROOMY_SQUARES_PER_STONE: usize = 8;
/// From so many on, a step of `fess` is so slow that `deliver` is worth a try however many stones there are.
const ALWAYS_ROOMY_SQUARES: usize = 1000;
/// On a smaller floor the other searches soon find what `deliver` would, however open it is.
const OPEN_SQUARES: usize = 100;
/// With fewer for each stone, the stones are the walls.
const OPEN_SQUARES_PER_STONE: usize = 6;

/// Whether the floor is mostly one hall, in which a stone can be pushed any way from most squares.
fn is_open(puzzle: &Sokoban) -> bool {
    let cells = &puzzle.board.cells;
    let clear = cells.iter().filter(|&&cell| !puzzle.board.around(cell).contains(&WALL)).count();
    cells.len() >= OPEN_SQUARES.max(OPEN_SQUARES_PER_STONE * puzzle.traits.len()) && 2 * clear >= cells.len()
}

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
        condition(
            "open",
            "the floor has 100 squares and 6 for each stone, and half of them touch no wall",
            |puzzle, _| is_open(puzzle),
        ),
        condition("vast", "the level is too large for `fess`", |puzzle, _| !fess::fits(puzzle)),
        condition("pushes", "the objective is `pushes` or `pushes-moves`", |puzzle, _| {
            puzzle.objective().first() == Objective::Pushes
        }),
    ]
}
