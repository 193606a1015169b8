//! Held and Karp's bound: a spanning tree under penalties that push it towards a walk. Never below `mst`.
//!
//! Any penalties give a bound, so few are searched for. Those of the start are found with care. A state
//! that is about to be expanded adapts them for some rounds, and its successors take them as they are.

use crate::maze::model::Distances;
use crate::maze::model::penalties::{Ascent, SCALE, spanning_tree};
use crate::maze::{Maze, Position};
use crate::search::{Admissible, Budget, Context, Cost, Halt, Heuristic, Opt, OptKind, Plugin, Puzzle};

const ROUNDS: Opt = Opt::new(
    "rounds",
    OptKind::Integer { default: 20, min: 1, max: 100_000 },
    "how often the penalties are adjusted for a state; ten times that for the start",
);

/// With many dots the rounds are cut short, to look at no more pairs of dots than this for each.
const PAIRS_A_ROUND: usize = 50_000;

struct HeldKarp {
    mst: Box<dyn Heuristic<Maze>>,
    walks: Distances,
    budget: Budget,
    rounds: usize,
    /// The usual distance between neighbouring dots, which sets the size of the first steps.
    spacing: f64,
    /// The penalties by dot, for the start and for the state that was adapted to last.
    of_start: Vec<i64>,
    adapted: Vec<i64>,
    ascent: Ascent,
    dots: Vec<usize>,
}

impl HeldKarp {
    fn new(context: &Context<'_, Maze>) -> Result<Self, Halt> {
        let (maze, mut mst) = (context.puzzle(), context.heuristic(&"mst".into())?);
        let (start, rounds) = (maze.start(), context.options().integer(&ROUNDS) as usize);
        let mut bound = Self {
            spacing: (mst.estimate(&start).unwrap_or(0) as f64 / start.dots.len().max(1) as f64).max(1.0),
            mst,
            walks: Distances::of_walks(&maze, context.budget())?,
            budget: context.budget().clone(),
            rounds,
            of_start: vec![0; start.dots.len()],
            adapted: vec![0; start.dots.len()],
            ascent: Ascent::default(),
            dots: Vec::new(),
        };
        bound.ascend(&start, 10 * rounds);
        bound.of_start.clone_from(&bound.adapted);
        Ok(bound)
    }

    /// The bound after some rounds that begin with the adapted penalties, and leave the best there.
    fn ascend(&mut self, position: &Position, rounds: usize) -> Cost {
        let Self { walks, dots, ascent, adapted, .. } = self;
        dots.clear();
        dots.extend(position.dots.iter_ones());
        if dots.len() <= 1 {
            return 0;
        }
        let rounds = rounds.min((rounds * PAIRS_A_ROUND).div_ceil(dots.len() * dots.len()));
        ascent.begin(dots.iter().map(|&dot| adapted[dot]), self.spacing / 2.0, rounds);
        let (dots, ways_in) = (&dots[..], walks.at_cell(position.player));
        let tree = |penalties: &[i64], links: &mut [i64]| {
            let costs_from = |node: usize| {
                let (walks, own) = (walks.at_dot(dots[node]), penalties[node]);
                move |other: usize| i64::from(walks[dots[other]]) * SCALE + own + penalties[other]
            };
            spanning_tree(dots.len(), costs_from, |a, b| [a, b].iter().for_each(|&node| links[node] += 1))
        };
        for _ in 0..rounds {
            if self.budget.check().is_err() || ascent.round(tree, |node| ways_in[dots[node]]) {
                break;
            }
        }
        dots.iter().zip(&ascent.best_penalties).for_each(|(&dot, &penalty)| adapted[dot] = penalty);
        ascent.bound()
    }
}

impl Heuristic<Maze> for HeldKarp {
    fn estimate(&mut self, position: &Position) -> Option<Cost> {
        self.refine(position).max(self.mst.estimate(position))
    }

    fn estimate_after(&mut self, position: &Position, _step: crate::maze::Move) -> Option<Cost> {
        Some(self.ascend(position, 1)).max(self.mst.estimate(position))
    }

    fn refine(&mut self, position: &Position) -> Option<Cost> {
        self.adapted.clone_from(&self.of_start);
        Some(self.ascend(position, self.rounds))
    }
}

pub(super) fn plugin() -> Plugin<Maze> {
    let summary = "the 1-tree bound: a spanning tree of the dots, lifted by penalties on their links";
    Plugin::heuristic("held-karp", summary, Admissible::Always, HeldKarp::new)
        .with_option(&ROUNDS)
        .by_default()
}
