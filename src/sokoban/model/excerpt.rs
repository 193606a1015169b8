//! A part of a level's work, as a level of its own for another search. Its stones weigh nothing.

use super::{Board, Level, Sokoban, Stone};
use crate::grid::Point;
use crate::search::effort;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::prices;

pub(crate) struct Excerpt {
    /// Its top left corner in the whole level.
    pub(crate) origin: Point,
    pub(crate) width: usize,
    pub(crate) walls: Vec<bool>,
    pub(crate) player: Cell,
    /// Each with its number in the whole level.
    pub(crate) stones: Vec<(usize, Cell)>,
    pub(crate) goals: Vec<Cell>,
}

impl Excerpt {
    /// Other stones and goals on the whole floor of a level.
    pub(crate) fn on_floor_of(
        puzzle: &Sokoban,
        player: Cell,
        stones: Vec<(usize, Cell)>,
        goals: Vec<Cell>,
    ) -> Self {
        let (width, height) = (puzzle.level().width(), puzzle.level().height());
        let points = (0..height).flat_map(|y| (0..width).map(move |x| Point::new(x, y)));
        let walls = points.map(|point| puzzle.board.cell(point).is_none()).collect();
        Self { origin: Point::new(0, 0), width, walls, player, stones, goals }
    }

    /// `may_end` is asked about a stone's number and a goal.
    pub(crate) fn level(mut self, board: &Board, may_end: impl Fn(usize, Cell) -> bool) -> Level {
        // Cells count in reading order.
        self.goals.sort_unstable();
        self.stones.sort_unstable_by_key(|&(_, cell)| cell);
        let local = |cell| {
            let point = board.point(cell);
            Point::new(point.x - self.origin.x, point.y - self.origin.y)
        };
        let stone = |&(number, cell): &(usize, Cell)| Stone {
            at: local(cell),
            weight: 0,
            allowed: Some((0..self.goals.len()).filter(|&goal| may_end(number, self.goals[goal])).collect()),
        };
        effort::spend(self.walls.len() * prices::WINDOW_SQUARE);
        Level {
            width: self.width,
            player: local(self.player),
            stones: self.stones.iter().map(stone).collect(),
            goals: self.goals.iter().copied().map(local).collect(),
            walls: self.walls,
        }
    }
}
