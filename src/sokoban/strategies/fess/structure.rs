//! What kind of level it is, as far as that tells which searches are likely to solve it.

use crate::grid::Direction;
use crate::sokoban::analysis::choose;
use crate::sokoban::model::Sokoban;

/// In a solid block a goal has up to 4 goals beside it, in a line 2, and on a chequerboard none.
const NEIGHBOURS_IN_AN_AREA: f64 = 2.3;
/// Up to 2 to this power, the ways to place the stones are so few that most of the live ones can be seen in seconds.
const BITS_OF_A_SMALL_LEVEL: f64 = 42.0;
/// From so many stones on, a part is much less than the whole.
const MANY_STONES: usize = 24;
/// The part of the stones that start on goals.
const NEARLY_ALL: f64 = 0.75;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::struct_excessive_bools, reason = "any mix of them can hold")]
pub(super) struct Structure {
    /// The goals lie packed together, so that the order of filling them decides.
    pub(super) has_goal_area: bool,
    pub(super) is_small: bool,
    pub(super) has_many_stones: bool,
    pub(super) is_nearly_solved: bool,
}

impl Structure {
    pub(super) fn of(puzzle: &Sokoban) -> Self {
        let is_goal = |cell: &_| puzzle.goal_on(*cell).is_some();
        let (starts, live) = (puzzle.start_position().cells(), puzzle.live.count_ones());
        let beside_goals =
            puzzle.goals.iter().flat_map(|&goal| Direction::ALL.map(|way| puzzle.board.step(goal, way)));
        let neighbours = beside_goals.filter(is_goal).count();
        let on_goals = starts.iter().copied().filter(is_goal).count();
        Self {
            has_goal_area: neighbours as f64 >= NEIGHBOURS_IN_AN_AREA * puzzle.goals.len() as f64,
            is_small: choose(live, starts.len()).log2() <= BITS_OF_A_SMALL_LEVEL,
            has_many_stones: starts.len() >= MANY_STONES,
            is_nearly_solved: on_goals as f64 >= NEARLY_ALL * starts.len() as f64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Level;
    use crate::search::Objective;

    /// Of a room with these rows, and an empty one above and below.
    fn structure(rows: &[&str]) -> Structure {
        let (wall, space) = ("#".repeat(rows[0].len() + 4), " ".repeat(rows[0].len()));
        let inside = rows.iter().map(|row| format!("# {row} #\n")).collect::<Vec<_>>().concat();
        let text = format!("{wall}\n#@{space} #\n{inside}# {space} #\n{wall}\n");
        let Ok(Level::Sokoban(level)) = text.parse() else { panic!("{text}") };
        Structure::of(&Sokoban::new(level, Objective::Cost))
    }

    #[test]
    fn a_block_of_goals_is_an_area_and_a_chequerboard_is_none() {
        let block = structure(&["... $ $ $"; 3]);
        assert!(block.has_goal_area && block.is_small && !block.has_many_stones && !block.is_nearly_solved);
        let mut rows = [" * * * * * *", "* * * * * * "].repeat(3);
        rows.push("  $     .   ");
        let board = structure(&rows);
        assert!(!board.has_goal_area && !board.is_small && board.has_many_stones && board.is_nearly_solved);
    }
}
