//! A plan for any board, as people find one (Parberry, 1995).
//!
//! The top row or the left column is put in order and never touched again, until a 2x2 corner is left. The last two tiles of
//! a line cannot be placed one after the other, so they are brought near, and a small search turns them in together.

use std::collections::{HashSet, VecDeque};

use anystar::grid::Direction;
use anystar::search::effort::{self, Slice};
use anystar::search::{Guarantee, Halt, Meter, Progress, Run, Search, Strategy};

use super::super::model::{BLANK, Level, Tiles};

/// The price on the effort clock of one step of a tile, with the blank's way round it.
const STEP_EFFORT: usize = 2000;

struct Construction<'a> {
    level: &'a Level,
    board: Vec<u8>,
    blank: usize,
    /// The level's goal, with the blank moved to the last square.
    goal: Vec<u8>,
    is_locked: Vec<bool>,
    moves: Vec<Direction>,
    meter: Meter,
}

/// The plan for a level that has one.
pub(super) fn plan(level: &Level, run: &Run) -> Result<String, Halt> {
    let (mut goal, mut way_out) = (level.goal().to_vec(), Vec::new());
    let mut blank = goal.iter().position(|&tile| tile == BLANK).unwrap_or(0);
    for direction in [Direction::Right, Direction::Down] {
        while let Some(to) = level.beside(blank, direction) {
            goal.swap(blank, to);
            way_out.push(direction);
            blank = to;
        }
    }
    let (board, is_locked) = (level.tiles().to_vec(), vec![false; goal.len()]);
    let mut work = Construction {
        level,
        board,
        blank: level.blank(),
        goal,
        is_locked,
        moves: Vec::new(),
        meter: run.meter(),
    };
    if level.is_a_line() {
        work.walk_blank(|square| square == blank, None);
    } else {
        work.solve()?;
    }
    way_out.iter().rev().for_each(|direction| work.slide(direction.opposite()));
    Ok(work.moves.iter().map(|direction| direction.letter()).collect())
}

impl Construction<'_> {
    fn solve(&mut self) -> Result<(), Halt> {
        let (width, height) = (self.level.width(), self.level.height());
        let (mut left, mut top) = (0, 0);
        while height - top > 2 || width - left > 2 {
            if height - top >= width - left {
                self.finish_line(&(left..width).map(|x| top * width + x).collect::<Vec<_>>(), width)?;
                top += 1;
            } else {
                self.finish_line(&(top..height).map(|y| y * width + left).collect::<Vec<_>>(), 1)?;
                left += 1;
            }
        }
        let corner = [0, 1, width, width + 1].map(|offset| top * width + left + offset);
        self.turn_in(&corner, &corner[..3]);
        Ok(())
    }

    /// Puts a row or a column in order. `inward` is what leads from its squares to those of the next line.
    fn finish_line(&mut self, line: &[usize], inward: usize) -> Result<(), Halt> {
        let &[ref others @ .., before_last, last] = line else { return Ok(()) };
        for &square in others {
            self.bring(self.goal[square], square, &[square])?;
            self.is_locked[square] = true;
        }
        let window = [0, inward, 2 * inward].map(|depth| [before_last + depth, last + depth]).concat();
        if [before_last, last].iter().any(|&square| self.board[square] != self.goal[square]) {
            self.bring(self.goal[before_last], last, &[last])?;
            self.is_locked[last] = true;
            let second = self.bring(self.goal[last], last + inward, &window)?;
            self.walk_blank(|square| window.contains(&square), Some(second));
            self.turn_in(&window, &[before_last, last]);
        }
        (self.is_locked[before_last], self.is_locked[last]) = (true, true);
        Ok(())
    }

    fn slide(&mut self, direction: Direction) {
        let to = self.level.beside(self.blank, direction).expect("the blank stays in the frame");
        self.board.swap(self.blank, to);
        self.blank = to;
        if self.moves.pop_if(|last| *last == direction.opposite()).is_none() {
            self.moves.push(direction);
        }
    }

    fn square_of(&self, tile: u8) -> usize {
        self.board.iter().position(|&other| other == tile).unwrap_or(0)
    }

    /// Takes a tile towards `target`, until it stands on one of the squares that are near `enough`. Gives that square.
    fn bring(&mut self, tile: u8, target: usize, enough: &[usize]) -> Result<usize, Halt> {
        let level = self.level;
        let distance = |square| level.point(square).manhattan(level.point(target));
        let mut at = self.square_of(tile);
        while !enough.contains(&at) {
            self.meter.expand()?;
            effort::spend(STEP_EFFORT);
            let way_to_tile =
                |from| Direction::ALL.into_iter().find(|&way| level.beside(from, way) == Some(at));
            self.walk_blank(
                |square| distance(square) < distance(at) && way_to_tile(square).is_some(),
                Some(at),
            );
            let (next, direction) =
                (self.blank, way_to_tile(self.blank).expect("the blank stands beside the tile"));
            self.slide(direction);
            at = next;
        }
        Ok(at)
    }

    /// Takes the blank to the nearest square that `is_end`, round the locked squares and one more to `avoid`.
    fn walk_blank(&mut self, is_end: impl Fn(usize) -> bool, avoid: Option<usize>) {
        let mut came_from: Vec<Option<(usize, Direction)>> = vec![None; self.board.len()];
        let mut waiting = VecDeque::from([self.blank]);
        let mut at = loop {
            let at = waiting.pop_front().expect("two free lines leave the blank a way round any tile");
            if is_end(at) {
                break at;
            }
            for direction in Direction::ALL {
                let is_new =
                    |&to: &usize| !self.is_locked[to] && Some(to) != avoid && came_from[to].is_none();
                if let Some(to) = self.level.beside(at, direction).filter(is_new) {
                    came_from[to] = Some((at, direction));
                    waiting.push_back(to);
                }
            }
        };
        let mut way = Vec::new();
        while let Some((before, direction)) = came_from[at].filter(|_| at != self.blank) {
            way.push(direction);
            at = before;
        }
        way.into_iter().rev().for_each(|direction| self.slide(direction));
    }

    /// Fills the squares `homes` with their tiles, by the fewest moves within a `window` that holds those and the blank.
    fn turn_in(&mut self, window: &[usize], homes: &[usize]) {
        let places: Vec<usize> = homes.iter().map(|&home| self.square_of(self.goal[home])).collect();
        let (mut seen, mut waiting) = (HashSet::new(), VecDeque::from([(self.blank, places, Vec::new())]));
        while let Some((blank, places, way)) = waiting.pop_front() {
            if places == homes {
                return way.into_iter().for_each(|direction| self.slide(direction));
            }
            for direction in Direction::ALL {
                let Some(to) = self.level.beside(blank, direction).filter(|to| window.contains(to)) else {
                    continue;
                };
                let places: Vec<usize> =
                    places.iter().map(|&place| if place == to { blank } else { place }).collect();
                if seen.insert((to, places.clone())) {
                    waiting.push_back((to, places, [&way[..], &[direction]].concat()));
                }
            }
        }
    }
}

struct RowByRow(Run);

impl Search for RowByRow {
    fn advance(&mut self, _: Slice) -> Result<Progress, Halt> {
        let Self(run) = self;
        run.incumbent.offer(plan(run.puzzle::<Tiles>().level(), run)?);
        Ok(Progress::Done)
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "one plan at once, on a board of any size: a row or a column at a time";
    Strategy::new("row-by-row", summary, Guarantee::FindsPlan, |run, _| Ok(Box::new(RowByRow(run.clone()))))
        .self_contained()
}
