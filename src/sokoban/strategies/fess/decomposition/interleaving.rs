//! Joins the plans of components into one. Each keeps the order of its own pushes.
//!
//! No stone of one component can stand on a cell of another. So a push can only fail because the player cannot get to it,
//! and a depth-first search over how far each plan has got finds an order in which it always can, if there is one.

use std::collections::{HashSet, VecDeque};

use crate::search::effort::{self, Slice};
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt, Reservation};
use crate::sokoban::bitboard::Cell;
use crate::sokoban::feature_space::scatter;
use crate::sokoban::model::{Board, Move, WALL};
use crate::sokoban::prices;

/// It gives up after so many steps for each push. More untangles more, and puts off merging components that must be.
const STEPS_A_PUSH: usize = 20;
const BYTES_A_STEP: usize = 32;

/// The plan of one component, and where its stones start.
pub(super) struct Strand {
    pub(super) stones: Vec<Cell>,
    pub(super) pushes: Vec<Move>,
}

pub(super) enum Interleaved {
    NotYet,
    Joined(Vec<Move>),
    /// Where it got furthest, these strands stood in each other's way. It is one alone if its own plan is impossible.
    Blocked(Vec<usize>),
}

pub(super) struct Interleaving {
    strands: Vec<Strand>,
    start: Cell,
    /// By cell: the strand of the stone on it.
    owners: Vec<Option<usize>>,
    /// By strand: the pushes that have been made.
    progress: Vec<usize>,
    /// The pushes so far, each with its strand.
    made: Vec<(usize, Move)>,
    /// The hashes of the progress and the last strand, for every position that it has come to.
    seen: HashSet<u64, Seeded>,
    steps_left: usize,
    /// The most pushes that it has made before it had to take one back, and who was in the way then.
    furthest: Option<(usize, Vec<usize>)>,
    _memory: Reservation,
}

impl Interleaving {
    pub(super) fn new(
        board: &Board,
        start: Cell,
        strands: Vec<Strand>,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let mut owners = vec![None; board.size()];
        for (index, strand) in strands.iter().enumerate() {
            strand.stones.iter().for_each(|&cell| owners[usize::from(cell)] = Some(index));
        }
        let steps_left = STEPS_A_PUSH * (1 + strands.iter().map(|strand| strand.pushes.len()).sum::<usize>());
        Ok(Self {
            progress: vec![0; strands.len()],
            strands,
            start,
            owners,
            made: Vec::new(),
            seen: HashSet::default(),
            steps_left,
            furthest: None,
            _memory: budget.reserve(steps_left * BYTES_A_STEP)?,
        })
    }

    pub(super) fn advance(
        &mut self,
        board: &Board,
        slice: Slice,
        budget: &Budget,
    ) -> Result<Interleaved, Halt> {
        while slice.remains() {
            budget.check()?;
            effort::spend(prices::INTERLEAVING_STEP.of(board.cells.len()));
            let Some(waiting) = (0..self.strands.len()).find(|&strand| self.next_push(strand).is_some())
            else {
                return Ok(Interleaved::Joined(self.made.iter().map(|&(_, push)| push).collect()));
            };
            let walks = self.walks(board, |_| false);
            // Staying with the last strand saves walking.
            let last = self.made.last().map(|&(strand, _)| strand);
            let is_ready = |&strand: &usize| {
                self.stand(board, strand).is_some_and(|cell| walks[usize::from(cell)].is_some())
                    && !self.seen.contains(&self.hash_after(strand))
            };
            let next = last.into_iter().chain(0..self.strands.len()).find(is_ready);
            if let Some(strand) = next.filter(|_| self.steps_left > 0) {
                self.push(strand);
                continue;
            }
            if self.furthest.as_ref().is_none_or(|&(count, _)| count < self.made.len()) {
                self.furthest = Some((self.made.len(), self.blockers(board, waiting)));
            }
            if self.steps_left == 0 || !self.take_back() {
                return Ok(Interleaved::Blocked(
                    self.furthest.take().map(|(_, strands)| strands).unwrap_or_default(),
                ));
            }
        }
        Ok(Interleaved::NotYet)
    }

    fn next_push(&self, strand: usize) -> Option<Move> {
        self.strands[strand].pushes.get(self.progress[strand]).copied()
    }

