//! Depth-first search: the first plan on the way, however long it is.

use anystar::search::{Claims, Cost, Guarantee, Progress, Strategy};

use super::depth_first::{self, Evidence, Node, Policy, uninformed_space};

struct FirstPath {
    /// Under a bound on the cost, a cheaper path to a known state may reach what the first could not.
    minds_cost: bool,
}

impl Policy for FirstPath {
    fn distance(&self, g: Cost, _depth: usize) -> Cost {
        if self.minds_cost { g } else { 0 }
    }

    fn least_cost(&self, node: Node, claims: &Claims) -> Cost {
        claims.least_cost(self.distance(node.g, node.depth), node.h)
    }

    fn after_plan(&mut self, evidence: &Evidence) -> Progress {
        evidence.incumbent.note_obstacle("`dfs` stops at its first plan");
        Progress::Done
    }

    fn after_pass(&mut self, evidence: &mut Evidence) -> Progress {
        evidence.claims.exhausted(evidence.dropped.least());
        Progress::Done
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "depth-first search: the first plan on the way, however long";
    Strategy::new("dfs", summary, Guarantee::FindsPlan, |run, setup| {
        let minds_cost = setup.search.bound.g.or(setup.search.bound.f).is_some();
        depth_first::start(run, setup, uninformed_space(run, setup)?, FirstPath { minds_cost })
    })
}
