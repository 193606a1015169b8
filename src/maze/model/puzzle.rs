//! A maze as a puzzle: the player's cell, and the set of dots that are left.

use super::{Flood, Graph, Level};
use crate::grid::Point;
use crate::search::{Cost, PlanError, Puzzle, Stride, Tally};
use crate::word_set::WordSet;

/// With more dots than this, the states that end a plan take megabytes, and no search from them could meet another.
const MOST_GOAL_STATES: usize = 4096;

/// A maze, ready for a search.
///
/// With several dots, a leap goes straight to a dot. With one, every stride is a single step.
#[derive(Debug)]
pub struct Maze {
    level: Level,
    pub(in crate::maze) graph: Graph,
}

/// Where the player is, and which dots are left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Position {
    pub(crate) player: usize,
    pub(crate) dots: WordSet,
}

impl Position {
    /// The numbers of the dots that are left, lowest first. The dots are numbered in reading order.
    #[inline]
    pub fn dot_numbers(&self) -> impl Iterator<Item = usize> {
        self.dots.iter_ones()
    }
}

/// A shortest walk that meets no dot before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    to: usize,
}

impl Maze {
    pub(crate) fn unreachable_dots(&self) -> impl Iterator<Item = Point> {
        let mut reached = self.graph.dots.iter().map(|&cell| self.graph.points[cell]).peekable();
        self.level.dots().iter().copied().filter(move |dot| reached.next_if_eq(dot).is_none())
    }

    /// Prepares `level` for a search.
    pub fn new(level: Level) -> Self {
        Self { graph: Graph::new(&level), level }
    }

    /// The level that it was made from.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// How many dots the player can reach. They are numbered from 0.
    pub fn dot_count(&self) -> usize {
        self.graph.dots.len()
    }

    /// Where the player stands.
    pub fn player(&self, position: &Position) -> Point {
        self.graph.points[position.player]
    }

    /// The dots that are left.
    pub fn dots<'a>(&'a self, position: &'a Position) -> impl Iterator<Item = Point> + 'a {
        position.dots.iter_ones().map(|dot| self.graph.points[self.graph.dots[dot]])
    }

    /// The walks to every dot that has no other on a shortest way to it: going by that one loses nothing.
    fn leaps(&self, position: &Position, moves: &mut Vec<(Move, Cost)>) {
        let (mut flood, mut is_shaded) = (Flood::new(&self.graph), vec![false; self.graph.len()]);
        let (mut lit_until, mut unseen) = (0, position.dots.count_ones());
        flood.start(position.player);
        while let Some((cell, distance)) = flood.next().filter(|&(_, far)| far <= lit_until && unseen > 0) {
            let has_dot = self.graph.dot_on(cell).is_some_and(|dot| position.dots.contains(dot));
            let is_behind_dot = flood.before(cell).any(|before| is_shaded[before]);
            is_shaded[cell] = has_dot || is_behind_dot;
            unseen -= usize::from(has_dot);
            if !is_shaded[cell] {
                lit_until = distance + 1;
            } else if !is_behind_dot {
                moves.push((Move { to: cell }, distance.into()));
            }
        }
    }
}

impl Puzzle for Maze {
    const NAME: &'static str = "maze";
    type State = Position;
    type Move = Move;

    fn start(&self) -> Position {
        let mut dots = WordSet::new(self.graph.dots.len());
        (0..self.graph.dots.len()).for_each(|dot| dots.set(dot, true));
        Position { player: Graph::START, dots }
    }

    fn is_goal(&self, position: &Position) -> bool {
        position.dots.is_empty() && self.graph.dots.len() == self.level.dots().len()
    }

    fn flaw(&self) -> Option<String> {
        let Point { x, y } = self.unreachable_dots().next()?;
        Some(format!("the dot in row {}, column {} cannot be reached", y + 1, x + 1))
    }

    fn moves(&self, position: &Position, stride: Stride, moves: &mut Vec<(Move, Cost)>) {
        if stride != Stride::Steps && self.graph.dots.len() > 1 {
            self.leaps(position, moves);
        } else {
            moves.extend(self.graph.around(position.player).map(|to| (Move { to }, 1)));
        }
    }

    fn least_move_cost(&self, _stride: Stride) -> Cost {
        1
    }

    fn apply(&self, position: &mut Position, Move { to }: Move) {
        position.player = to;
        if let Some(dot) = self.graph.dot_on(to) {
            position.dots.set(dot, false);
        }
    }

    fn undo(&self, position: &mut Position, Move { to }: Move, parent: &Position) {
        position.player = parent.player;
        if let Some(dot) = self.graph.dot_on(to) {
            position.dots.set(dot, parent.dots.contains(dot));
        }
    }

    fn move_back(&self, position: &Position, Move { to }: Move) -> Option<Move> {
        let eats = self.graph.dot_on(to).is_some_and(|dot| position.dots.contains(dot));
        (!eats).then_some(Move { to: position.player })
    }

    fn moves_except(&self, position: &Position, stride: Stride, back: Move, moves: &mut Vec<(Move, Cost)>) {
        self.moves(position, stride, moves);
        moves.retain(|&(step, _)| step != back);
    }

    /// A plan ends on any dot, or where it starts if there is none.
    fn goal_states(&self) -> Option<Vec<Position>> {
        let ends = if self.graph.dots.is_empty() { &[Graph::START][..] } else { &self.graph.dots };
        let goal = |&player: &usize| Position { player, dots: WordSet::new(self.graph.dots.len()) };
        (ends.len() <= MOST_GOAL_STATES).then(|| ends.iter().map(goal).collect())
    }

    /// The dot under the player may have been eaten by the last step, or earlier.
    fn predecessors(&self, position: &Position, found: &mut dyn FnMut(&Position, Cost)) {
        let has_dot = |cell| self.graph.dot_on(cell).is_some_and(|dot| position.dots.contains(dot));
        for player in self.graph.around(position.player).filter(|&cell| !has_dot(cell)) {
            let mut before = Position { player, dots: position.dots.clone() };
            found(&before, 1);
            if let Some(dot) = self.graph.dot_on(position.player) {
                before.dots.set(dot, true);
                found(&before, 1);
            }
        }
    }

    fn packed_bits(&self) -> usize {
        self.graph.dots.len() + self.graph.len().ilog2() as usize + 1
    }

    /// The dots come first. The player's bits follow at once, and may run on into the next word.
    fn pack(&self, position: &Position, _stride: Stride, words: &mut [u64]) {
        let (dots, count) = (position.dots.words(), self.graph.dots.len());
        words[..dots.len()].copy_from_slice(dots);
        let player = (position.player as u128) << (count % 64);
        for (word, half) in words[count / 64..].iter_mut().zip([player as u64, (player >> 64) as u64]) {
            *word |= half;
        }
    }

    fn unpack(&self, words: &[u64], position: &mut Position) {
        let (dots, count) = (position.dots.words_mut(), self.graph.dots.len());
        let length = dots.len();
        dots.copy_from_slice(&words[..length]);
        if let Some(shared) = dots.get_mut(count / 64) {
            *shared &= (1 << (count % 64)) - 1;
        }
        let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
        position.player = ((word(count / 64 + 1) << 64 | word(count / 64)) >> (count % 64)) as usize;
    }

    fn write_plan(&self, moves: &[Move]) -> String {
        self.graph.walk(moves.iter().map(|step| step.to))
    }

    fn write_move(&self, position: &Position, step: Move) -> String {
        self.graph.walk_from(position.player, [step.to])
    }

    fn replay(&self, plan: &str) -> Result<Tally, PlanError> {
        self.level.replay(plan)
    }
}
