//! Where each tile belongs, and what it costs to get there over an empty board.

use anystar::search::{Aim, Cost};

use super::super::model::{BLANK, Move, Position, Tiles};

/// The home of each tile, and the cost of its Manhattan distance from there.
pub struct Distances {
    homes: [u8; 256],
    squares: usize,
    /// By tile, and then by square. The blank's are 0.
    costs: Vec<Cost>,
}

impl Distances {
    /// The homes are those of the goal, or for the other aim those of the start.
    pub fn new(tiles: &Tiles, aim: Aim) -> Self {
        let level = tiles.level();
        let target = if aim == Aim::Start { level.tiles() } else { level.goal() };
        let (squares, mut homes) = (target.len(), [0; 256]);
        let mut costs = vec![0; squares * squares];
        let points: Vec<_> = (0..squares).map(|square| level.point(square)).collect();
        for (home, &tile) in target.iter().enumerate() {
            homes[usize::from(tile)] = home as u8;
            let step = if tile == BLANK { 0 } else { tiles.cost(tile) };
            for (cost, point) in costs[usize::from(tile) * squares..].iter_mut().zip(&points) {
                *cost = step * point.manhattan(points[home]) as Cost;
            }
        }
        Self { homes, squares, costs }
    }

    /// The square on which a tile belongs.
    #[inline]
    pub fn home(&self, tile: u8) -> u8 {
        self.homes[usize::from(tile)]
    }

    /// What it costs to take a tile home from a square.
    #[inline]
    pub fn of(&self, tile: u8, square: u8) -> Cost {
        self.costs[usize::from(tile) * self.squares + usize::from(square)]
    }

    /// The sum over all the tiles.
    #[inline]
    pub fn total(&self, position: &Position) -> Cost {
        (0..self.squares).map(|square| self.of(position.tile_on(square as u8), square as u8)).sum()
    }

    /// The [`total`](Self::total) after a move, from the one before it.
    #[inline]
    pub fn total_after(&self, step: Move, before: Cost) -> Cost {
        before + self.of(step.tile(), step.to()) - self.of(step.tile(), step.from())
    }
}
