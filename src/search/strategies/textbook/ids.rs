//! Iterative deepening: depth-first passes, each a move deeper, so the first plan has the fewest moves.

use anystar::search::{Claims, Cost, Guarantee, Opt, OptKind, Progress, Strategy};

use super::depth_first::{self, Evidence, Node, Policy, uninformed_space};

const MAX_DEPTH: Opt = Opt::new(
    "max_depth",
    OptKind::Integer { default: 1_000_000, min: 0, max: 1_000_000_000 },
    "the depth of the last pass",
);

struct Deepening {
    limit: usize,
    max_depth: usize,
    was_cut_off: bool,
    least_move_cost: Cost,
}

impl Deepening {
    fn cost_of(&self, depth: usize) -> Cost {
        self.least_move_cost.saturating_mul(depth as Cost)
    }
}

impl Policy for Deepening {
    fn distance(&self, _g: Cost, depth: usize) -> Cost {
        depth as Cost
    }

    fn least_cost(&self, node: Node, _claims: &Claims) -> Cost {
        self.cost_of(node.depth)
    }

    fn descends(&mut self, node: Node) -> bool {
        self.was_cut_off |= node.depth == self.limit;
        node.depth < self.limit
    }

    fn after_plan(&mut self, evidence: &Evidence) -> Progress {
        evidence.incumbent.note_obstacle("`ids` finds the shortest plan, which need not be the cheapest");
        Progress::Done
    }

    fn after_pass(&mut self, evidence: &mut Evidence) -> Progress {
        if !std::mem::take(&mut self.was_cut_off) {
            evidence.claims.exhausted(evidence.dropped.least());
            return Progress::Done;
        }
        self.limit += 1;
        evidence.claims.frontier(evidence.dropped.cap(self.cost_of(self.limit)));
        if self.limit <= self.max_depth {
            return Progress::Running;
        }
        evidence.incumbent.note_obstacle(format!("`ids` stopped at its `max_depth` of {}", self.max_depth));
        Progress::Done
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "iterative deepening: depth-first passes, each a move deeper";
    Strategy::new("ids", summary, Guarantee::FindsPlan, |run, setup| {
        let (space, claims) = uninformed_space(run, setup)?;
        let max_depth = setup.strategy.options.integer(&MAX_DEPTH) as usize;
        let policy =
            Deepening { limit: 0, max_depth, was_cut_off: false, least_move_cost: space.least_move_cost() };
        depth_first::start(run, setup, (space, claims), policy)
    })
    .with_option(&MAX_DEPTH)
}
