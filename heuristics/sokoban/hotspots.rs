//! A stone is a hotspot if it stands between another stone and a goal that the other could otherwise reach.

use crate::search::{Admissible, Cost, Heuristic, Plugin, Puzzle};
use crate::sokoban::analysis::Hotspots;
use crate::sokoban::bitboard::with_width;
use crate::sokoban::{Position, Sokoban};

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "a guide: the stones that stand in the way of others";
    Plugin::<Sokoban>::heuristic("hotspots", summary, Admissible::Never, |context| {
        let puzzle = context.puzzle();
        let scale = puzzle.objective().scale();
        Ok(with_width!(puzzle.board, N => {
            let mut hotspots = Hotspots::<N>::new(&puzzle, context.budget())?;
            Box::new(move |position: &Position| Some(hotspots.count(position.stones()) as Cost * scale))
                as Box<dyn Heuristic<Sokoban>>
        }))
    })
}
