//! A bound on walking: after each stone the player must come back for the next.
//!
//! Each [`Slope`] is one way to count those walks. Several are tried on the whole level, the best are kept, and the
//! highest of their estimates counts. `src/sokoban/analysis/walking_bound.rs` shows why each is admissible.

use std::cmp::Reverse;

use anystar::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin};
use anystar::sokoban::toolkit::{DistanceTable, Slope, WalkingMatching};
use anystar::sokoban::{Move, Position, Sokoban};

const SLOPES: Opt = Opt::new(
    "slopes",
    OptKind::Integer { default: 4, min: 1, max: 16 },
    "in how many ways the walks are counted; more give a higher estimate, and each costs a matching for every state",
);

/// So many more slopes are tried than kept. More find better ones, and delay the start.
const SPARE_TRIES: usize = 5;
/// With more goals than this a try takes too long, and only one is made.
const MOST_GOALS: usize = 64;

pub(super) struct Walking(Vec<WalkingMatching>);

impl Walking {
    /// Keeps the best `count` of the slopes that come after the first `skipped`.
    pub(super) fn new(context: &Context<'_, Sokoban>, skipped: usize, count: usize) -> Result<Self, Halt> {
        let (puzzle, pushes) = (context.puzzle(), DistanceTable::of_pushes(context)?);
        let is_small = DistanceTable::fits(&puzzle) && puzzle.goal_count() <= MOST_GOALS;
        let tries = if is_small { count + SPARE_TRIES } else { 1 };
        let mut ranked = Vec::new();
        for slope in Slope::all(&puzzle).skip(skipped).take(tries) {
            let mut matching = WalkingMatching::new(&pushes, &slope, context.budget())?;
            ranked.push((matching.whole_way(), matching));
        }
        ranked.sort_by_key(|&(estimate, _)| Reverse(estimate));
        Ok(Self(ranked.into_iter().take(count).map(|(_, matching)| matching).collect()))
    }

    #[inline]
    fn highest(&mut self, ask: impl Fn(&mut WalkingMatching) -> Option<Cost>) -> Option<Cost> {
        self.0.iter_mut().try_fold(0, |highest, matching| Some(ask(matching)?.max(highest)))
    }
}

impl Heuristic<Sokoban> for Walking {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.highest(|matching| matching.estimate(position))
    }

    fn prepare(&mut self, parent: &Position) {
        self.0.iter_mut().for_each(|matching| matching.prepare(parent));
    }

    fn estimate_after(&mut self, position: &Position, step: Move) -> Option<Cost> {
        self.highest(|matching| matching.estimate_after(position, step))
    }
}

pub(super) fn plugin() -> Plugin<Sokoban> {
    let summary = "the cheapest matching by pushes, plus the player's walks back to fetch further stones";
    Plugin::<Sokoban>::heuristic("walking", summary, Admissible::Always, |context| {
        Walking::new(context, 0, context.options().integer(&SLOPES) as usize)
    })
    .with_option(&SLOPES)
    .reversible()
}
