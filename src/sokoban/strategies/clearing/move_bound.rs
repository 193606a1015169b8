//! Where walking costs: from the pushes that are proved to a bound on the whole cost.

use std::sync::Arc;

use crate::search::effort::{Effort, Stopwatch};
use crate::search::{Cost, Halt, Heuristic, PartCounter, Puzzle, Run, Stride};
use crate::sokoban::analysis::{Assignment, Programme, SequencingBound};
use crate::sokoban::model::Sokoban;

pub(super) struct MoveBound {
    puzzle: Arc<Sokoban>,
    /// `None` where walking is free, or on a level that is too large.
    programme: Option<Programme>,
    /// The prices that gave the most when they were found.
    best: Option<SequencingBound>,
    /// The least that the pushes cost beyond those of the lightest stone.
    surplus: Cost,
    pub(super) spent: Effort,
    count: PartCounter,
}

impl MoveBound {
    pub(super) fn new(run: &Run) -> Result<Self, Halt> {
        let puzzle = run.puzzle::<Sokoban>();
        let matching = Assignment::new(puzzle.clone(), puzzle.push_distances(&run.budget)?);
        let mut surplus = matching.with_discount(puzzle.least_move_cost(Stride::Leaps));
        Ok(Self {
            programme: Programme::new(&puzzle, &run.budget)?,
            best: None,
            surplus: surplus.estimate(puzzle.start_position()).unwrap_or(0),
            spent: 0,
            count: run.counters.heuristic("sequencing"),
            puzzle,
        })
    }

    /// Whether it could do better for plans of at least so many pushes.
    pub(super) fn has_work(&self, pushes: Cost) -> bool {
        self.programme.as_ref().is_some_and(|programme| !programme.is_solved_for(pushes))
    }

    pub(super) fn work(&mut self, pushes: Cost) -> Result<(), Halt> {
        let stopwatch = Stopwatch::start();
        match self.programme.as_mut().map(|programme| programme.round(pushes)) {
            Some(Ok(Some(bound)))
                if self.moves(Some(&bound), pushes) >= self.moves(self.best.as_ref(), pushes) =>
            {
                self.best = Some(bound);
            }
            // The pushes can still be bounded.
            Some(Err(Halt::Memory)) => self.programme = None,
            Some(Err(halt)) => return Err(halt),
            _ => {}
        }
        self.count.add(1, 0);
        self.spent += stopwatch.elapsed();
        Ok(())
    }

    fn moves(&self, bound: Option<&SequencingBound>, pushes: Cost) -> Cost {
        bound.and_then(|bound| bound.moves(self.puzzle.start_position(), pushes)).unwrap_or(pushes)
    }

    /// The least cost of a plan of at least so many pushes.
    pub(super) fn cost(&self, pushes: Cost) -> Cost {
        let (step, lightest) = (self.puzzle.walk_cost(), self.puzzle.least_move_cost(Stride::Leaps));
        self.moves(self.best.as_ref(), pushes) * step + pushes * lightest.saturating_sub(step) + self.surplus
    }
}
