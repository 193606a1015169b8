//! Linear conflicts (Hansson, Mayer and Yung, 1992), on top of the Manhattan distance.
//!
//! Tiles that stand in their home row cannot pass each other in it. Those that stay in the row must be in the right order
//! already, and each of the others makes two more moves, out of the row and back. The same holds for the columns.

use std::sync::Arc;

use anystar::grid::Point;
use anystar::search::{Admissible, Cost, Heuristic, Plugin};
use anystar::tiles::toolkit::Distances;
use anystar::tiles::{Move, Position, Tiles};

const LONGEST_LINE: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Row(usize),
    Column(usize),
}

impl Line {
    /// How far along the line a point lies, if it lies on it.
    fn place_of(self, at: Point) -> Option<usize> {
        match self {
            Self::Row(y) => (at.y == y).then_some(at.x),
            Self::Column(x) => (at.x == x).then_some(at.y),
        }
    }
}

struct LinearConflict {
    tiles: Arc<Tiles>,
    distances: Distances,
    /// By square.
    points: Vec<Point>,
    height: usize,
}

impl LinearConflict {
    fn home(&self, tile: u8) -> Point {
        self.points[usize::from(self.distances.home(tile))]
    }

    /// The cost of the extra moves in one line.
    fn conflicts(&self, line: Line, tile_on: impl Fn(u8) -> u8) -> Cost {
        let width = self.tiles.level().width();
        let (first, stride, length) = match line {
            Line::Row(y) => (y * width, 1, width),
            Line::Column(x) => (x, width, self.height),
        };
        // For each home along the line: the dearest set of tiles that are in order and end with its own.
        let (mut staying, mut all, mut most) = ([0; LONGEST_LINE], 0, 0);
        for tile in (0..length).map(|along| tile_on((first + along * stride) as u8)).filter(|&tile| tile != 0)
        {
            if let Some(place) = line.place_of(self.home(tile)) {
                staying[place] = staying[..place].iter().max().unwrap_or(&0) + self.tiles.cost(tile);
                all += self.tiles.cost(tile);
                most = most.max(staying[place]);
            }
        }
        2 * (all - most)
    }
}

impl Heuristic<Tiles> for LinearConflict {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        let lines = (0..self.height).map(Line::Row).chain((0..self.tiles.level().width()).map(Line::Column));
        let conflicts: Cost = lines.map(|line| self.conflicts(line, |square| position.tile_on(square))).sum();
        Some(self.distances.total(position) + conflicts)
    }

    fn repairs(&self) -> bool {
        true
    }

    /// Only a tile that enters or leaves its home row or column changes a conflict.
    fn repair(&mut self, position: &Position, step: Move, before: Cost) -> Option<Cost> {
        let [from, to] = [step.from(), step.to()].map(|square| self.points[usize::from(square)]);
        let (home, estimate) = (self.home(step.tile()), self.distances.total_after(step, before));
        let line = if from.y == to.y { Line::Column(home.x) } else { Line::Row(home.y) };
        if line.place_of(from).or(line.place_of(to)).is_none() {
            return Some(estimate);
        }
        let earlier = |square| match square {
            _ if square == step.from() => step.tile(),
            _ if square == step.to() => 0,
            _ => position.tile_on(square),
        };
        Some(
            estimate + self.conflicts(line, |square| position.tile_on(square))
                - self.conflicts(line, earlier),
        )
    }
}

pub(super) fn plugin() -> Plugin<Tiles> {
    let summary =
        "`manhattan`, plus two moves for each tile that must leave its row or column to let others pass";
    Plugin::<Tiles>::heuristic("linear-conflict", summary, Admissible::Always, |context| {
        let tiles = context.puzzle();
        let (level, distances) = (tiles.level(), Distances::new(&tiles, context.aim()));
        let points = (0..level.tiles().len()).map(|square| level.point(square)).collect();
        Ok(LinearConflict { height: level.height(), tiles, distances, points })
    })
    .reversible()
}
