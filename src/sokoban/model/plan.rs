//! Between moves and the letters of a plan.

use super::{Board, Hop, MacroMove, Move, Position, Sokoban, WALL};
use crate::grid::Direction;
use crate::search::{Puzzle, effort};
use crate::sokoban::bitboard::{Cell, Terrain, with_width};
use crate::sokoban::prices;

/// Finds shortest walks. It resets only the cells that it has touched, so short walks stay cheap on a large board.
struct Walker {
    arrivals: Vec<Option<Direction>>,
    queue: Vec<Cell>,
}

impl Walker {
    /// Appends a shortest walk to `target`, or nothing if there is none: the replay then refuses the plan.
    fn walk(&mut self, board: &Board, position: &Position, target: Cell, plan: &mut String) {
        // From the target backwards, so that the letters come out in order.
        self.queue.push(target);
        let mut next = 0;
        while let Some(&cell) = self.queue.get(next).filter(|&&cell| cell != position.player) {
            next += 1;
            for (direction, beside) in Direction::ALL.into_iter().zip(board.around(cell)) {
                let arrival = &mut self.arrivals[usize::from(beside)];
                if beside != WALL && beside != target && arrival.is_none() && !position.has_stone(beside) {
                    *arrival = Some(direction.opposite());
                    self.queue.push(beside);
                }
            }
        }
        let mut cell = position.player;
        while let Some(direction) = self.arrivals[usize::from(cell)] {
            plan.push(direction.letter());
            cell = board.step(cell, direction);
        }
        effort::spend(prices::WALK.of(self.queue.len()));
        self.queue.drain(..).for_each(|cell| self.arrivals[usize::from(cell)] = None);
    }
}

/// The plan that makes these moves from the start, with a shortest walk before each.
pub(crate) fn write(puzzle: &Sokoban, moves: &[Move]) -> String {
    write_from(puzzle, puzzle.start(), moves)
}

/// The same from any position.
pub(super) fn write_from(puzzle: &Sokoban, mut position: Position, moves: &[Move]) -> String {
    let (board, mut plan) = (&puzzle.board, String::new());
    let mut walker = Walker { arrivals: vec![None; board.size()], queue: Vec::new() };
    let mut pending: Vec<Move> = moves.iter().rev().copied().collect();
    while let Some(step) = pending.pop() {
        if !step.is_single {
            pending.extend(with_width!(board, N => route::<N>(puzzle, &position, step)).into_iter().rev());
            continue;
        }
        walker.walk(board, &position, board.step(step.from, step.direction.opposite()), &mut plan);
        let letter = step.direction.letter();
        plan.push(if step.is_push() { letter.to_ascii_uppercase() } else { letter });
        puzzle.apply(&mut position, step);
    }
    plan
}

/// The pushes that a macro move stands for; none if it cannot be made, and the replay then refuses the plan.
fn route<const N: usize>(puzzle: &Sokoban, position: &Position, step: Move) -> Vec<Move> {
    let terrain = Terrain::<N>::new(puzzle);
    let hop =
        Hop { from: step.from, to: step.to, player: puzzle.board.step(step.to, step.direction.opposite()) };
    let here = MacroMove::standing(&terrain, position.stones(), position.player);
    here.route(&terrain, hop).map(|(pushes, _)| pushes).unwrap_or_default()
}

/// The pushes of a plan that has passed its replay.
pub(crate) fn pushes(puzzle: &Sokoban, plan: &str) -> Vec<Move> {
    pushes_from(puzzle, puzzle.start_position().player, plan)
}

/// The same for moves that begin elsewhere.
pub(crate) fn pushes_from(puzzle: &Sokoban, mut player: Cell, plan: &str) -> Vec<Move> {
    let mut pushes = Vec::new();
    for (letter, direction) in
        plan.chars().filter_map(|letter| Some((letter, Direction::from_letter(letter)?)))
    {
        player = puzzle.board.step(player, direction);
        if letter.is_ascii_uppercase() {
            pushes.push(Move::single(player, puzzle.board.step(player, direction), direction));
        }
    }
    pushes
}