    /// Where the player must stand for the next push of a strand.
    fn stand(&self, board: &Board, strand: usize) -> Option<Cell> {
        self.next_push(strand).map(|push| board.step(push.from, push.direction.opposite()))
    }

    fn hash_after(&self, strand: usize) -> u64 {
        self.progress.iter().fold(strand as u64, |hash, &count| scatter(scatter(hash) ^ count as u64))
    }

    fn push(&mut self, strand: usize) {
        let push = self.strands[strand].pushes[self.progress[strand]];
        self.seen.insert(self.hash_after(strand));
        self.owners.swap(usize::from(push.from), usize::from(push.to));
        self.progress[strand] += 1;
        self.made.push((strand, push));
        self.steps_left -= 1;
    }

    /// `false` if no push has been made.
    fn take_back(&mut self) -> bool {
        let Some((strand, push)) = self.made.pop() else { return false };
        self.owners.swap(usize::from(push.from), usize::from(push.to));
        self.progress[strand] -= 1;
        true
    }

    /// By cell: the one before it on a walk of the player, which goes through the fewest stones. It goes only through those
    /// of the strands that are `passable`.
    fn walks(&self, board: &Board, is_passable: impl Fn(usize) -> bool) -> Vec<Option<Cell>> {
        let player = self.made.last().map_or(self.start, |(_, push)| push.from);
        let (mut before, mut waiting) = (vec![None; board.size()], VecDeque::from([player]));
        before[usize::from(player)] = Some(WALL);
        while let Some(cell) = waiting.pop_front() {
            for next in board.around(cell) {
                let owner = self.owners[usize::from(next)];
                if next != WALL && before[usize::from(next)].is_none() && owner.is_none_or(&is_passable) {
                    before[usize::from(next)] = Some(cell);
                    if owner.is_some() { waiting.push_back(next) } else { waiting.push_front(next) }
                }
            }
        }
        before
    }

    /// A strand that is `waiting`, and those whose stones keep the player from its next push.
    fn blockers(&self, board: &Board, waiting: usize) -> Vec<usize> {
        let before = self.walks(board, |strand| strand != waiting);
        let walk = std::iter::successors(self.stand(board, waiting), |&cell| before[usize::from(cell)]);
        let mut strands =
            walk.filter_map(|cell| self.owners[usize::from(cell)]).chain([waiting]).collect::<Vec<_>>();
        strands.sort_unstable();
        strands.dedup();
        strands
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::Level;
    use crate::grid::Direction::{self, Left, Right};
    use crate::search::Objective;
    use crate::sokoban::model::Sokoban;

    /// Each stone, in reading order, is a strand with one push. Gives the order of the pushes, or who is in the way.
    fn interleave(rows: &str, directions: [Direction; 2]) -> Result<Vec<Direction>, Vec<usize>> {
        let Ok(Level::Sokoban(level)) = rows.replace('/', "\n").parse() else { panic!("{rows}") };
        let (puzzle, budget) = (Sokoban::new(level, Objective::Pushes), Budget::new(1 << 20, None));
        let (board, start) = (&puzzle.board, puzzle.start_position());
        let strand = |(&cell, direction)| Strand {
            stones: vec![cell],
            pushes: vec![Move::single(cell, board.step(cell, direction), direction)],
        };
        let strands = start.cells().iter().zip(directions).map(strand).collect();
        let mut interleaving = Interleaving::new(board, start.player, strands, &budget).unwrap();
        match interleaving.advance(board, Slice::new(effort::Effort::MAX), &budget).unwrap() {
            Interleaved::Joined(pushes) => Ok(pushes.iter().map(|push| push.direction).collect()),
            Interleaved::Blocked(strands) => Err(strands),
            Interleaved::NotYet => unreachable!("the slice never ends"),
        }
    }

    #[test]
    fn a_push_that_shuts_the_way_to_another_comes_last() {
        let level = "#######/# @ ###/# $.###/### ###/#.$ ###/#######";
        assert_eq!(interleave(level, [Right, Left]), Ok(vec![Left, Right]));
    }

    #[test]
    fn a_stone_that_is_in_the_way_before_and_after_its_push_is_named() {
        assert_eq!(interleave("########/#@$. $.#/########", [Right, Right]), Err(vec![0, 1]));
    }
}
