//! Held and Karp's bound: a spanning tree of the dots, with penalties that make it more like a walk. Never below `mst`.
//!
//! Any penalties give a bound, and better ones take time to find. So those for the start are found with care. A state that
//! is about to be expanded adapts them for a few rounds, and its successors use the result as it is.

use anystar::maze::toolkit::{Distances, PenaltySearch};
use anystar::maze::{Maze, Move, Position};
use anystar::search::{Admissible, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle};

const ROUNDS: Opt = Opt::new(
    "rounds",
    OptKind::Integer { default: 20, min: 1, max: 100_000 },
    "how often the penalties are adjusted for each expanded state; the start gets ten times as many rounds",
);

/// The start gets this many times the rounds, because every other state begins with its penalties.
const START_FACTOR: usize = 10;
/// A round looks at every pair of dots. With more pairs than this the rounds are cut in proportion, to keep their time down.
const PAIRS_A_ROUND: usize = 50_000;

struct HeldKarp {
    mst: Box<dyn Heuristic<Maze>>,
    search: PenaltySearch,
    rounds: usize,
    /// The penalties for the start, by dot.
    of_start: Vec<i64>,
    /// The penalties for the last state.
    adapted: Vec<i64>,
}

impl HeldKarp {
    fn new(context: &Context<'_, Maze>) -> Result<Self, Halt> {
        let (maze, budget, mut mst) = (context.puzzle(), context.budget(), context.heuristic(&"mst".into())?);
        let (start, rounds) = (maze.start(), context.options().integer(&ROUNDS) as usize);
        // The usual distance between neighbouring dots sets the size of the first steps.
        let spacing = (mst.estimate(&start).unwrap_or(0) as f64 / maze.dot_count().max(1) as f64).max(1.0);
        let mut bound = Self {
            mst,
            search: PenaltySearch::new(Distances::of_walks(&maze, budget)?, spacing / 2.0, budget),
            rounds,
            of_start: vec![0; maze.dot_count()],
            adapted: vec![0; maze.dot_count()],
        };
        bound.adapt(&start, START_FACTOR * rounds);
        bound.of_start.clone_from(&bound.adapted);
        Ok(bound)
    }

    /// Adapts the penalties to a position, and returns their bound.
    fn adapt(&mut self, position: &Position, rounds: usize) -> Cost {
        let pairs = position.dot_numbers().count().pow(2).max(1);
        self.search.improve(position, &mut self.adapted, rounds.min((rounds * PAIRS_A_ROUND).div_ceil(pairs)))
    }
}

impl Heuristic<Maze> for HeldKarp {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.refine(position).max(self.mst.estimate(position))
    }

    fn estimate_after(&mut self, position: &Position, _step: Move) -> Option<Cost> {
        Some(self.search.improve(position, &mut self.adapted, 1)).max(self.mst.estimate(position))
    }

    fn refine(&mut self, position: &Position) -> Option<Cost> {
        self.adapted.clone_from(&self.of_start);
        Some(self.adapt(position, self.rounds))
    }
}

pub(super) fn plugin() -> Plugin<Maze> {
    let summary = "Held and Karp's 1-tree bound: a spanning tree of the dots, raised by penalties on dots with too many links";
    Plugin::heuristic("held-karp", summary, Admissible::Always, HeldKarp::new)
        .with_option(&ROUNDS)
        .by_default()
}
