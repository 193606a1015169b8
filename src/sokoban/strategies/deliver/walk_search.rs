//! Shortest walks by A*, at a cost that grows with the walk and not with the board.

use super::geometry::Geometry;
use super::marks::Marks;
use super::occupancy::Occupancy;
use crate::search::effort;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::WALL;
use crate::sokoban::prices;

/// What it costs to pass through a stone, where that is allowed. It is even, like every change of the estimate.
const BLOCKER_PENALTY: u32 = 60;
/// A step raises the estimated total by at most this many twos, less one.
const BUCKETS: usize = BLOCKER_PENALTY as usize / 2 + 2;
/// The cells that the first try may visit: these, and some for each step of the Manhattan distance.
const FIRST_VISITS: usize = 48;
const VISITS_PER_STEP: usize = 6;
const VISITS_GROWTH: usize = 4;

/// What stands in the way while one stone is on the move.
#[derive(Clone, Copy)]
pub(super) struct Obstacles<'a> {
    pub(super) occupancy: &'a Occupancy,
    pub(super) stone: usize,
    /// Where that stone is now, whatever `occupancy` says.
    pub(super) stone_cell: Cell,
    /// Whether the other stones can be passed through, at a penalty.
    pub(super) is_relaxed: bool,
}

impl<'a> Obstacles<'a> {
    /// The stones where they are.
    pub(super) fn around(occupancy: &'a Occupancy, stone: usize) -> Self {
        Self { occupancy, stone, stone_cell: occupancy.cell_of(stone), is_relaxed: false }
    }

    /// What entering `cell` costs beyond the step; `None` if it is closed.
    #[inline]
    pub(super) fn penalty(&self, cell: Cell) -> Option<u32> {
        if cell == WALL || cell == self.stone_cell {
            None
        } else if self.occupancy.has_other(cell, self.stone) {
            self.is_relaxed.then_some(BLOCKER_PENALTY)
        } else {
            Some(0)
        }
    }
}

enum WalkStatus {
    Found(u32),
    Impossible,
    CutShort,
}

pub(super) struct WalkSearch {
    closed: Marks,
    parents: Vec<Cell>,
    /// Cells with their parents, by estimated total. Each is a stack, so that ties go deep.
    buckets: [Vec<(Cell, Cell)>; BUCKETS],
    /// The cells of the last try, from its source on. If that failed with no limit, they are the source's region.
    pub(super) visited: Vec<Cell>,
}

impl WalkSearch {
    pub(super) fn new(size: usize) -> Self {
        let buckets = std::array::from_fn(|_| Vec::new());
        Self { closed: Marks::new(size), parents: vec![WALL; size], buckets, visited: Vec::new() }
    }

    /// The cost of the cheapest walk between two cells, if that is at most `longest`. Their own penalties do not count.
    ///
    /// It searches from each end in turn, under a growing limit, since either may be shut in a small region.
    pub(super) fn distance(
        &mut self,
        geometry: &Geometry,
        obstacles: Obstacles,
        mut ends: [Cell; 2],
        longest: u32,
    ) -> Option<u32> {
        let mut visits = FIRST_VISITS + VISITS_PER_STEP * geometry.manhattan(ends[0], ends[1]) as usize;
        loop {
            ends.reverse();
            let status = self.search(geometry, obstacles, ends, longest, visits);
            effort::spend(prices::WALK_SEARCH.of(self.visited.len()));
            match status {
                WalkStatus::Found(cost) => return Some(cost),
                WalkStatus::Impossible => return None,
                WalkStatus::CutShort => visits *= VISITS_GROWTH,
            }
        }
    }

    /// Extends `path` by a cheapest walk to `to`, if there is one within `longest`.
    pub(super) fn extend(
        &mut self,
        geometry: &Geometry,
        obstacles: Obstacles,
        path: &mut Vec<Cell>,
        to: Cell,
        longest: u32,
    ) -> Option<()> {
        let place = path.len() - 1;
        let from = path[place];
        if from == to {
            return Some(());
        }
        self.distance(geometry, obstacles, [from, to], longest)?;
        let is_forward = self.visited[0] == from;
        let parent = |&cell: &Cell| Some(self.parents[usize::from(cell)]).filter(|&it| it != WALL);
        path.pop();
        path.extend(std::iter::successors(Some(if is_forward { to } else { from }), parent));
        if is_forward {
            path[place..].reverse();
        }
        Some(())
    }

    fn search(
        &mut self,
        geometry: &Geometry,
        obstacles: Obstacles,
        [source, target]: [Cell; 2],
        longest: u32,
        most_visits: usize,
    ) -> WalkStatus {
        self.closed.clear();
        self.visited.clear();
        self.buckets.iter_mut().for_each(Vec::clear);
        let bucket = |total: u32| total as usize / 2 % BUCKETS;
        let (mut total, mut waiting) = (geometry.manhattan(source, target), 1);
        self.buckets[bucket(total)].push((source, WALL));
        while waiting > 0 && total <= longest {
            let Some((cell, parent)) = self.buckets[bucket(total)].pop() else {
                total += 2;
                continue;
            };
            waiting -= 1;
            if !self.closed.insert(cell) {
                continue;
            }
            self.parents[usize::from(cell)] = parent;
            self.visited.push(cell);
            if cell == target {
                return WalkStatus::Found(total);
            } else if self.visited.len() > most_visits {
                return WalkStatus::CutShort;
            }
            let cost = total - geometry.manhattan(cell, target);
            for beside in geometry.puzzle.board.around(cell) {
                let penalty = if beside == target { Some(0) } else { obstacles.penalty(beside) };
                if let Some(penalty) = penalty.filter(|_| !self.closed.contains(beside)) {
                    let total = cost + 1 + penalty + geometry.manhattan(beside, target);
                    self.buckets[bucket(total)].push((beside, cell));
                    waiting += 1;
                }
            }
        }
        WalkStatus::Impossible
    }
}
