//! Sokoban as robotics courses write it: a man `M` pushes jewels `J` to goals `G`, under a line with the board's size.

use crate::formats::legend::Dialect;
use crate::source::Square;

pub(super) const JEWELS: Dialect = Dialect {
    letters: &[
        ("X", Square::Wall),
        (". ", Square::Floor),
        ("G", Square::Goal),
        ("J", Square::Stone),
        ("M", Square::Player),
    ],
    telltales: "JG",
    has_run_lengths: false,
    has_size_line: true,
    may_be_open: false,
    read: |board| board.sokoban(),
};
