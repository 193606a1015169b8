//! The floor of a Sokoban level or a maze, and distances over it, as users' own heuristics see them.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::grid::{Direction, Point};
use crate::maze;
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::Sokoban;

const UNREACHED: u16 = u16::MAX;

/// The squares that the player could reach if only walls stood in the way.
pub(crate) struct Floor {
    width: usize,
    is_open: Vec<bool>,
}

impl Floor {
    /// Stones that can never move are no part of a state, and so count as walls.
    pub(crate) fn of_sokoban(puzzle: &Sokoban) -> Self {
        let level = puzzle.level();
        Self::new(level.width(), level.height(), level.player(), |point| puzzle.board.cell(point).is_none())
    }

    pub(crate) fn of_maze(level: &maze::Level) -> Self {
        Self::new(level.width(), level.height(), level.player(), |point| level.is_wall(point))
    }

    fn new(width: usize, height: usize, player: Point, is_wall: impl Fn(Point) -> bool) -> Self {
        let is_open = (0..width * height).map(|index| !is_wall(Point::new(index % width, index / width)));
        let with_outside = Self { width, is_open: is_open.collect() };
        Self {
            width,
            is_open: with_outside.flood(player, 1).iter().map(|&steps| steps != UNREACHED).collect(),
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.width
    }

    pub(crate) fn height(&self) -> usize {
        self.is_open.len() / self.width
    }

    pub(crate) fn contains(&self, point: Point) -> bool {
        self.index(point).is_some()
    }

    /// In reading order.
    pub(crate) fn squares(&self) -> impl Iterator<Item = Point> {
        let open = (0..self.is_open.len()).filter(|&index| self.is_open[index]);
        open.map(|index| Point::new(index % self.width, index / self.width))
    }

    fn index(&self, point: Point) -> Option<usize> {
        let index = point.y * self.width + point.x;
        (point.x < self.width && self.is_open.get(index) == Some(&true)).then_some(index)
    }

    /// The steps from each square to `target`, where a step needs `room` squares behind it: 2 for a push.
    fn flood(&self, target: Point, room: usize) -> Vec<u16> {
        let (mut steps, mut queue) = (vec![UNREACHED; self.is_open.len()], VecDeque::from([(target, 0)]));
        while let Some((point, count)) = queue.pop_front() {
            let Some(index) = self.index(point).filter(|&index| steps[index] == UNREACHED) else { continue };
            steps[index] = count;
            for direction in Direction::ALL {
                let behind = |from: Point, _| from.step(direction).filter(|&to| self.index(to).is_some());
                if (0..room).try_fold(point, behind).is_some() {
                    queue.extend(point.step(direction).map(|from| (from, count + 1)));
                }
            }
        }
        steps
    }
}

/// Distances to each target, worked out when the target is first named.
pub(crate) struct FloorDistances {
    floor: Arc<Floor>,
    room: usize,
    by_target: Vec<Vec<u16>>,
    bytes: usize,
    memory: Reservation,
}

impl FloorDistances {
    /// By steps that need `room` squares behind them: 1 for a walk, 2 for a push.
    pub(crate) fn new(floor: &Arc<Floor>, room: usize, budget: &Budget) -> Self {
        let by_target = vec![Vec::new(); floor.is_open.len()];
        Self { floor: floor.clone(), room, by_target, bytes: 0, memory: budget.empty_reservation() }
    }

    pub(crate) fn between(&mut self, from: Point, to: Point) -> Result<Option<u64>, Halt> {
        let (Some(start), Some(target)) = (self.floor.index(from), self.floor.index(to)) else {
            return Ok(None);
        };
        if self.by_target[target].is_empty() {
            self.bytes += self.by_target.len() * size_of::<u16>();
            self.memory.cover(self.bytes)?;
            self.by_target[target] = self.floor.flood(to, self.room);
        }
        Ok(Some(self.by_target[target][start]).filter(|&steps| steps != UNREACHED).map(u64::from))
    }
}
