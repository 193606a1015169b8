//! The squares that the player can reach, numbered as cells, and breadth-first floods over them.

use super::Level;
use crate::grid::{Direction, Point};
use crate::maze::prices;
use crate::search::effort;

/// A board has at most 255x255 squares, so no cell, dot or distance has this value.
const NONE: u16 = u16::MAX;

#[derive(Debug)]
pub(in crate::maze) struct Graph {
    pub(in crate::maze) points: Vec<Point>,
    /// By cell and direction.
    neighbours: Vec<[u16; 4]>,
    /// The cell of each dot that can be reached.
    pub(in crate::maze) dots: Vec<usize>,
    dot_numbers: Vec<u16>,
}

impl Graph {
    /// The player's cell.
    pub(in crate::maze) const START: usize = 0;

    pub(in crate::maze) fn new(level: &Level) -> Self {
        let index = |point: Point| point.y * level.width() + point.x;
        let mut cells = vec![NONE; level.width() * level.height()];
        cells[index(level.player())] = Self::START as u16;
        let (mut points, mut neighbours) = (vec![level.player()], Vec::new());
        while let Some(&point) = points.get(neighbours.len()) {
            neighbours.push(Direction::ALL.map(|direction| {
                let Some(next) = point.step(direction).filter(|&next| !level.is_wall(next)) else {
                    return NONE;
                };
                if cells[index(next)] == NONE {
                    cells[index(next)] = points.len() as u16;
                    points.push(next);
                }
                cells[index(next)]
            }));
        }
        let dots = level.dots().iter().map(|&dot| cells[index(dot)]).filter(|&cell| cell != NONE);
        let dots: Vec<usize> = dots.map(usize::from).collect();
        let mut dot_numbers = vec![NONE; points.len()];
        dots.iter().enumerate().for_each(|(dot, &cell)| dot_numbers[cell] = dot as u16);
        Self { points, neighbours, dots, dot_numbers }
    }

    pub(in crate::maze) fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub(in crate::maze) fn around(&self, cell: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        self.neighbours[cell].into_iter().filter(|&next| next != NONE).map(usize::from)
    }

    /// Every pair of neighbouring cells, once.
    pub(in crate::maze) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.len())
            .flat_map(|cell| self.around(cell).filter(move |&next| next > cell).map(move |to| (cell, to)))
    }

    #[inline]
    pub(in crate::maze) fn dot_on(&self, cell: usize) -> Option<usize> {
        Some(self.dot_numbers[cell]).filter(|&dot| dot != NONE).map(usize::from)
    }

    /// Whether each cell lies in a dead end: a corridor, or a tree of them, that holds no loop.
    pub(in crate::maze) fn dead_ends(&self) -> Vec<bool> {
        let mut exits: Vec<usize> = (0..self.len()).map(|cell| self.around(cell).count()).collect();
        let mut tips: Vec<usize> = (0..self.len()).filter(|&cell| exits[cell] == 1).collect();
        let mut is_dead_end = vec![false; self.len()];
        while let Some(tip) = tips.pop() {
            is_dead_end[tip] = true;
            for next in self.around(tip).filter(|&next| !is_dead_end[next]) {
                exits[next] -= 1;
                tips.extend((exits[next] == 1).then_some(next));
            }
        }
        is_dead_end
    }

    /// The plan that goes from the start to each of `stops` in turn, by shortest ways.
    pub(in crate::maze) fn walk(&self, stops: impl IntoIterator<Item = usize>) -> String {
        self.walk_from(Self::START, stops)
    }

    /// The same from any cell.
    pub(super) fn walk_from(&self, mut at: usize, stops: impl IntoIterator<Item = usize>) -> String {
        let (mut flood, mut plan) = (Flood::new(self), String::new());
        for stop in stops {
            flood.start(stop).find(|&(cell, _)| cell == at);
            while at != stop {
                let is_nearer = |&(_, next): &(_, u16)| {
                    next != NONE && flood.distances[usize::from(next)] < flood.distances[at]
                };
                let step = Direction::ALL.into_iter().zip(self.neighbours[at]).find(is_nearer);
                let (direction, next) = step.expect("all cells are connected");
                plan.push(direction.letter());
                at = usize::from(next);
            }
        }
        plan
    }
}

/// The cells with their distances from one of them, nearest first. It does no work that is not asked for.
pub(in crate::maze) struct Flood<'a> {
    graph: &'a Graph,
    distances: Vec<u16>,
    queue: Vec<u16>,
    next: usize,
}

impl<'a> Flood<'a> {
    pub(in crate::maze) fn new(graph: &'a Graph) -> Self {
        effort::spend(graph.len() / prices::CELLS_CLEARED_A_NANOSECOND);
        Self { graph, distances: vec![NONE; graph.len()], queue: Vec::with_capacity(graph.len()), next: 0 }
    }

    pub(in crate::maze) fn start(&mut self, cell: usize) -> &mut Self {
        for seen in self.queue.drain(..) {
            self.distances[usize::from(seen)] = NONE;
        }
        (self.distances[cell], self.next) = (0, 0);
        self.queue.push(cell as u16);
        self
    }

    /// The neighbours of a flooded cell that are a step nearer to the source.
    #[inline]
    pub(in crate::maze) fn before(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.graph.around(cell).filter(move |&next| self.distances[next] < self.distances[cell])
    }
}

impl Iterator for Flood<'_> {
    type Item = (usize, u16);

    #[inline]
    fn next(&mut self) -> Option<(usize, u16)> {
        let cell = usize::from(*self.queue.get(self.next)?);
        let distance = self.distances[cell];
        self.next += 1;
        effort::spend(prices::FLOOD_CELL);
        for next in self.graph.around(cell) {
            if self.distances[next] == NONE {
                self.distances[next] = distance + 1;
                self.queue.push(next as u16);
            }
        }
        Some((cell, distance))
    }
}
