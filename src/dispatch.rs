//! From a [`Level`] of any built-in puzzle to that puzzle's own type.

use std::time::Instant;

use crate::formats::Level;
use crate::maze::Maze;
use crate::rush_hour::RushHour;
use crate::search::{Objective, Puzzle};
use crate::sokoban::Sokoban;
use crate::{Event, Outcome, Solver};

/// A function that is generic over the puzzle, which a closure cannot be.
pub(crate) trait Task {
    type Output;

    fn run<P: Puzzle>(self, puzzle: P) -> Self::Output;
}

/// The objectives that a configuration may choose for the named puzzle.
pub(crate) fn objectives(puzzle: &str) -> &'static [Objective] {
    match puzzle {
        "sokoban" => &[
            Objective::Cost,
            Objective::Moves,
            Objective::Pushes,
            Objective::MovesPushes,
            Objective::PushesMoves,
        ],
        "maze" => &[Objective::Cost, Objective::Moves],
        "rush-hour" => &[Objective::Cost, Objective::Moves, Objective::Steps],
        _ => Objective::ALL,
    }
}

impl Level {
    /// The name of its puzzle in the registry.
    pub fn puzzle_name(&self) -> &'static str {
        match self {
            Self::Sokoban(_) => Sokoban::NAME,
            Self::Maze(_) => Maze::NAME,
            Self::RushHour(_) => RushHour::NAME,
        }
    }

    /// Runs `task` on this level's puzzle.
    pub(crate) fn dispatch<T: Task>(&self, objective: Objective, task: T) -> T::Output {
        match self {
            Self::Sokoban(level) => task.run(Sokoban::new(level.clone(), objective)),
            Self::Maze(level) => task.run(Maze::new(level.clone())),
            Self::RushHour(level) => task.run(RushHour::new(level.clone(), objective)),
        }
    }
}

impl Solver {
    /// [`solve`](Self::solve) for a level of any built-in puzzle.
    pub fn solve_level(
        &mut self,
        level: &Level,
        objective: Objective,
        on_event: impl FnMut(Event<'_>),
    ) -> Outcome {
        struct Solve<'a, F>(&'a mut Solver, Instant, F);

        impl<F: FnMut(Event<'_>)> Task for Solve<'_, F> {
            type Output = Outcome;

            fn run<P: Puzzle>(self, puzzle: P) -> Outcome {
                self.0.solve_since(self.1, puzzle, self.2)
            }
        }
        let began = self.begin();
        level.dispatch(objective, Solve(self, began, on_event))
    }
}
