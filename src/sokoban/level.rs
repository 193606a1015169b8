//! A Sokoban level as its file describes it, and the plain rules that every plan is replayed with.

use std::collections::HashMap;

use crate::grid::{Direction, Point};
use crate::search::{PlanError, Tally};

/// A stone at the start of a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stone {
    /// Where it starts.
    pub at: Point,
    /// What each push of it costs beyond the move.
    pub weight: u64,
    /// The goals that it may end on, as sorted indices into [`Level::goals`]; `None` allows all.
    pub allowed: Option<Vec<usize>>,
}

impl Stone {
    /// Whether it may end on the goal with this index.
    pub fn may_end_on(&self, goal: usize) -> bool {
        self.allowed.as_ref().is_none_or(|goals| goals.binary_search(&goal).is_ok())
    }
}

/// A board of at most 255x255 squares that the player cannot walk off.
///
/// Stones and goals are in reading order, and include those that the player can never reach.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    pub(crate) width: usize,
    pub(crate) walls: Vec<bool>,
    pub(crate) player: Point,
    pub(crate) stones: Vec<Stone>,
    pub(crate) goals: Vec<Point>,
}

impl Level {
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

    /// The stones, in reading order.
    pub fn stones(&self) -> &[Stone] {
        &self.stones
    }

    /// The goals, in reading order.
    pub fn goals(&self) -> &[Point] {
        &self.goals
    }

    /// Whether `stone` is finished when it stands on `point`.
    pub(crate) fn is_home(&self, stone: &Stone, point: Point) -> bool {
        self.goals.binary_search(&point).is_ok_and(|goal| stone.may_end_on(goal))
    }

    /// Plays a plan in which `lurd` walks and `LURD` pushes.
    ///
    /// # Errors
    /// The first illegal move, or the number of stones that end off their goals.
    pub fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        let mut stones: HashMap<Point, &Stone> = self.stones.iter().map(|stone| (stone.at, stone)).collect();
        let (mut player, mut pushes, mut tally) = (self.player, 0, Tally::default());
        for (index, letter) in plan.chars().enumerate() {
            let illegal = |reason: &str| PlanError::Illegal { number: index + 1, reason: reason.to_owned() };
            let direction =
                Direction::from_letter(letter).ok_or_else(|| illegal("is not one of lurd or LURD"))?;
            let onward = |from: Point| from.step(direction).filter(|&to| !self.is_wall(to));
            player = onward(player).ok_or_else(|| illegal("walks into a wall"))?;
            match (stones.remove(&player), letter.is_ascii_uppercase()) {
                (None, false) => {}
                (None, true) => return Err(illegal("is written as a push, but meets no stone")),
                (Some(_), false) => return Err(illegal("is written as a walk, but meets a stone")),
                (Some(stone), true) => {
                    let beyond = onward(player).ok_or_else(|| illegal("pushes a stone into a wall"))?;
                    if stones.insert(beyond, stone).is_some() {
                        return Err(illegal("pushes a stone into another"));
                    }
                    pushes += 1;
                    tally.weight += stone.weight;
                }
            }
            tally.moves += 1;
        }
        match stones.iter().filter(|&(&point, stone)| !self.is_home(stone, point)).count() {
            0 => Ok(Tally { pushes: Some(pushes), ..tally }),
            1 => Err(PlanError::Unfinished("1 stone is off its goals".to_owned())),
            astray => Err(PlanError::Unfinished(format!("{astray} stones are off their goals"))),
        }
    }
}
