//! Focal search, or A*ε (Pearl and Kim, 1982).
//!
//! Any node whose g + h is within a factor of the lowest may be expanded without losing that factor. Among those, the *focal*
//! nodes, it takes the one that seems nearest to the goal: by the user's `guide`, or else by the distance to go.

use anystar::search::effort::Slice;
use anystar::search::{Guarantee, Halt, Opt, OptKind, Progress, Run, Search, Setup, Strategy};

use super::graph::{Graph, Node};
use super::node_list::{FocalList, Keys, NodeList, by_f};

pub(super) const FACTOR: Opt = Opt::new(
    "weight",
    OptKind::Number { default: 2.0, min: 1.0, max: 1e6 },
    "the plan costs at most so many times the optimum",
);

/// The highest cost that is within a factor of `least`. The rounding of a float never takes it below `least` itself.
pub(super) fn within(factor: f64, least: u64) -> u64 {
    least.saturating_add(((factor - 1.0) * least as f64) as u64)
}

struct Focal {
    graph: Graph,
    open: NodeList,
    focal: FocalList,
    factor: f64,
}

impl Focal {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (mut graph, factor) =
            (Graph::with_distances(run, setup)?, setup.strategy.options.number(&FACTOR));
        graph.trace_distances();
        Ok(Box::new(Self { open: NodeList::new(&graph), focal: FocalList::new(&graph), graph, factor }))
    }
}

impl Search for Focal {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        let has_guide = self.graph.has_guide;
        let keys = |node: &Node| -> Keys { (node.f(), if has_guide { node.guide } else { node.d.into() }) };
        while slice.remains() {
            while let Some((child, node)) = self.graph.next_child() {
                self.graph.trace(child, keys(&node).1 as f64);
                self.open.push(node.id, by_f(&node))?;
                self.focal.push(node.id, keys(&node))?;
            }
            let Some(best_f) = self.open.first(&self.graph, by_f)? else { return Ok(self.graph.exhausted()) };
            let limit = within(self.factor, best_f.f());
            let node = self.focal.first(&self.graph, limit, keys)?.unwrap_or(best_f);
            let is_close_enough = self.graph.run.incumbent.cost().is_some_and(|best| best <= limit);
            if is_close_enough || self.graph.expand(node, keys(&node).1 as f64)? {
                return self.graph.settle();
            }
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary =
        "focal search: of the nodes within a factor of the lowest g + h, the one nearest to the goal";
    Strategy::new("focal", summary, Guarantee::FindsPlan, Focal::start).with_option(&FACTOR)
}
