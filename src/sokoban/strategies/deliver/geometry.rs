//! What holds for a level whatever its stones do. Every table here is linear in the board.

use std::sync::Arc;

use crate::grid::Direction;
use crate::search::{Cost, Objective, Puzzle, effort};
use crate::sokoban::analysis::Sides;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Sokoban, Traits};
use crate::sokoban::prices;

/// Where the pushes come first, a push counts as this many steps: short walks still keep the searches local.
const STEPS_PER_PUSH: Cost = 1000;
/// The steps from one side of a stone to the next.
pub(super) const TURN: u32 = 2;

pub(super) struct Geometry {
    pub(super) puzzle: Arc<Sokoban>,
    pub(super) sides: Sides,
    /// The column and the row, by cell.
    points: Vec<[u8; 2]>,
    /// By stone, in steps.
    push_costs: Vec<Cost>,
}

impl Geometry {
    pub(super) fn new(puzzle: Arc<Sokoban>) -> Self {
        let board = &puzzle.board;
        let mut points = vec![[0; 2]; board.size()];
        for &cell in &board.cells {
            let point = board.point(cell);
            points[usize::from(cell)] = [point.x as u8, point.y as u8];
        }
        effort::spend(board.cells.len() * prices::GEOMETRY_CELL);
        let in_steps = |traits: &Traits| match puzzle.objective().first() {
            Objective::Pushes => STEPS_PER_PUSH,
            _ => traits.push_cost / puzzle.walk_cost(),
        };
        let push_costs = puzzle.traits.iter().map(in_steps).collect();
        Self { sides: Sides::new(board, |_| true), points, push_costs, puzzle }
    }

    /// The length of a table by cell.
    pub(super) fn size(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub(super) fn step(&self, cell: Cell, direction: Direction) -> Cell {
        self.puzzle.board.step(cell, direction)
    }

    /// Where the player stands to push a stone on `cell` in `direction`.
    #[inline]
    pub(super) fn behind(&self, cell: Cell, direction: Direction) -> Cell {
        self.step(cell, direction.opposite())
    }

    /// What a push costs, in steps.
    #[inline]
    pub(super) fn push_cost(&self, stone: usize) -> Cost {
        self.push_costs[stone]
    }

    #[inline]
    pub(super) fn manhattan(&self, from: Cell, to: Cell) -> u32 {
        let (from, to) = (self.points[usize::from(from)], self.points[usize::from(to)]);
        u32::from(from[0].abs_diff(to[0])) + u32::from(from[1].abs_diff(to[1]))
    }

    /// The directions that lead from one cell towards another, along the rows and along the columns.
    #[inline]
    pub(super) fn headings(&self, from: Cell, to: Cell) -> [Option<Direction>; 2] {
        let (from, to) = (self.points[usize::from(from)], self.points[usize::from(to)]);
        let along = |axis: usize, back, forth| {
            (from[axis] != to[axis]).then_some(if to[axis] < from[axis] { back } else { forth })
        };
        [along(0, Direction::Left, Direction::Right), along(1, Direction::Up, Direction::Down)]
    }
}
