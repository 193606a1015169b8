//! Depth-first branch and bound (Lawler and Wood, 1966; Zhang, 2000).
//!
//! One depth-first pass tries the most promising successor first, and cuts off every node that cannot beat the best plan.
//! Until it has a plan it cuts off nothing, so it suits puzzles in which every path soon ends, or a plan given with `--from`.

use anystar::search::{Claims, Cost, Guarantee, Needs, Progress, Strategy};

use super::depth_first::{self, Evidence, Node, Policy};

struct BranchAndBound;

impl Policy for BranchAndBound {
    const HAS_ONE_PASS_BY_COST: bool = true;

    fn distance(&self, g: Cost, _depth: usize) -> Cost {
        g
    }

    fn least_cost(&self, node: Node, claims: &Claims) -> Cost {
        claims.least_cost(node.g, node.h)
    }

    fn priority(&self, node: Node) -> f64 {
        (node.g + node.h) as f64
    }

    fn admits(&mut self, node: Node, evidence: &Evidence) -> bool {
        self.least_cost(node, &evidence.claims) < evidence.incumbent.ceiling()
    }

    fn after_plan(&mut self, _: &Evidence) -> Progress {
        Progress::Running
    }

    fn after_pass(&mut self, evidence: &mut Evidence) -> Progress {
        evidence.claims.exhausted(evidence.dropped.least());
        Progress::Done
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "depth-first branch and bound: one pass, which cuts off what cannot beat the best plan";
    Strategy::new("dfbnb", summary, Guarantee::Proves, |run, setup| {
        depth_first::start(run, setup, run.space(setup, Needs::INFORMED)?, BranchAndBound)
    })
}
