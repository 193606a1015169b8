//! The matching with a bound on walking: after each stone the player must come back for the next.
//!
//! [`Slope`] has the argument. Of its landscapes, the one that is best at the start is used, beside the flat one.

use crate::search::{Admissible, Context, Cost, Halt, Heuristic, Plugin};
use crate::sokoban::analysis::{Distances, Slope};
use crate::sokoban::{Assignment, Move, Position, Sokoban};

/// How many landscapes are tried.
const CANDIDATES: usize = 6;

struct Walking {
    flat: Assignment,
    sloped: Option<(Assignment, Slope)>,
}

impl Walking {
    fn new(context: &Context<'_, Sokoban>) -> Result<Self, Halt> {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        let pushes = puzzle.push_distances(budget)?;
        let assignment = || Assignment::new(puzzle.clone(), pushes.clone());
        let mut best = Self { flat: assignment(), sloped: None };
        let mut highest = None;
        for heights in Slope::landscapes(&puzzle).skip(1).take(if Distances::fit(&puzzle) { CANDIDATES } else { 1 }) {
            let slope = Slope::to_goals(&puzzle, &heights, budget)?;
            let mut charged = assignment().with_moves(slope.charges.clone());
            let start = puzzle.start_position();
            let estimate = charged.estimate(start).map(|charges| moves(charges, &slope, start));
            if estimate > highest {
                (highest, best.sloped) = (estimate, Some((charged, slope)));
            }
        }
        Ok(best)
    }

    fn higher(&mut self, position: &Position, ask: impl Fn(&mut Assignment) -> Option<Cost>) -> Option<Cost> {
        let flat = ask(&mut self.flat)?;
        // A level that starts solved has no last push, which the slope counts on.
        let Some((charged, slope)) = self.sloped.as_mut().filter(|_| flat > 0) else { return Some(flat) };
        Some(flat.max(moves(ask(charged)?, slope, position)))
    }
}

fn moves(charges: Cost, slope: &Slope, position: &Position) -> Cost {
    charges.saturating_add_signed(-i64::from(slope.climb(position.player)))
}

impl Heuristic<Sokoban> for Walking {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.higher(position, |assignment| assignment.estimate(position))
    }

    fn prepare(&mut self, parent: &Position) {
        self.flat.prepare(parent);
        self.sloped.iter_mut().for_each(|(charged, _)| charged.prepare(parent));
    }

    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        self.higher(position, |assignment| assignment.estimate_after(position, step))
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the matching on pushes, plus the walks back from the goals for further stones";
    Plugin::<Sokoban>::heuristic("walking", summary, Admissible::Always, Walking::new)
}
