//! A Sokoban level as its file describes it, and the plain rules that every plan is replayed with.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::grid::{Direction, Point, draw_rows};
use crate::search::{PlanError, Tally};

/// A stone at the start of a level.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("box", "crate"))]
pub struct Stone {
    /// Where it starts.
    pub at: Point,
    /// What each push of it costs beyond the move.
    pub weight: u64,
    /// The goals that it may end on, as sorted indices into [`Level::goals`]; `None` allows all.
    pub allowed: Option<Arc<[usize]>>,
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
        let mut position = self.start();
        for letter in plan.chars() {
            position.play(letter)?;
        }
        match position.stones().filter(|&(point, stone)| !self.is_home(&self.stones[stone], point)).count() {
            0 => Ok(position.tally),
            1 => Err(PlanError::Unfinished("1 stone is off its goals".to_owned())),
            astray => Err(PlanError::Unfinished(format!("{astray} stones are off their goals"))),
        }
    }

    /// The board in XSB after the first `moves` moves of a plan, or before its first illegal one.
    pub fn draw(&self, plan: &str, moves: usize) -> Vec<String> {
        let now = self.start().after(plan.chars().take(moves)).level();
        draw_rows(self.width, self.height(), |point| {
            let on_goal = usize::from(self.goals.binary_search(&point).is_ok());
            match point {
                _ if self.is_wall(point) => '#',
                _ if point == now.player => ['@', '+'][on_goal],
                _ if now.stones.binary_search_by_key(&point, |stone| stone.at).is_ok() => ['$', '*'][on_goal],
                _ => [' ', '.'][on_goal],
            }
        })
    }

    pub(crate) fn start(&self) -> Replay<'_> {
        let stones = self.stones.iter().enumerate().map(|(index, stone)| (stone.at, index)).collect();
        Replay {
            level: self,
            player: self.player,
            stones,
            tally: Tally { pushes: Some(0), ..Tally::default() },
        }
    }
}

/// A level part of the way through a plan.
pub(crate) struct Replay<'a> {
    level: &'a Level,
    pub(crate) player: Point,
    stones: BTreeMap<Point, usize>,
    pub(crate) tally: Tally,
}

impl Replay<'_> {
    /// Where each stone is, with its index in [`Level::stones`].
    pub(crate) fn stones(&self) -> impl Iterator<Item = (Point, usize)> {
        self.stones.iter().map(|(&point, &stone)| (point, stone))
    }

    /// The index of the stone that a move in `direction` would push.
    pub(crate) fn stone_ahead(&self, direction: Direction) -> Option<usize> {
        self.stones.get(&self.player.step(direction)?).copied()
    }

    /// Makes these moves, up to the first illegal one.
    pub(crate) fn after(mut self, mut moves: impl Iterator<Item = char>) -> Self {
        _ = moves.try_for_each(|step| self.play(step));
        self
    }

    /// The level that starts here.
    pub(crate) fn level(&self) -> Level {
        let stones =
            self.stones().map(|(at, stone)| Stone { at, ..self.level.stones[stone].clone() }).collect();
        Level {
            player: self.player,
            stones,
            walls: self.level.walls.clone(),
            goals: self.level.goals.clone(),
            ..*self.level
        }
    }

    /// Makes one move. An illegal one changes nothing.
    pub(crate) fn play(&mut self, letter: char) -> Result<(), PlanError> {
        let number = self.tally.moves as usize + 1;
        let illegal = |reason: &str| PlanError::Illegal { number, reason: reason.to_owned() };
        let direction =
            Direction::from_letter(letter).ok_or_else(|| illegal("is not one of lurd or LURD"))?;
        let onward = |from: Point| from.step(direction).filter(|&to| !self.level.is_wall(to));
        let next = onward(self.player).ok_or_else(|| illegal("walks into a wall"))?;
        match (self.stone_ahead(direction), letter.is_ascii_uppercase()) {
            (None, false) => {}
            (None, true) => return Err(illegal("is written as a push, but meets no stone")),
            (Some(_), false) => return Err(illegal("is written as a walk, but meets a stone")),
            (Some(stone), true) => {
                let beyond = onward(next).ok_or_else(|| illegal("pushes a stone into a wall"))?;
                if self.stones.contains_key(&beyond) {
                    return Err(illegal("pushes a stone into another"));
                }
                self.stones.remove(&next);
                self.stones.insert(beyond, stone);
                self.tally.pushes = self.tally.pushes.map(|pushes| pushes + 1);
                self.tally.weight += self.level.stones[stone].weight;
            }
        }
        self.player = next;
        self.tally.moves += 1;
        Ok(())
    }
}
