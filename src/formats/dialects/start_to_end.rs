//! Mazes of `#` or `%` from `A` to `B`, or from `S` to `E` or `G`. They need no outer wall.

use crate::formats::Entry;
use crate::formats::board::Board;
use crate::formats::legend::Dialect;
use crate::source::{SourceError, Square};

pub(super) const A_TO_B: Dialect = Dialect {
    letters: &[("#", Square::Wall), (" .", Square::Floor), ("A", Square::Player), ("B", Square::Goal)],
    telltales: "B",
    has_run_lengths: false,
    has_size_line: false,
    may_be_open: true,
    read,
};

pub(super) const S_TO_E: Dialect = Dialect {
    letters: &[("#", Square::Wall), (" .", Square::Floor), ("S", Square::Player), ("EG", Square::Goal)],
    telltales: "EG",
    ..A_TO_B
};

pub(super) const A_TO_B_IN_PERCENT: Dialect = Dialect {
    letters: &[("%", Square::Wall), (" .", Square::Floor), ("A", Square::Player), ("B", Square::Goal)],
    ..A_TO_B
};

pub(super) const S_TO_E_IN_PERCENT: Dialect = Dialect {
    letters: &[("%", Square::Wall), (" .", Square::Floor), ("S", Square::Player), ("EG", Square::Goal)],
    ..S_TO_E
};

fn read(mut board: Board) -> Result<Entry, SourceError> {
    if let Some(&second) = board.goals.get(1) {
        let cause =
            "the maze has a second end; if all must be visited, or they are stones, say so with --symbols";
        return Err(board.error(second, cause));
    }
    if let Some(dot) = board.find(['.']).filter(|_| board.has_inner_blanks()) {
        board.warn(
            dot,
            "this is read as a maze in which `.` is floor; if it is a goal, say so with --symbols",
        );
    }
    Ok(board.maze())
}
