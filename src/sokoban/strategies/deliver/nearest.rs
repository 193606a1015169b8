//! The nearest members of a set of cells.

use super::geometry::Geometry;
use super::marks::Marks;
use crate::search::effort;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::WALL;
use crate::sokoban::prices;

/// After so many cells the breadth-first search stops, and the Manhattan distance chooses the rest.
const MOST_CELLS: usize = 4096;

pub(super) struct NearestSearch {
    seen: Marks,
    queue: Vec<Cell>,
}

impl NearestSearch {
    pub(super) fn new(size: usize) -> Self {
        Self { seen: Marks::new(size), queue: Vec::new() }
    }

    /// Up to `count` members, nearest first, around walls alone. `members` must list every cell that `is_member`.
    pub(super) fn find(
        &mut self,
        geometry: &Geometry,
        from: Cell,
        count: usize,
        is_member: impl Fn(Cell) -> bool,
        members: impl ExactSizeIterator<Item = Cell>,
    ) -> Vec<Cell> {
        let Self { seen, queue } = self;
        let count = count.min(members.len());
        seen.clear();
        seen.insert(WALL);
        seen.insert(from);
        queue.clear();
        queue.push(from);
        let (mut found, mut next) = (Vec::new(), 0);
        while found.len() < count && next < queue.len().min(MOST_CELLS) {
            let cell = queue[next];
            next += 1;
            found.extend(is_member(cell).then_some(cell));
            queue.extend(geometry.puzzle.board.around(cell).into_iter().filter(|&it| seen.insert(it)));
        }
        effort::spend(prices::NEAREST.of(next));
        if found.len() < count {
            effort::spend(prices::NEAREST.of(members.len()));
            let others = members.filter(|&cell| is_member(cell) && !found.contains(&cell));
            let mut others: Vec<_> = others.map(|cell| (geometry.manhattan(from, cell), cell)).collect();
            let missing = count - found.len();
            if others.len() > missing {
                others.select_nth_unstable(missing);
                others.truncate(missing);
            }
            others.sort_unstable();
            found.extend(others.into_iter().map(|(_, cell)| cell));
        }
        found
    }
}
