//! A level and a plan as the page's player draws them. `web/player/timeline.js` has the same types.

use serde::Serialize;

use super::Playable;
use crate::grid::{Direction, Point};
use crate::search::{Amount, Objective, Tally};

/// A level as the page draws it: a board with pieces on it, or just text. Squares are numbered in reading order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Scene {
    /// The name of the puzzle. [`Level::scene`](crate::formats::Level::scene) fills it in.
    pub puzzle: &'static str,
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// The squares that are drawn as walls.
    pub walls: Vec<usize>,
    /// The squares that are drawn as floor.
    pub floor: Vec<usize>,
    /// The squares that are dear to cross, each with its share of the highest cost in hundredths.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rough: Vec<(usize, u8)>,
    /// The squares from which no stone could reach a goal.
    pub dead: Vec<usize>,
    /// The squares that are marked as goals.
    pub goals: Vec<usize>,
    /// The different sets of goals that stones are restricted to, as indices into `goals`.
    pub goal_sets: Vec<Vec<usize>>,
    /// The way out for the red car, as one of `lurd`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exit: Option<char>,
    /// What stands on the board. The player or the red car comes first.
    pub pieces: Vec<Piece>,
    /// Rows of text to show in the place of a board.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub text: Vec<String>,
}

/// Something that stands on a square of a [`Scene`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Piece {
    /// A round figure.
    Player {
        /// Where it stands.
        square: usize,
    },
    /// A stone of Sokoban.
    Stone {
        /// Where it stands.
        square: usize,
        /// What each push costs beyond the move.
        weight: u64,
        /// If it is restricted, an index into [`Scene::goal_sets`].
        goals: Option<usize>,
    },
    /// A dot of a maze.
    Dot {
        /// Where it lies.
        square: usize,
    },
    /// A car of Rush Hour.
    Car {
        /// Its top left square.
        square: usize,
        /// What is written on it.
        label: String,
        /// How many squares it covers.
        length: usize,
        /// Whether it lies along a row.
        horizontal: bool,
    },
    /// A plain square with a few characters on it.
    Tile {
        /// Where it lies.
        square: usize,
        /// What is written on it.
        label: String,
    },
}

impl Piece {
    fn square(&self) -> usize {
        let (Self::Player { square }
        | Self::Stone { square, .. }
        | Self::Dot { square }
        | Self::Car { square, .. }
        | Self::Tile { square, .. }) = self;
        *square
    }
}

impl Scene {
    /// An empty board that is all floor.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, floor: (0..width * height).collect(), ..Self::default() }
    }

    /// No board, but these rows of text.
    pub fn of_text(text: Vec<String>) -> Self {
        Self { text, ..Self::default() }
    }

    /// The player, the walls by square, and the floor that they enclose around the player.
    pub fn walled(width: usize, walls: &[bool], player: Point) -> Self {
        let mut scene = Self { width, height: walls.len() / width, ..Self::default() };
        scene.walls = (0..walls.len()).filter(|&square| walls[square]).collect();
        scene.pieces.push(Piece::Player { square: scene.square(player) });
        let (mut closed, mut stack) = (walls.to_vec(), vec![player]);
        while let Some(point) = stack.pop() {
            let square = scene.square(point);
            if !std::mem::replace(&mut closed[square], true) {
                scene.floor.push(square);
                let neighbours = Direction::ALL.into_iter().filter_map(|direction| point.step(direction));
                stack.extend(neighbours.filter(|next| next.x < width && next.y < scene.height));
            }
        }
        scene
    }

    /// The number of the square at `point`.
    pub fn square(&self, point: Point) -> usize {
        point.y * self.width + point.x
    }
}

/// What one move changes in a [`Scene`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Frame {
    /// The cost of the plan up to and including this move.
    pub cost: Amount,
    /// The index of each piece that moves, with its new square.
    pub moved: Vec<(usize, usize)>,
    /// The new [`Scene::text`].
    pub text: Vec<String>,
}

impl Frame {
    /// A move on a board of pieces.
    pub fn new(cost: Amount, moved: Vec<(usize, usize)>) -> Self {
        Self { cost, moved, text: Vec::new() }
    }
}

pub(super) fn frames<L: Playable>(start: &L, plan: &str, objective: Objective) -> Vec<Frame> {
    let (mut level, mut pieces, mut total) = (start.after(&[]).0, start.scene().pieces, Tally::default());
    let frame = |step| {
        let (next, tally) = level.after(&[step]);
        let Scene { pieces: placed, text, .. } = next.scene();
        let changes = pieces.iter().zip(&placed).enumerate().filter(|(_, (before, now))| before != now);
        let moved = changes.map(|(index, (_, now))| (index, now.square())).collect();
        (level, pieces) = (next, placed);
        total += tally;
        Frame { cost: total.amount(objective), moved, text }
    };
    L::NOTATION.split(plan).into_iter().map(frame).collect()
}
