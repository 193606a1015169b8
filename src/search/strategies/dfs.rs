//! Depth-first search: the first plan on the way, however long it is.

use super::depth_first::{DepthFirst, Ledger, Node, Policy, uninformed_space};
use crate::search::{Claims, Cost, Guarantee, Plugin, Progress, Puzzle};

struct Plunge {
    /// Under a bound on the cost, a cheaper path to a known state may reach what the first could not.
    minds_cost: bool,
}

impl Policy for Plunge {
    fn distance(&self, g: Cost, _depth: usize) -> Cost {
        if self.minds_cost { g } else { 0 }
    }

    fn least_cost(&self, node: Node, claims: &Claims) -> Cost {
        claims.least_cost(self.distance(node.g, node.depth), node.h)
    }

    fn after_plan(&mut self, ledger: &Ledger) -> Progress {
        ledger.incumbent.note_obstacle("`dfs` stops at its first plan");
        Progress::Done
    }

    fn after_pass(&mut self, ledger: &mut Ledger) -> Progress {
        ledger.claims.exhausted(ledger.dropped.least());
        Progress::Done
    }
}

pub(super) fn plugin<P: Puzzle>() -> Plugin<P> {
    let summary = "depth-first search: the first plan on the way, however long";
    Plugin::strategy("dfs", summary, Guarantee::FindsPlan, |run, setup| {
        let minds_cost = setup.search.bound.g.or(setup.search.bound.f).is_some();
        DepthFirst::start(run, setup, uninformed_space(run, setup)?, Plunge { minds_cost })
    })
}
