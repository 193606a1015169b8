//! The squares that matter, numbered so that a step is a shift of a bitset.
//!
//! Cells count along the rows of the floor's bounding box, with one wall between rows. Squares that the
//! player could never reach are walls, and so are stones that can never move.

use std::collections::{HashSet, VecDeque};

use super::Level;
use crate::grid::{Direction, Point};
use crate::sokoban::bitboard::{Cell, WIDTHS};
use crate::word_set::WordSet;

/// Where every step into a wall leads. No set contains it.
pub(crate) const WALL: Cell = 0;

/// A set of cells, as wide as the board's [`Bits`](super::Bits).
pub(crate) type CellSet = WordSet;

#[inline]
pub(crate) fn contains(set: &CellSet, cell: Cell) -> bool {
    set.contains(cell.into())
}

#[derive(Debug)]
pub(crate) struct Board {
    origin: Point,
    stride: usize,
    neighbours: Vec<[Cell; 4]>,
    pub(crate) floor: CellSet,
    /// The floor again, in order.
    pub(crate) cells: Vec<Cell>,
}

impl Board {
    pub(super) fn new(level: &Level) -> Self {
        let points = open_squares(level, &held_stones(level, level.stones().iter().map(|stone| stone.at)));
        let corner = |pick: fn(usize, usize) -> usize| {
            points.iter().fold(level.player(), |a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
        };
        let (origin, end) = (corner(usize::min), corner(usize::max));
        let stride = end.x - origin.x + 2;
        let size = (end.y - origin.y + 1) * stride;
        let fits = |&words: &usize| size <= words * 64 && (stride < 64 || words > 8);
        let words = WIDTHS.into_iter().find(fits).expect("a level is at most 255x255");
        let floor = CellSet::new(words * 64);
        let mut board = Self { origin, stride, neighbours: vec![[WALL; 4]; size], floor, cells: Vec::new() };
        for point in points {
            board.floor.set(1 + (point.y - origin.y) * stride + point.x - origin.x, true);
        }
        board.cells = board.floor.iter_ones().map(|cell| cell as Cell).collect();
        for &cell in &board.cells {
            let beside = |direction| board.point(cell).step(direction).and_then(|point| board.cell(point));
            board.neighbours[usize::from(cell)] =
                Direction::ALL.map(|direction| beside(direction).unwrap_or(WALL));
        }
        board
    }

    /// For each cell, the steps round the walls to the nearest of `targets`.
    pub(super) fn steps_to(&self, targets: &[Cell]) -> Vec<u16> {
        let mut steps = vec![u16::MAX; self.size()];
        let mut waiting: VecDeque<_> = targets.iter().map(|&cell| (cell, 0)).collect();
        while let Some((cell, count)) = waiting.pop_front() {
            if cell != WALL && count < steps[usize::from(cell)] {
                steps[usize::from(cell)] = count;
                waiting.extend(self.neighbours[usize::from(cell)].map(|next| (next, count + 1)));
            }
        }
        steps
    }

    /// The length of a table by cell.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.neighbours.len()
    }

    #[inline]
    pub(crate) fn words(&self) -> usize {
        self.floor.words().len()
    }

    #[inline]
    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    #[inline]
    pub(crate) fn step(&self, cell: Cell, direction: Direction) -> Cell {
        self.neighbours[usize::from(cell)][direction as usize]
    }

    /// The four steps from a cell, in the order of [`Direction::ALL`].
    #[inline]
    pub(crate) fn around(&self, cell: Cell) -> [Cell; 4] {
        self.neighbours[usize::from(cell)]
    }

    pub(crate) fn point(&self, cell: Cell) -> Point {
        let index = usize::from(cell) - 1;
        Point::new(self.origin.x + index % self.stride, self.origin.y + index / self.stride)
    }

    /// The cell of a point on the floor.
    pub(crate) fn cell(&self, point: Point) -> Option<Cell> {
        let (x, y) = (point.x.checked_sub(self.origin.x)?, point.y.checked_sub(self.origin.y)?);
        let index = y.checked_mul(self.stride)?.checked_add(x)?.checked_add(1)?;
        (x < self.stride && index < self.size() && self.floor.contains(index)).then_some(index as Cell)
    }

    pub(crate) fn set_of(&self, cells: impl IntoIterator<Item = Cell>) -> CellSet {
        let mut set = CellSet::new(self.words() * 64);
        cells.into_iter().for_each(|cell| set.set(usize::from(cell), true));
        set
    }

    /// Steps from the nearest source to each cell, around walls alone.
    pub(crate) fn distances_from(&self, sources: &[Cell]) -> Vec<u16> {
        self.distances_around(sources, WALL)
    }

    /// The same with a stone in the way.
    pub(crate) fn distances_around(&self, sources: &[Cell], stone: Cell) -> Vec<u16> {
        let (mut distances, mut queue, mut next) = (vec![u16::MAX; self.size()], sources.to_vec(), 0);
        for &cell in sources {
            distances[usize::from(cell)] = 0;
        }
        while let Some(&cell) = queue.get(next) {
            next += 1;
            for beside in self.around(cell) {
                if beside != WALL && beside != stone && distances[usize::from(beside)] == u16::MAX {
                    distances[usize::from(beside)] = distances[usize::from(cell)] + 1;
                    queue.push(beside);
                }
            }
        }
        distances
    }
}

/// The cells from which a lone stone can be pushed to one of `goals`.
pub(super) fn live_cells(board: &Board, goals: impl IntoIterator<Item = Cell>) -> CellSet {
    let mut stack: Vec<Cell> = goals.into_iter().collect();
    let mut live = board.set_of(stack.iter().copied());
    while let Some(cell) = stack.pop() {
        for direction in Direction::ALL {
            let before = board.step(cell, direction);
            if board.step(before, direction) != WALL && !contains(&live, before) {
                live.set(usize::from(before), true);
                stack.push(before);
            }
        }
    }
    live
}

/// Those of the `stones` that walls and other such stones hold on both axes.
pub(crate) fn held_stones(level: &Level, stones: impl Iterator<Item = Point>) -> HashSet<Point> {
    let mut doubtful: Vec<Point> = stones.collect();
    let mut fixed: HashSet<Point> = doubtful.iter().copied().collect();
    while let Some(point) = doubtful.pop() {
        let is_open =
            |direction| point.step(direction).is_some_and(|to| !level.is_wall(to) && !fixed.contains(&to));
        let [left, up, right, down] = Direction::ALL.map(is_open);
        if (left && right || up && down) && fixed.remove(&point) {
            doubtful.extend(
                Direction::ALL.into_iter().filter_map(|to| point.step(to)).filter(|to| fixed.contains(to)),
            );
        }
    }
    fixed
}

/// Where the player could go if the loose stones were taken away.
fn open_squares(level: &Level, fixed: &HashSet<Point>) -> Vec<Point> {
    let index = |point: Point| point.y * level.width() + point.x;
    let mut seen = vec![false; level.width() * level.height()];
    fixed.iter().chain([&level.player()]).for_each(|&point| seen[index(point)] = true);
    let (mut points, mut next) = (vec![level.player()], 0);
    while let Some(&point) = points.get(next) {
        next += 1;
        for beside in Direction::ALL.into_iter().filter_map(|direction| point.step(direction)) {
            if !level.is_wall(beside) && !std::mem::replace(&mut seen[index(beside)], true) {
                points.push(beside);
            }
        }
    }
    points
}
