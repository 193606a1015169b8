//! A bound on walking: after each stone the player must come back for the next.
//!
//! [`WalkingBound`] has the argument. Of its potentials, those that give most at the start are kept.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::search::{Admissible, Aim, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle};
use crate::sokoban::analysis::{Assignment, Distances, WalkingBound};
use crate::sokoban::{Move, Position, Sokoban};

const SLOPES: Opt = Opt::new(
    "slopes",
    OptKind::Integer { default: 4, min: 1, max: 16 },
    "how many ways to count the walks are kept; each costs a matching for every state",
);

/// So many more potentials are tried than kept. More find better ones, and delay the start.
const SPARE_TRIES: usize = 5;
/// With more goals, only one is tried.
const MOST_GOALS: usize = 64;

pub(super) struct Walking {
    puzzle: Arc<Sokoban>,
    aim: Aim,
    bounds: Vec<(Assignment, WalkingBound)>,
}

impl Walking {
    /// The best `count` of the potentials after the first `skipped`.
    pub(super) fn new(context: &Context<'_, Sokoban>, skipped: usize, count: usize) -> Result<Self, Halt> {
        let (puzzle, budget) = (context.puzzle(), context.budget());
        let tried =
            if Distances::fit(&puzzle) && puzzle.goals.len() <= MOST_GOALS { count + SPARE_TRIES } else { 1 };
        let (aim, mut ranked) = (context.aim(), Vec::new());
        let (pushes, far_end) = (puzzle.push_distances_to(aim, budget)?, far_end(&puzzle, aim));
        for potential in WalkingBound::potentials(&puzzle).skip(skipped).take(tried) {
            let bound = match aim {
                Aim::Goal => WalkingBound::to_goals(&puzzle, &potential, budget)?,
                Aim::Start => {
                    WalkingBound::to_start(&puzzle, &[puzzle.start_position().player], &potential, budget)?
                }
            };
            let mut charged =
                Assignment::aiming(aim, puzzle.clone(), pushes.clone()).with_moves(bound.charges.clone());
            ranked.push((
                charged.estimate(&far_end).map(|charges| moves(charges, &bound, &far_end)),
                charged,
                bound,
            ));
        }
        ranked.sort_by_key(|&(estimate, ..)| Reverse(estimate));
        let bounds = ranked.into_iter().take(count).map(|(_, charged, bound)| (charged, bound)).collect();
        Ok(Self { puzzle, aim, bounds })
    }

    #[inline]
    fn highest(
        &mut self,
        position: &Position,
        ask: impl Fn(&mut Assignment) -> Option<Cost>,
    ) -> Option<Cost> {
        // A bound counts on a last push.
        if self.aim == Aim::Goal && self.puzzle.is_goal(position) {
            return Some(0);
        }
        self.bounds
            .iter_mut()
            .try_fold(0, |highest, (charged, bound)| Some(moves(ask(charged)?, bound, position).max(highest)))
    }
}

/// A position at the other end from the aim, to try the potentials on. It need not be a legal one.
fn far_end(puzzle: &Sokoban, aim: Aim) -> Position {
    let mut position = puzzle.start();
    if aim == Aim::Start && puzzle.goals.len() >= position.cells().len() {
        position.arrange(
            puzzle.goals.iter().copied().take(puzzle.traits.len()),
            puzzle.goals.first().map_or(position.player, |&goal| goal),
        );
    }
    position
}

fn moves(charges: Cost, bound: &WalkingBound, position: &Position) -> Cost {
    charges.saturating_add_signed(-bound.rise(position.player))
}

impl Heuristic<Sokoban> for Walking {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.highest(position, |charged| charged.estimate(position))
    }

    fn prepare(&mut self, parent: &Position) {
        self.bounds.iter_mut().for_each(|(charged, _)| charged.prepare(parent));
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
    .reversible()
}
