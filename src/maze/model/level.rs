//! A maze as its file describes it, and the plain rules that every plan is replayed with.

use std::collections::BTreeSet;

use crate::grid::{Direction, Point, draw_rows};
use crate::search::{PlanError, Tally};

/// A board of at most 255x255 squares with dots to visit. Beyond its edges is wall.
///
/// The dots are in reading order, and include those that the player can never reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub(crate) width: usize,
    pub(crate) walls: Vec<bool>,
    pub(crate) player: Point,
    pub(crate) dots: Vec<Point>,
}

/// The most squares along a side, as in a file.
const MAX_SIDE: usize = 255;

impl Level {
    /// A maze from its rows of `%`, `P`, `.` and blanks. Unlike one in a file, it need not be enclosed.
    ///
    /// # Errors
    /// What is wrong with the rows.
    pub fn from_rows(rows: &[String]) -> Result<Self, String> {
        let width = rows.first().map_or(0, String::len);
        if width.max(rows.len()) > MAX_SIDE || rows.iter().any(|row| row.len() != width) {
            return Err(format!("a maze is a rectangle of at most {MAX_SIDE}x{MAX_SIDE} squares"));
        }
        let squares = rows.concat().into_bytes();
        let places = |letter| {
            let indices = (0..squares.len()).filter(|&index| squares[index] == letter);
            indices.map(|index| Point::new(index % width, index / width)).collect::<Vec<_>>()
        };
        let [player] = places(b'P')[..] else { return Err("a maze has exactly one player".to_owned()) };
        let walls = squares.iter().map(|&square| square == b'%').collect();
        Ok(Self { width, walls, player, dots: places(b'.') })
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.walls.len() / self.width
    }

    /// Whether `point` is a wall or off the board.
    pub fn is_wall(&self, point: Point) -> bool {
        point.x >= self.width || self.walls.get(point.y * self.width + point.x).is_none_or(|&wall| wall)
    }

    /// Where the player starts.
    pub fn player(&self) -> Point {
        self.player
    }

    /// The dots, in reading order.
    pub fn dots(&self) -> &[Point] {
        &self.dots
    }

    /// Plays a plan of the letters `lurd`.
    ///
    /// # Errors
    /// The first illegal move, or the number of dots that are left.
    pub fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let mut position = self.start();
        for letter in plan.chars() {
            position.play(letter)?;
        }
        match position.dots.len() {
            0 => Ok(Tally::of_moves(position.moves as u64)),
            1 => Err(PlanError::Unfinished("1 dot is left".to_owned())),
            left => Err(PlanError::Unfinished(format!("{left} dots are left"))),
        }
    }

    /// The board (`%`, `P` and `.`) after the first `moves` moves of a plan, or before its first illegal one.
    pub fn draw(&self, plan: &str, moves: usize) -> Vec<String> {
        let now = self.start().after(plan.chars().take(moves)).level();
        draw_rows(self.width, self.height(), |point| match point {
            _ if self.is_wall(point) => '%',
            _ if point == now.player => 'P',
            _ if now.dots.binary_search(&point).is_ok() => '.',
            _ => ' ',
        })
    }

    pub(crate) fn start(&self) -> Replay<'_> {
        Replay { level: self, player: self.player, dots: self.dots.iter().copied().collect(), moves: 0 }
    }
}

/// A maze part of the way through a plan.
pub(crate) struct Replay<'a> {
    level: &'a Level,
    player: Point,
    dots: BTreeSet<Point>,
    pub(crate) moves: usize,
}

impl Replay<'_> {
    /// Makes these moves, up to the first illegal one.
    pub(crate) fn after(mut self, mut moves: impl Iterator<Item = char>) -> Self {
        _ = moves.try_for_each(|step| self.play(step));
        self
    }

    /// The level that starts here.
    pub(crate) fn level(&self) -> Level {
        Level { player: self.player, dots: self.dots.iter().copied().collect(), ..self.level.clone() }
    }

    /// Makes one move. An illegal one changes nothing.
    pub(crate) fn play(&mut self, letter: char) -> Result<(), PlanError> {
        let illegal = |reason: &str| PlanError::Illegal { number: self.moves + 1, reason: reason.to_owned() };
        let direction = Direction::from_letter(letter).filter(|_| letter.is_ascii_lowercase());
        let next = self.player.step(direction.ok_or_else(|| illegal("is not one of lurd"))?);
        self.player =
            next.filter(|&to| !self.level.is_wall(to)).ok_or_else(|| illegal("walks into a wall"))?;
        self.dots.remove(&self.player);
        self.moves += 1;
        Ok(())
    }
}
