//! The pushes that a plan could make, and the least walk from each to each.

use std::sync::Arc;

use crate::grid::Direction;
use crate::search::{Budget, Cost, Halt, Puzzle, Reservation, Stride, effort};
use crate::sokoban::analysis::{Distances, FAR};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::{Position, Sokoban, WALL, contains};
use crate::sokoban::prices;

/// More admits larger levels, on which the programme takes longer. The end of a round, which is one step, takes
/// the square of this.
const MOST_PUSHES: usize = 2000;
const NO_PUSH: u16 = u16::MAX;

#[derive(Clone, Copy)]
pub(crate) struct GraphPush {
    pub(crate) stand: Cell,
    pub(crate) from: Cell,
    pub(crate) to: Cell,
    /// The stone's stances before and after.
    pub(super) before: usize,
    pub(super) after: usize,
}

pub(crate) struct PushGraph {
    pub(super) puzzle: Arc<Sokoban>,
    /// Its rows are the stances.
    pub(super) distances: Arc<Distances>,
    pub(crate) pushes: Vec<GraphPush>,
    /// The number of each push, by the stone's cell and the direction.
    numbers: Vec<[u16; 4]>,
    /// A row for each push: the steps to each next one, or `FAR` if that cannot come next.
    walks: Vec<u16>,
    _memory: Reservation,
}

/// The pushes that some stone could come to make, and still reach a goal.
fn possible_pushes(puzzle: &Sokoban, distances: &Distances) -> Vec<(Direction, GraphPush)> {
    let (board, start) = (&puzzle.board, puzzle.start_position());
    let mut by_stance = vec![Vec::new(); distances.rows()];
    for (&from, direction) in board.cells.iter().flat_map(|cell| Direction::ALL.map(|way| (cell, way))) {
        let (stand, to) = (board.step(from, direction.opposite()), board.step(from, direction));
        if stand != WALL && to != WALL {
            let (before, after) = (distances.row_of(puzzle, from, stand), distances.row_of(puzzle, to, from));
            if distances.row(after).iter().any(|&pushes| pushes != FAR) {
                by_stance[before].push((direction, GraphPush { stand, from, to, before, after }));
            }
        }
    }
    let mut stances: Vec<_> =
        start.cells().iter().map(|&cell| distances.row_of(puzzle, cell, start.player)).collect();
    let mut pushes = Vec::new();
    while let Some(stance) = stances.pop() {
        stances.extend(by_stance[stance].iter().map(|(_, push)| push.after));
        pushes.append(&mut by_stance[stance]);
    }
    pushes
}

/// Whether stones on two cells lie side by side along a wall, and so hold each other for good, not both on goals.
fn is_dead_pair(puzzle: &Sokoban, first: Cell, second: Cell) -> bool {
    let board = &puzzle.board;
    let Some(along) = Direction::ALL.into_iter().find(|&way| board.step(first, way) == second) else {
        return false;
    };
    let is_held =
        |cell| [along.turned(), along.turned().opposite()].iter().any(|&way| board.step(cell, way) == WALL);
    is_held(first)
        && is_held(second)
        && !(contains(&puzzle.goal_set, first) && contains(&puzzle.goal_set, second))
}

/// Whether a plan could make the push `next` straight after `last`, walks aside.
fn can_follow(puzzle: &Sokoban, last: GraphPush, next: GraphPush) -> bool {
    if next.from == last.to {
        return true;
    }
    // It is another stone, which stood there all through the last push.
    let is_in_the_way = next.from == last.from || next.from == last.stand || next.to == last.to;
    let together = [(last.from, next.from), (last.to, next.from), (last.to, next.to)];
    !is_in_the_way && !together.into_iter().any(|(first, second)| is_dead_pair(puzzle, first, second))
}

impl PushGraph {
    /// `None` if the level is too large for it.
    pub(super) fn new(puzzle: &Arc<Sokoban>, budget: &Budget) -> Result<Option<Self>, Halt> {
        if !Distances::fit(puzzle) || puzzle.live.count_ones() > MOST_PUSHES {
            return Ok(None);
        }
        let (board, distances) = (&puzzle.board, puzzle.push_distances(budget)?);
        let (directions, pushes): (Vec<_>, Vec<_>) = possible_pushes(puzzle, &distances).into_iter().unzip();
        if pushes.len() > MOST_PUSHES {
            return Ok(None);
        }
        let (count, mut numbers) = (pushes.len(), vec![[NO_PUSH; 4]; board.size()]);
        let memory = budget.reserve(count * count * size_of::<u16>())?;
        let mut walks = vec![0; count * count];
        // Each walk avoids two stones, so it is no shorter than the longer of those that avoid one.
        for (number, (push, direction)) in pushes.iter().zip(directions).enumerate() {
            budget.check()?;
            numbers[usize::from(push.from)][direction as usize] = number as u16;
            let onward = board.distances_around(&[push.from], push.to);
            let hither = board.distances_around(&[push.stand], push.from);
            for (other, &other_push) in pushes.iter().enumerate() {
                let steps = onward[usize::from(other_push.stand)];
                let to_other = &mut walks[number * count + other];
                *to_other = if can_follow(puzzle, *push, other_push) { steps.max(*to_other) } else { FAR };
                let from_other = &mut walks[other * count + number];
                *from_other = hither[usize::from(other_push.from)].max(*from_other);
            }
            effort::spend(prices::PUSH_GRAPH_ROW.of(count + board.cells.len()));
        }
        Ok(Some(Self { puzzle: puzzle.clone(), distances, pushes, numbers, walks, _memory: memory }))
    }

    /// `None` if no plan makes that push.
    #[inline]
    pub(crate) fn number(&self, from: Cell, direction: Direction) -> Option<usize> {
        Some(self.numbers[usize::from(from)][direction as usize]).filter(|&it| it != NO_PUSH).map(usize::from)
    }

    #[inline]
    pub(super) fn may_follow(&self, last: usize, next: usize) -> bool {
        self.walks[last * self.pushes.len() + next] != FAR
    }

    /// The pushes that can follow one, each with the steps to it.
    pub(super) fn walks_from(&self, push: usize) -> impl Iterator<Item = (usize, u16)> {
        let row = &self.walks[push * self.pushes.len()..][..self.pushes.len()];
        row.iter().copied().enumerate().filter(|&(_, steps)| steps != FAR)
    }

    /// The pushes that can come first in a position, each with the steps to it. Walking must cost something.
    pub(super) fn first_pushes(&self, position: &Position) -> impl Iterator<Item = (usize, Cost)> {
        let (puzzle, mut moves) = (&self.puzzle, Vec::new());
        puzzle.moves(position, Stride::Leaps, &mut moves);
        moves.into_iter().filter_map(move |(step, cost)| {
            let steps = (cost - puzzle.push_cost(position.stone_on(step.from))) / puzzle.walk_cost();
            Some((self.number(step.from, step.direction)?, steps))
        })
    }

    pub(super) fn stances(&self, position: &Position) -> impl Iterator<Item = usize> {
        position.cells().iter().map(|&cell| self.distances.row_of(&self.puzzle, cell, position.player))
    }
}
