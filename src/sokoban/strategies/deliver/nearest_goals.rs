//! The goals that a lone stone can be pushed to, nearest first, by a breadth-first search that stops early.

use std::ops::ControlFlow;

use super::geometry::Geometry;
use super::marks::Marks;
use crate::grid::Direction;
use crate::search::effort;
use crate::sokoban::bitboard::Cell;
use crate::sokoban::model::WALL;
use crate::sokoban::prices;

#[derive(Clone, Copy)]
pub(super) struct GoalDistance {
    pub(super) goal: usize,
    pub(super) pushes: u32,
}

pub(super) struct NearestGoals {
    stances: Marks,
    goals: Marks,
    /// A cell, a stance there, and the pushes to it.
    queue: Vec<(Cell, u32, u32)>,
}

impl NearestGoals {
    pub(super) fn new(geometry: &Geometry) -> Self {
        let goals = Marks::new(geometry.puzzle.goals.len());
        Self { stances: Marks::new(geometry.sides.count()), goals, queue: Vec::new() }
    }

    /// Shows `visit` the goals that `stone` may end on, from its start, until that breaks or `most_stances` are seen.
    /// The result is whether it has shown them all.
    pub(super) fn search(
        &mut self,
        geometry: &Geometry,
        stone: usize,
        most_stances: usize,
        mut visit: impl FnMut(GoalDistance) -> ControlFlow<()>,
    ) -> bool {
        let (puzzle, sides) = (&geometry.puzzle, &geometry.sides);
        let (start, allows) = (puzzle.start_position(), &puzzle.colour(stone).allows);
        let from = start.cells()[stone];
        self.stances.clear();
        self.goals.clear();
        self.queue.clear();
        self.queue.push((from, sides.stance(&puzzle.board, from, start.player) as u32, 0));
        let (mut unseen, mut next) = (allows.count_ones(), 0);
        let is_complete = loop {
            let Some(&(cell, stance, pushes)) = self.queue.get(next).filter(|_| unseen > 0) else {
                break true;
            };
            next += 1;
            if let Some(goal) = puzzle.goal_on(cell).filter(|&goal| allows[goal] && self.goals.insert(goal)) {
                unseen -= 1;
                if visit(GoalDistance { goal, pushes }).is_break() {
                    break unseen == 0;
                }
            }
            if next > most_stances {
                break false;
            }
            for direction in Direction::ALL {
                let (ahead, back) = (geometry.step(cell, direction), direction.opposite());
                let is_open = ahead != WALL && geometry.step(cell, back) != WALL;
                if is_open && sides.stance_beside(cell, back) == stance as usize {
                    let stance = sides.stance_beside(ahead, back);
                    if self.stances.insert(stance) {
                        self.queue.push((ahead, stance as u32, pushes + 1));
                    }
                }
            }
        };
        effort::spend(prices::NEAREST_GOALS.of(next));
        is_complete
    }
}
