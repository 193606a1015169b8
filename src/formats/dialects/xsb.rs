//! XSB, SOK and Ares: walls of `#`, with signs or with SOK's letters.

use crate::formats::Entry;
use crate::formats::board::Board;
use crate::formats::legend::Dialect;
use crate::source::{SourceError, Square};

pub(in crate::formats) const XSB: Dialect = Dialect {
    letters: &[
        ("#", Square::Wall),
        (" -_", Square::Floor),
        (".", Square::Goal),
        ("$b", Square::Stone),
        ("*B", Square::StoneOnGoal),
        ("@p", Square::Player),
        ("+P!", Square::PlayerOnGoal),
        ("%", Square::Outside),
    ],
    telltales: "",
    has_run_lengths: true,
    has_size_line: false,
    may_be_open: false,
    read,
};

fn read(mut board: Board) -> Result<Entry, SourceError> {
    // Many courses write P for the player and B for a stone, which SOK's reading leaves with spare goals.
    if let Some(capital) = board.find(['P', 'B']).filter(|_| board.goals.len() > board.stones.len()) {
        board.warn(
            capital,
            "P and B are read as standing on goals, as in SOK; if they do not, give --symbols player=P,stone=B",
        );
    }
    board.sokoban()
}
