//! How far a board is from its target, by a measure that steers a beam much better than any admissible one.
//!
//! The Manhattan distance is blind to what makes the last moves hard: tiles that are near their homes, but in the wrong
//! order. This measure also looks at each two tiles whose homes are neighbours, and counts how differently they are
//! displaced. Its weights were fitted by an evolution strategy, to the lengths of a beam's plans on random boards.

use anystar::grid::Direction;
use anystar::search::{Aim, Cost};

use super::super::model::{BLANK, Level, MAX_SIDE};

/// The measure counts in parts of a move, of which so many make one.
pub(in super::super) const PARTS: f64 = 64.0;
/// The span of the offset between two squares.
const SPAN: usize = 2 * MAX_SIDE;

/// What each feature adds, in moves. A tile's Manhattan distance adds 1.
struct Weights {
    /// The square of that distance, over the side of the board: a tile that is far out takes more moves for each step.
    distance_squared: f64,
    misplaced: f64,
    /// The straight part of its way, which is dearer than a zigzag.
    straight: f64,
    /// All of those grow by this share towards the corner that is farthest from the blank's home.
    far_corner: f64,
    /// For two neighbours: the difference of their displacements, and having any.
    shear: f64,
    parted: f64,
    /// Standing the wrong way round, and doing so in one line.
    reversed: f64,
    reversed_in_line: f64,
    /// Their distance from each other, beyond 1.
    apart: f64,
}

/// Those fitted on 5x5 boards serve up to so many squares.
const SMALL_SQUARES: usize = 36;
const SMALL: Weights = Weights {
    distance_squared: 0.85,
    misplaced: -1.47,
    straight: 0.57,
    far_corner: 0.2,
    shear: 0.11,
    parted: 0.43,
    reversed: 0.62,
    reversed_in_line: 1.72,
    apart: -0.21,
};
/// Fitted on 7x7 and 10x10 boards.
const LARGE: Weights = Weights {
    distance_squared: 0.9,
    misplaced: -2.0,
    straight: 0.7,
    far_corner: 0.3,
    shear: 0.5,
    parted: 0.3,
    reversed: 0.4,
    reversed_in_line: 2.9,
    apart: -0.05,
};

/// The tables of the measure for one target. A board is given to it as the square of each tile.
pub struct Disorder {
    squares: usize,
    /// By tile, and then by square.
    alone: Vec<i32>,
    /// By tile and direction: the tile whose home lies there, or else the blank.
    neighbours: Vec<[u8; 4]>,
    /// By the direction of a neighbour's home, and then by where that neighbour stands from the tile.
    paired: Vec<[i32; SPAN * SPAN]>,
    /// By square: a number whose differences index `paired`.
    codes: [usize; 256],
}

impl Disorder {
    /// The measure of the way to the goal, or for the other aim to the start. `cost` gives that of each tile's move.
    pub fn new(level: &Level, aim: Aim, cost: impl Fn(u8) -> Cost) -> Self {
        let target = if aim == Aim::Start { level.tiles() } else { level.goal() };
        let (squares, side) = (target.len(), (level.width() + level.height()) as f64 / 2.0);
        let weights = if squares <= SMALL_SQUARES { &SMALL } else { &LARGE };
        let points: Vec<_> = (0..squares).map(|square| level.point(square)).collect();
        let blank_home = points[target.iter().position(|&tile| tile == BLANK).unwrap_or(0)];
        let mean_cost = (1..squares).map(|tile| cost(tile as u8) as f64).sum::<f64>() / (squares - 1) as f64;
        let (mut alone, mut neighbours) = (vec![0; squares * squares], vec![[BLANK; 4]; squares]);
        for (home, &tile) in target.iter().enumerate().filter(|&(_, &tile)| tile != BLANK) {
            let far = points[home].manhattan(blank_home) as f64 / (2.0 * side - 2.0);
            let scale = PARTS * (1.0 + weights.far_corner * far) * cost(tile) as f64 / mean_cost;
            for (term, at) in alone[usize::from(tile) * squares..].iter_mut().zip(&points) {
                *term = (scale
                    * weights.alone(at.x.abs_diff(points[home].x), at.y.abs_diff(points[home].y), side))
                    as i32;
            }
            neighbours[usize::from(tile)] =
                Direction::ALL.map(|way| level.beside(home, way).map_or(BLANK, |to| target[to]));
        }
        let paired = |way: Direction| {
            let offset = |code: usize| code as isize - MAX_SIDE as isize;
            std::array::from_fn(|code| {
                (PARTS * weights.paired(way.offset(), (offset(code % SPAN), offset(code / SPAN)))) as i32
            })
        };
        let codes = std::array::from_fn(|square| points.get(square).map_or(0, |at| at.y * SPAN + at.x));
        Self { squares, alone, neighbours, paired: Direction::ALL.into_iter().map(paired).collect(), codes }
    }

    /// The terms that a tile would have on a square: its own, and those with its neighbours.
    #[inline]
    fn terms(&self, places: &[u8], tile: u8, square: u8) -> (i32, i32) {
        let origin = MAX_SIDE * SPAN + MAX_SIDE - self.codes[usize::from(square)];
        let mut paired = 0;
        for (&other, terms) in self.neighbours[usize::from(tile)].iter().zip(&self.paired) {
            let term = terms[(origin + self.codes[usize::from(places[usize::from(other)])]) % (SPAN * SPAN)];
            paired += term * i32::from(other != BLANK);
        }
        (self.alone[usize::from(tile) * self.squares + usize::from(square)], paired)
    }

    /// The measure of a board, in 64ths of a move of a tile of the mean cost. It is 0 on the target.
    pub fn of(&self, places: &[u8]) -> i32 {
        let terms =
            places.iter().zip(0..=u8::MAX).skip(1).map(|(&square, tile)| self.terms(places, tile, square));
        // Each pair is met from both of its tiles.
        terms.map(|(alone, paired)| 2 * alone + paired).sum::<i32>() / 2
    }

    /// What it changes by when a tile slides on to the blank.
    #[inline]
    pub fn change(&self, places: &[u8], tile: u8) -> i32 {
        let before = self.terms(places, tile, places[usize::from(tile)]);
        let after = self.terms(places, tile, places[usize::from(BLANK)]);
        after.0 + after.1 - before.0 - before.1
    }
}

fn if_so(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}

impl Weights {
    fn alone(&self, across: usize, down: usize, side: f64) -> f64 {
        let distance = (across + down) as f64;
        distance
            + self.distance_squared * distance * distance / side
            + self.misplaced * if_so(distance > 0.0)
            + self.straight * across.abs_diff(down) as f64
    }

    /// For a neighbour that belongs at the offset `wanted`, and stands at `found`.
    fn paired(&self, wanted: (isize, isize), found: (isize, isize)) -> f64 {
        let shear = found.0.abs_diff(wanted.0) + found.1.abs_diff(wanted.1);
        let is_reversed = found.0 * wanted.0 + found.1 * wanted.1 < 0;
        let is_in_line = found.0 * wanted.1 == found.1 * wanted.0;
        self.shear * shear as f64
            + self.parted * if_so(shear > 0)
            + self.reversed * if_so(is_reversed)
            + self.reversed_in_line * if_so(is_reversed && is_in_line)
            + self.apart * (found.0.abs() + found.1.abs() - 1) as f64
    }
}
