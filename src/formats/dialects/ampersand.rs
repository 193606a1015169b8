//! Sokoban with `&` for the player and `B` for a stone, which are `%` and `X` on a goal.

use crate::formats::legend::Dialect;
use crate::source::Square;

pub(super) const AMPERSAND: Dialect = Dialect {
    letters: &[
        ("#", Square::Wall),
        (" -_", Square::Floor),
        (".", Square::Goal),
        ("B", Square::Stone),
        ("X", Square::StoneOnGoal),
        ("&", Square::Player),
        ("%", Square::PlayerOnGoal),
    ],
    telltales: "BX",
    has_run_lengths: false,
    has_size_line: false,
    may_be_open: false,
    read: |board| board.sokoban(),
};
