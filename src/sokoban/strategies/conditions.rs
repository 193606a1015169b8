//! What a configuration can ask about a level, to choose the members of a portfolio and their shares.

use super::{bidirectional, fess};
use crate::search::{Objective, Plugin, Puzzle};
use crate::sokoban::analysis::choose;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Sokoban, WALL};
use crate::sokoban::packing::goal_depths;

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
/// The goals form an area if each has so many goals beside it on average. In a solid block it has up to 4, and in a line 2.
const NEIGHBOURS_IN_AN_AREA: f64 = 2.3;
/// With up to 2 to this power ways to place the stones, a search can see most of those that are not dead within seconds.
const BITS_OF_A_MODEST_LEVEL: f64 = 42.0;
/// From so many stones on, it pays to search one part of the board at a time.
const MANY_STONES: usize = 24;
/// A level is nearly solved if this part of its stones start on goals.
const NEARLY_ALL: f64 = 0.75;
/// A goal is buried under so many layers of stones. Behind fewer, a short search finds the way to it.
const BURIED_DEPTH: u32 = 6;

/// Whether the goals lie packed together, so that the order of filling them decides.
fn has_goal_area(puzzle: &Sokoban) -> bool {
    let beside_goals = puzzle.goals.iter().flat_map(|&goal| puzzle.board.around(goal));
    let neighbours = beside_goals.filter(|&cell| puzzle.goal_on(cell).is_some()).count();
    neighbours as f64 >= NEIGHBOURS_IN_AN_AREA * puzzle.goal_count() as f64
}

fn is_modest(puzzle: &Sokoban) -> bool {
    choose(puzzle.live.count_ones(), puzzle.stone_count()).log2() <= BITS_OF_A_MODEST_LEVEL
}

fn has_many_stones(puzzle: &Sokoban) -> bool {
    puzzle.stone_count() >= MANY_STONES
}

fn is_nearly_solved(puzzle: &Sokoban) -> bool {
    let on_goals = puzzle.start_position().cells().iter().filter(|&&cell| puzzle.goal_on(cell).is_some());
    on_goals.count() as f64 >= NEARLY_ALL * puzzle.stone_count() as f64
}

/// Whether a goal that starts empty lies behind many layers of others, while most stones start on goals.
fn has_buried_goals(puzzle: &Sokoban) -> bool {
    let (start, depths) = (puzzle.start_position(), goal_depths(puzzle, &puzzle.goals));
    let (filled, empty): (Vec<Cell>, Vec<Cell>) =
        puzzle.goals.iter().partition(|&&goal| start.has_stone(goal));
    2 * filled.len() >= puzzle.stone_count()
        && empty.iter().any(|&goal| depths[usize::from(goal)] >= BURIED_DEPTH)
}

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
        condition(
            "goal-area",
            "the goals lie packed together: on average, each has at least 2.3 goals beside it",
            |puzzle, _| has_goal_area(puzzle),
        ),
        condition(
            "modest",
            "there are at most 2^42, or about 4 trillion, ways to place the stones",
            |puzzle, _| is_modest(puzzle),
        ),
        condition("many-stones", "there are at least 24 stones", |puzzle, _| has_many_stones(puzzle)),
        condition("nearly-solved", "at least three quarters of the stones start on goals", |puzzle, _| {
            is_nearly_solved(puzzle)
        }),
        condition(
            "buried-goals",
            "at least half of the stones start on goals, and a goal that starts empty lies 6 or more layers of stones deep",
            |puzzle, _| has_buried_goals(puzzle),
        ),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Level;

    /// A room with these rows, and an empty one above and below.
    fn room(rows: &[&str]) -> Sokoban {
        let (wall, space) = ("#".repeat(rows[0].len() + 4), " ".repeat(rows[0].len()));
        let inside = rows.iter().map(|row| format!("# {row} #\n")).collect::<Vec<_>>().concat();
        let text = format!("{wall}\n#@{space} #\n{inside}# {space} #\n{wall}\n");
        let Ok(Level::Sokoban(level)) = text.parse() else { panic!("{text}") };
        Sokoban::new(level, Objective::Cost)
    }

    #[test]
    fn a_block_of_goals_is_an_area_and_a_chequerboard_is_none() {
        let block = &room(&["... $ $ $"; 3]);
        assert!(
            has_goal_area(block) && is_modest(block) && !has_many_stones(block) && !is_nearly_solved(block)
        );
        let mut rows = [" * * * * * *", "* * * * * * "].repeat(3);
        rows.push("  $     .   ");
        let board = &room(&rows);
        assert!(
            !has_goal_area(board) && !is_modest(board) && has_many_stones(board) && is_nearly_solved(board)
        );
    }
}
