//! A bound on walking: after each stone the player must come back for the next.
//!
//! [`WalkingBound`] has the argument. Of its landscapes, those that give most at the start are kept.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle};
use crate::sokoban::analysis::{Assignment, Distances, WalkingBound};
use crate::sokoban::{Move, Position, Sokoban};

const SLOPES: Opt = Opt::new(
    "slopes",
    OptKind::Integer { default: 4, min: 1, max: 16 },
    "how many landscapes are kept; each costs a matching for every state",
);

pub(super) struct Walking {
    puzzle: Arc<Sokoban>,
    slopes: Vec<(Assignment, WalkingBound)>,
}

impl Walking {
    /// The best `count` of the landscapes after the first `skipped`.
    pub(super) fn new(context: &Context<'_, Sokoban>, skipped: usize, count: usize) -> Result<Self, Halt> {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        let tried = if Distances::fit(&puzzle) && puzzle.goals.len() <= 64 { count + 5 } else { 1 };
        let (start, mut ranked) = (puzzle.start_position(), Vec::new());
        for heights in WalkingBound::landscapes(&puzzle).skip(skipped).take(tried) {
            let slope = WalkingBound::to_goals(&puzzle, &heights, budget)?;
            let mut charged = Assignment::new(puzzle.clone(), puzzle.push_distances(budget)?)
                .with_moves(slope.charges.clone());
            ranked.push((
                charged.estimate(start).map(|charges| moves(charges, &slope, start)),
                charged,
                slope,
            ));
        }
        ranked.sort_by_key(|&(estimate, ..)| Reverse(estimate));
        let slopes = ranked.into_iter().take(count).map(|(_, charged, slope)| (charged, slope)).collect();
        Ok(Self { puzzle, slopes })
    }

    #[inline]
    fn highest(
        &mut self,
        position: &Position,
        ask: impl Fn(&mut Assignment) -> Option<Cost>,
    ) -> Option<Cost> {
        // A slope counts on a last push.
        if self.puzzle.is_goal(position) {
            return Some(0);
        }
        self.slopes
            .iter_mut()
            .try_fold(0, |highest, (charged, slope)| Some(moves(ask(charged)?, slope, position).max(highest)))
    }
}

fn moves(charges: Cost, slope: &WalkingBound, position: &Position) -> Cost {
    charges.saturating_add_signed(-i64::from(slope.climb(position.player)))
}

impl Heuristic<Sokoban> for Walking {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.highest(position, |charged| charged.estimate(position))
    }

    fn prepare(&mut self, parent: &Position) {
        self.slopes.iter_mut().for_each(|(charged, _)| charged.prepare(parent));
    }

    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        self.highest(position, |charged| charged.estimate_after(position, step))
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the matching on pushes, plus the walks back for further stones, measured in several ways";
    Plugin::<Sokoban>::heuristic("walking", summary, Admissible::Always, |context| {
        Walking::new(context, 0, context.options().integer(&SLOPES) as usize)
    })
    .with_option(&SLOPES)
}
