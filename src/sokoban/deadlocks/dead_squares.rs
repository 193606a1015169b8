//! Squares from which a stone could not reach its goals even if it were alone.

use super::AroundStone;
use crate::search::Plugin;
use crate::sokoban::model::{Position, Sokoban};

pub(super) fn plugin() -> Plugin<Sokoban> {
    Plugin::<Sokoban>::deadlock(
        "dead-squares",
        "a stone that could not reach any of its goals even alone",
        |context| {
            let puzzle = context.puzzle();
            Ok(AroundStone(move |position: &Position, cell| !puzzle.is_live(position.stone_on(cell), cell)))
        },
    )
    .by_default()
    .inlined()
}
