//! A board of sliding tiles with its goal, and the plain rules that every plan is replayed by.

use anystar::grid::{Direction, Point};
use anystar::search::{PlanError, Tally};

pub(in super::super) const BLANK: u8 = 0;
pub(in super::super) const MAX_SIDE: usize = 16;
pub(in super::super) const MAX_WEIGHT: u64 = 1_000_000_000;

/// A board of sliding tiles. Squares are numbered in reading order, and 0 stands for the blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    width: usize,
    tiles: Vec<u8>,
    goal: Vec<u8>,
    /// By tile. That of the blank is 0.
    weights: Vec<u64>,
}

/// The two goals that have a name, for a board of so many squares.
pub(in super::super) fn usual_goals(squares: usize) -> [(&'static str, Vec<u8>); 2] {
    let in_order = |first: usize| (0..squares).map(|square| ((square + first) % squares) as u8).collect();
    [("blank-first", in_order(0)), ("blank-last", in_order(1))]
}

impl Level {
    /// `tiles` and `goal` are in reading order. `weights` are those of the tiles 1, 2 and so on, and may be empty.
    ///
    /// # Errors
    /// The board is no rectangle of up to 16x16, a tile is missing or repeated, or the weights do not fit.
    pub fn new(width: usize, tiles: Vec<u8>, goal: Vec<u8>, weights: &[u64]) -> Result<Self, String> {
        let squares = tiles.len();
        let has_each_once =
            |board: &[u8]| board.len() == squares && (0..squares).all(|tile| board.contains(&(tile as u8)));
        if squares < 2 || !squares.is_multiple_of(width) || width.max(squares / width) > MAX_SIDE {
            Err(format!("a board is a rectangle of two squares or more, up to {MAX_SIDE}x{MAX_SIDE}"))
        } else if !has_each_once(&tiles) || !has_each_once(&goal) {
            Err(format!("the board and its goal must each have the numbers from 0 to {} once", squares - 1))
        } else if !weights.is_empty() && weights.len() != squares - 1 {
            Err(format!("there are {} weights for {} tiles", weights.len(), squares - 1))
        } else if weights.iter().any(|&weight| weight > MAX_WEIGHT) {
            Err(format!("a weight is at most {MAX_WEIGHT}"))
        } else {
            let mut weights = [&[0], weights].concat();
            weights.resize(squares, 0);
            Ok(Self { width, tiles, goal, weights })
        }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    /// The tile on each square at the start.
    pub fn tiles(&self) -> &[u8] {
        &self.tiles
    }

    /// The tile on each square at the end.
    pub fn goal(&self) -> &[u8] {
        &self.goal
    }

    /// What a move of each tile costs beyond the 1 of any move, by the tile's number.
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    /// The column and the row of a square.
    pub fn point(&self, square: usize) -> Point {
        Point::new(square % self.width, square / self.width)
    }

    /// The square next to one, unless that lies outside the frame.
    pub fn beside(&self, square: usize, direction: Direction) -> Option<usize> {
        let to = self.point(square).step(direction)?;
        (to.x < self.width && to.y < self.height()).then_some(to.y * self.width + to.x)
    }

    /// The level that leads from this one's goal to its start.
    pub(in super::super) fn reversed(self) -> Self {
        Self { tiles: self.goal, goal: self.tiles, ..self }
    }

    pub(in super::super) fn blank(&self) -> usize {
        square_of(&self.tiles, BLANK)
    }

    /// The level that some letters leave, what they count, and the fault of the first illegal one.
    pub(in super::super) fn play(
        &self,
        letters: impl Iterator<Item = char>,
    ) -> (Self, Tally, Option<PlanError>) {
        let (mut level, mut blank, mut tally) = (self.clone(), self.blank(), Tally::default());
        for letter in letters {
            let direction = Direction::from_letter(letter).filter(|_| letter.is_ascii_lowercase());
            let Some(to) = direction.and_then(|direction| self.beside(blank, direction)) else {
                let reason = match direction {
                    Some(_) => "takes the blank out of the frame".to_owned(),
                    None => format!("is {letter:?}, which is none of l, u, r and d"),
                };
                return (level, tally, Some(PlanError::Illegal { number: tally.moves as usize + 1, reason }));
            };
            tally.moves += 1;
            tally.weight += self.weights[usize::from(level.tiles[to])];
            level.tiles.swap(blank, to);
            blank = to;
        }
        (level, tally, None)
    }

    /// Plays a plan, whose letters say where the blank goes.
    ///
    /// # Errors
    /// The first illegal move, or how many tiles are out of place after the last.
    pub fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let (end, tally, fault) = self.play(plan.chars());
        fault.map_or(Ok(()), Err)?;
        match end
            .tiles
            .iter()
            .zip(&self.goal)
            .filter(|&(tile, wanted)| tile != wanted && *tile != BLANK)
            .count()
        {
            0 => Ok(tally),
            1 => Err(PlanError::Unfinished("1 tile is out of place".to_owned())),
            count => Err(PlanError::Unfinished(format!("{count} tiles are out of place"))),
        }
    }

    pub(in super::super) fn is_a_line(&self) -> bool {
        self.width == 1 || self.height() == 1
    }

    /// A move swaps two squares and takes the blank one step. So the number of swaps that would sort the board and the
    /// blank's distance from its goal are both even or both odd, if the goal can be reached. That is also enough (Johnson
    /// and Story, 1879), except on a single line, where no tile can pass another.
    fn can_reach(&self, goal: &[u8]) -> bool {
        if self.is_a_line() {
            let is_tile = |&&tile: &&u8| tile != BLANK;
            return self.tiles.iter().filter(is_tile).eq(goal.iter().filter(is_tile));
        }
        let (mut board, mut swaps) = (self.tiles.clone(), 0);
        for (square, &wanted) in goal.iter().enumerate() {
            let now = square_of(&board, wanted);
            board.swap(square, now);
            swaps += usize::from(now != square);
        }
        swaps % 2 == self.point(self.blank()).manhattan(self.point(square_of(goal, BLANK))) % 2
    }

    /// Why there is no plan, if there is none.
    pub(in super::super) fn flaw(&self) -> Option<String> {
        if self.can_reach(&self.goal) {
            return None;
        }
        if self.is_a_line() {
            return Some("the tiles are out of order, and in a single line none can pass another".to_owned());
        }
        let other = usual_goals(self.tiles.len()).into_iter().find(|(_, goal)| self.can_reach(goal));
        let advice = other.map(|(name, _)| format!("; it can reach the goal of --goal {name}"));
        let reason = "the board has the wrong parity: at best two tiles end swapped";
        Some(format!("{reason}{}", advice.unwrap_or_default()))
    }
}

fn square_of(board: &[u8], tile: u8) -> usize {
    board.iter().position(|&other| other == tile).expect("a board has every tile")
}
