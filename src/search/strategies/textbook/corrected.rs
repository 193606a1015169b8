//! Inadmissible but more accurate estimates, learned from one-step errors (Thayer, Dionne and Ruml, 2011).
//!
//! If h were exact, g + h would not change along a best path. By how much it has risen for each move on the path to a node
//! is the error of one step. The same goes for the depth plus the distance to go, d. The moves that are left are taken to
//! have the same mean errors, which gives the corrected d̂ = d / (1 - error of d), and ĥ = h + d̂ × (error of h).

use anystar::search::storage::Tree;
use anystar::search::{Opt, OptKind, Setup};

use super::graph::{Graph, Node};

pub(super) const GUIDE_ESTIMATES: Opt = Opt::new(
    "guide_estimates",
    OptKind::Word { default: "cost", choices: &["cost", "distance"] },
    "what a `guide` stands for, in the place of a learned estimate: the cost to go, or the number of moves to go",
);

/// A path that has come no nearer to the goal would make d̂ infinite. It counts as coming this much nearer with each move,
/// so that such nodes come late and keep their order.
const LEAST_PROGRESS: f64 = 0.01;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Guide {
    None,
    Cost,
    Distance,
}

#[derive(Clone, Copy)]
pub(super) struct Corrected {
    /// The h and the d of the start.
    start: (f64, f64),
    guide: Guide,
}

impl Corrected {
    pub(super) fn new(graph: &Graph, setup: &Setup) -> Self {
        let guide = match setup.strategy.options.text(&GUIDE_ESTIMATES).as_str() {
            _ if !graph.has_guide => Guide::None,
            "cost" => Guide::Cost,
            _ => Guide::Distance,
        };
        let start = graph.node(Tree::ROOT);
        Self { start: (start.h as f64, start.d.into()), guide }
    }

    /// f̂ = g + ĥ, which is never below f, and d̂.
    #[inline]
    pub(super) fn of(&self, node: &Node) -> (f64, f64) {
        let (moves, f, d) = (f64::from(node.depth.max(1)), node.f() as f64, f64::from(node.d));
        let d_hat = match self.guide {
            Guide::Distance => node.guide as f64,
            _ if node.depth == 0 => d,
            // One less the error of d is how much nearer each move has come.
            _ => d / ((self.start.1 - d) / moves).clamp(LEAST_PROGRESS, 1.0),
        };
        let f_hat = match self.guide {
            Guide::Cost => (node.g + node.guide) as f64,
            _ => f + d_hat * (f - self.start.0) / moves,
        };
        (f_hat.max(f), d_hat)
    }
}
