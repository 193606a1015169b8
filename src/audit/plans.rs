//! From the text of a plan, which has passed its replay, back to a puzzle's moves.

use crate::grid::{Direction, Point};
use crate::maze::Maze;
use crate::rush_hour::{RushHour, split_move};
use crate::search::{Objective, Puzzle, Stride};
use crate::sokoban::{self, Sokoban};

pub(crate) trait Readable: Puzzle {
    /// The strides that any plan can be read in. A sample is taken in the first.
    const STRIDES: &[Stride] = &[Stride::Steps];

    fn read_plan(&self, plan: &str, stride: Stride) -> Vec<Self::Move>;
}

/// The moves that take one thing after another, the player or a car, so many squares in a direction.
fn follow<P: Puzzle>(
    puzzle: &P,
    trips: impl Iterator<Item = (usize, Direction, usize)>,
    place: impl Fn(&P::State, usize) -> Option<Point>,
) -> Vec<P::Move> {
    let (mut state, mut moves) = (puzzle.start(), Vec::new());
    let travel = |(thing, direction, squares)| {
        let target = (0..squares).try_fold(place(&state, thing)?, |point, _| point.step(direction));
        let parent = state.clone();
        moves.clear();
        puzzle.moves(&parent, Stride::Steps, &mut moves);
        moves.iter().map(|&(step, _)| step).find(|&step| {
            state.clone_from(&parent);
            puzzle.apply(&mut state, step);
            place(&state, thing) == target
        })
    };
    trips.map_while(travel).collect()
}

fn steps(plan: &str) -> impl Iterator<Item = (usize, Direction, usize)> {
    plan.chars().filter_map(Direction::from_letter).map(|direction| (0, direction, 1))
}

impl Readable for Sokoban {
    const STRIDES: &[Stride] = &[Stride::Leaps, Stride::Steps];

    fn read_plan(&self, plan: &str, stride: Stride) -> Vec<Self::Move> {
        match stride {
            Stride::Leaps | Stride::Macros => sokoban::model::plan::pushes(self, plan),
            Stride::Steps => follow(self, steps(plan), |position, _| Some(self.player(position))),
        }
    }
}

impl Readable for Maze {
    fn read_plan(&self, plan: &str, _: Stride) -> Vec<Self::Move> {
        follow(self, steps(plan), |position, _| Some(self.player(position)))
    }
}

impl Readable for RushHour {
    fn read_plan(&self, plan: &str, _: Stride) -> Vec<Self::Move> {
        let slides =
            plan.split_whitespace().filter_map(split_move).flat_map(|(label, direction, squares)| {
                let car = self.level().cars().iter().take_while(|car| car.label != label).count();
                let length = if self.objective() == Objective::Steps { 1 } else { squares };
                std::iter::repeat_n((car, direction, length), squares / length)
            });
        follow(self, slides, |position, car| self.cars(position).nth(car))
    }
}
