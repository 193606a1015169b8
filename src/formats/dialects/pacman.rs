//! CS440 and Berkeley Pacman: walls of `%`. With stones it is Sokoban, and else a maze.

use crate::formats::Entry;
use crate::formats::board::Board;
use crate::formats::legend::Dialect;
use crate::source::{SourceError, Square};

pub(in crate::formats) const PACMAN: Dialect = Dialect {
    letters: &[
        ("%", Square::Wall),
        (" -_", Square::Floor),
        (".", Square::Goal),
        ("b", Square::Stone),
        ("B", Square::StoneOnGoal),
        ("P", Square::Player),
        ("Go0123456789", Square::Ghost),
    ],
    telltales: "",
    has_run_lengths: false,
    has_size_line: false,
    may_be_open: false,
    read,
};

fn read(board: Board) -> Result<Entry, SourceError> {
    if !board.stones.is_empty() {
        return board.sokoban();
    }
    board.check_enclosed()?;
    Ok(board.maze())
}
