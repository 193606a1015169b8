//! The floor of a board, and distances over it, as users' own heuristics see them.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::grid::{Direction, Point};
use crate::search::{Budget, Halt, Reservation};

const UNREACHED: u16 = u16::MAX;

/// A kind of distance over a [`Floor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The steps round the walls.
    Steps,
    /// The pushes of a lone stone, each of which needs a square behind the stone.
    Pushes,
}

/// The squares of a board on which something can stand. The default one has no squares at all.
#[derive(Clone, Debug, Default)]
pub struct Floor {
    width: usize,
    height: usize,
    is_open: Arc<[bool]>,
}

impl Floor {
    /// The squares of a rectangle for which `is_open` holds.
    pub fn new(width: usize, height: usize, is_open: impl Fn(Point) -> bool) -> Self {
        Self { width, height, is_open: points(width, height).map(is_open).collect() }
    }

    /// The part that one could walk to from `start`.
    #[must_use]
    pub fn around(self, start: Point) -> Self {
        let steps = self.flood(start, Measure::Steps);
        Self { is_open: steps.iter().map(|&steps| steps != UNREACHED).collect(), ..self }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether something can stand on `point`.
    pub fn contains(&self, point: Point) -> bool {
        self.index(point).is_some()
    }

    /// Its squares, in reading order.
    pub fn squares(&self) -> impl Iterator<Item = Point> {
        points(self.width, self.height).filter(|&point| self.contains(point))
    }

    /// All the other squares of the rectangle, in reading order.
    pub fn walls(&self) -> impl Iterator<Item = Point> {
        points(self.width, self.height).filter(|&point| !self.contains(point))
    }

    fn index(&self, point: Point) -> Option<usize> {
        let index = point.y * self.width + point.x;
        (point.x < self.width && self.is_open.get(index) == Some(&true)).then_some(index)
    }

    /// The distance from each square to `target`.
    fn flood(&self, target: Point, measure: Measure) -> Vec<u16> {
        let room = if measure == Measure::Pushes { 2 } else { 1 };
        let (mut steps, mut queue) = (vec![UNREACHED; self.is_open.len()], VecDeque::from([(target, 0)]));
        while let Some((point, count)) = queue.pop_front() {
            let Some(index) = self.index(point).filter(|&index| steps[index] == UNREACHED) else { continue };
            steps[index] = count;
            // On a huge board a distance may not fit. It is then too low, which keeps a heuristic admissible.
            let farther = (count + 1).min(UNREACHED - 1);
            for direction in Direction::ALL {
                let behind = |from: Point, _| from.step(direction).filter(|&to| self.index(to).is_some());
                if (0..room).try_fold(point, behind).is_some() {
                    queue.extend(point.step(direction).map(|from| (from, farther)));
                }
            }
        }
        steps
    }
}

fn points(width: usize, height: usize) -> impl Iterator<Item = Point> {
    (0..height).flat_map(move |y| (0..width).map(move |x| Point::new(x, y)))
}

/// Distances to each target, worked out when the target is first named.
pub(crate) struct FloorDistances {
    floor: Floor,
    measure: Measure,
    by_target: Vec<Vec<u16>>,
    bytes: usize,
    memory: Reservation,
}

impl FloorDistances {
    pub(crate) fn new(floor: &Floor, measure: Measure, budget: &Budget) -> Self {
        Self {
            floor: floor.clone(),
            measure,
            by_target: Vec::new(),
            bytes: 0,
            memory: budget.empty_reservation(),
        }
    }

    pub(crate) fn between(&mut self, from: Point, to: Point) -> Result<Option<u64>, Halt> {
        let (Some(start), Some(target)) = (self.floor.index(from), self.floor.index(to)) else {
            return Ok(None);
        };
        self.by_target.resize(self.floor.is_open.len(), Vec::new());
        if self.by_target[target].is_empty() {
            self.bytes += self.by_target.len() * size_of::<u16>();
            self.memory.cover(self.bytes)?;
            self.by_target[target] = self.floor.flood(to, self.measure);
        }
        Ok(Some(self.by_target[target][start]).filter(|&steps| steps != UNREACHED).map(u64::from))
    }
}
