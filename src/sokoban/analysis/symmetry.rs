//! The turns and mirrorings that leave a level's walls, goals and stones as they are.

use crate::grid::Point;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Sokoban, WALL, contains};

/// By cell: its image.
pub(crate) type Symmetry = Vec<Cell>;

pub(crate) fn identity(puzzle: &Sokoban) -> Symmetry {
    (0..puzzle.board.size()).map(|cell| cell as Cell).collect()
}

/// The identity comes first. Stones of several kinds are taken to have no other.
pub(crate) fn symmetries(puzzle: &Sokoban) -> Vec<Symmetry> {
    let (board, start) = (&puzzle.board, puzzle.start_position());
    let points = || board.cells.iter().map(|&cell| board.point(cell));
    let corner = |pick: fn(usize, usize) -> usize| {
        points().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or(Point::new(0, 0))
    };
    let (low, high) = (corner(usize::min), corner(usize::max));
    let is_plain = puzzle.traits.first() == puzzle.traits.last() && !puzzle.is_restricted();
    let symmetry = |kind: u8| {
        let mut images = vec![WALL; board.size()];
        for (&cell, point) in board.cells.iter().zip(points()) {
            let x = if kind & 1 == 0 { point.x - low.x } else { high.x - point.x };
            let y = if kind & 2 == 0 { point.y - low.y } else { high.y - point.y };
            let (x, y) = if kind & 4 == 0 { (x, y) } else { (y, x) };
            let contents = |cell| (start.has_stone(cell), contains(&puzzle.goal_set, cell));
            let image = board.cell(Point::new(low.x + x, low.y + y));
            images[usize::from(cell)] = image.filter(|&image| contents(image) == contents(cell))?;
        }
        Some(images)
    };
    (0..if is_plain { 8 } else { 1 }).filter_map(symmetry).collect()
}
