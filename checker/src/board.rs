//! The *squares* of a level: the cells on which anything can ever move, numbered in reading order.

use std::io::BufRead;

use crate::level::{Level, Objective};
use crate::reader::Reader;
use crate::{Failure, require};

/// The table of sides has an entry for each pair of squares.
const MOST_SQUARES: usize = 4096;

pub(crate) type Square = usize;

/// Stones of one kind are alike in all that matters under the objective.
#[derive(PartialEq)]
pub(crate) struct Kind {
    pub(crate) weight: i64,
    /// By square.
    pub(crate) may_end_on: Vec<bool>,
}

pub(crate) struct Board {
    pub(crate) objective: Objective,
    /// By square and direction.
    pub(crate) neighbours: Vec<[Option<Square>; 4]>,
    /// By the square of a lone stone and that of the player: see [`side`](Self::side).
    sides: Vec<Vec<u8>>,
    /// By square: its colour on a chessboard.
    is_dark: Vec<bool>,
    pub(crate) player: Square,
    pub(crate) goals: Vec<Square>,
    /// The square that each stone starts on, and the index of its kind.
    pub(crate) stones: Vec<Square>,
    pub(crate) kind_of: Vec<usize>,
    pub(crate) kinds: Vec<Kind>,
}

/// By cell: whether it has a wall, or a stone that can never move.
///
/// A stone is *held* if each of its two axes has a wall or another held stone on one side. None of those can be the first
/// to move.
fn walls_and_held_stones(level: &Level) -> Vec<bool> {
    let mut is_closed = level.is_wall.clone();
    level.stones.iter().for_each(|stone| is_closed[stone.cell] = true);
    let mut doubtful: Vec<_> = level.stones.iter().map(|stone| stone.cell).collect();
    while let Some(cell) = doubtful.pop() {
        let is_open = |direction| level.step(cell, direction).is_some_and(|next| !is_closed[next]);
        let has_room = is_open(0) && is_open(2) || is_open(1) && is_open(3);
        if is_closed[cell] && !level.is_wall[cell] && has_room {
            is_closed[cell] = false;
            doubtful.extend((0..4).filter_map(|direction| level.step(cell, direction)));
        }
    }
    is_closed
}

impl Board {
    /// It is `None` if a stone can never move and is not home, so that the level has no plan. Each stone is a kind of its own.
    pub(crate) fn new(level: &Level, objective: Objective) -> Result<Option<Self>, Failure> {
        let cells = level.open_cells(&walls_and_held_stones(level));
        let square_of = |cell: usize| cells.binary_search(&cell).ok();
        let (movable, fixed): (Vec<_>, Vec<_>) =
            level.stones.iter().partition(|stone| square_of(stone.cell).is_some());
        if !fixed.iter().all(|stone| level.is_home(stone, stone.cell)) {
            return Ok(None);
        } else if cells.len() > MOST_SQUARES {
            return Err(Failure::Unreadable(format!(
                "its level has more than {MOST_SQUARES} squares of floor"
            )));
        }
        let kind = |stone: &&crate::level::Stone| Kind {
            weight: if objective == Objective::Cost { stone.weight } else { 0 },
            may_end_on: cells.iter().map(|&cell| level.is_home(stone, cell)).collect(),
        };
        let around =
            |&cell: &usize| [0, 1, 2, 3].map(|direction| level.step(cell, direction).and_then(square_of));
        let mut board = Self {
            objective,
            neighbours: cells.iter().map(around).collect(),
            sides: Vec::new(),
            is_dark: cells.iter().map(|cell| (cell % level.width + cell / level.width) % 2 == 1).collect(),
            player: cells.partition_point(|&cell| cell < level.player),
            goals: level.goals.iter().copied().filter_map(square_of).collect(),
            stones: movable.iter().filter_map(|stone| square_of(stone.cell)).collect(),
            kind_of: (0..movable.len()).collect(),
            kinds: movable.iter().map(kind).collect(),
        };
        board.sides = (0..board.size()).map(|stone| board.sides_of(stone)).collect();
        Ok(Some(board))
    }

    /// Reads the kind of each stone, and checks that it is true. The first stones of the kinds come in the kinds' order.
    pub(crate) fn read_kinds(&mut self, reader: &mut Reader<impl BufRead>) -> Result<(), Failure> {
        let own_kinds = std::mem::take(&mut self.kinds);
        for (stone, own) in own_kinds.into_iter().enumerate() {
            self.kind_of[stone] = reader.below(self.kinds.len() + 1)?;
            match self.kinds.get(self.kind_of[stone]) {
                Some(kind) => require(*kind == own, "two stones of one kind differ")?,
                None => self.kinds.push(own),
            }
        }
        Ok(())
    }

    pub(crate) fn size(&self) -> usize {
        self.neighbours.len()
    }

    /// By square: whether it is one of these.
    pub(crate) fn marked(&self, squares: impl IntoIterator<Item = Square>) -> Vec<bool> {
        let mut marks = vec![false; self.size()];
        for square in squares {
            marks[square] = true;
        }
        marks
    }

    /// By square: the steps of the shortest walk to it, if there is one.
    pub(crate) fn walks(&self, has_stone: &[bool], player: Square) -> Vec<Option<u16>> {
        let mut steps = vec![None; self.size()];
        steps[player] = Some(0);
        let (mut queue, mut done) = (Vec::with_capacity(self.size()), 0);
        queue.push((player, 0));
        while let Some(&(square, count)) = queue.get(done) {
            done += 1;
            for next in self.neighbours[square].into_iter().flatten() {
                if !has_stone[next] && steps[next].is_none() {
                    steps[next] = Some(count + 1);
                    queue.push((next, count + 1));
                }
            }
        }
        steps
    }

    fn sides_of(&self, stone: Square) -> Vec<u8> {
        let (mut sides, has_stone) = (vec![0; self.size()], self.marked([stone]));
        for direction in (0..4_u8).rev() {
            let Some(beside) = self.neighbours[stone][usize::from(direction)] else { continue };
            for (side, walk) in sides.iter_mut().zip(self.walks(&has_stone, beside)) {
                *side = if walk.is_some() { direction } else { *side };
            }
        }
        sides
    }

    /// The first direction from a stone in which there is a square that the player could walk to, were that stone alone on
    /// the board. Only a move of that stone can change it.
    pub(crate) fn side(&self, stone: Square, player: Square) -> u8 {
        self.sides[stone][player]
    }

    /// Raises a bound on the pushes to the next number that a plan could have. Each push takes a stone to the other colour
    /// of a chessboard, so if every goal must be filled, the start and the goals decide whether that number is odd.
    pub(crate) fn with_parity(&self, bound: i64) -> i64 {
        if self.objective != Objective::Pushes || self.goals.len() != self.stones.len() {
            return bound;
        }
        let is_odd =
            self.stones.iter().chain(&self.goals).filter(|&&square| self.is_dark[square]).count() % 2 == 1;
        bound + i64::from(is_odd != (bound % 2 == 1))
    }
}
