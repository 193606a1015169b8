//! Explicit estimation search (Thayer and Ruml, 2011).
//!
//! It steers by [corrected](super::corrected) estimates, f̂ of a plan's cost and d̂ of the moves to go, and uses the admissible
//! f only to keep its factor. Three nodes are in question. The first is the nearest to the goal, by d̂, of those whose f̂ is
//! within the factor of the lowest. The second has the lowest f̂, and the third the lowest f. It expands the first of them
//! whose plan it expects to be provably within the factor.

use anystar::search::effort::Slice;
use anystar::search::{Guarantee, Halt, Progress, Run, Search, Setup, Strategy};

use super::corrected::{Corrected, GUIDE_ESTIMATES};
use super::focal::{FACTOR, within};
use super::graph::{Graph, Node};
use super::node_list::{FocalList, Keys, NodeList, by_f, key_of};

/// The three orders of the open nodes. `aees` has them too.
pub(super) struct Orders {
    corrected: Corrected,
    by_f: NodeList,
    by_f_hat: NodeList,
    by_d_hat: FocalList,
}

fn keys(corrected: &Corrected, node: &Node) -> Keys {
    let (f_hat, d_hat) = corrected.of(node);
    (key_of(f_hat), key_of(d_hat))
}

impl Orders {
    pub(super) fn new(graph: &Graph, setup: &Setup) -> Self {
        Self {
            corrected: Corrected::new(graph, setup),
            by_f: NodeList::new(graph),
            by_f_hat: NodeList::new(graph),
            by_d_hat: FocalList::new(graph),
        }
    }

    /// Files the children of the last expansion, and gives the node with the lowest f.
    pub(super) fn best_f(&mut self, graph: &mut Graph) -> Result<Option<Node>, Halt> {
        while let Some((child, node)) = graph.next_child() {
            let keys = keys(&self.corrected, &node);
            graph.trace(child, f64::from_bits(keys.0));
            self.by_f.push(node.id, by_f(&node))?;
            self.by_f_hat.push(node.id, keys)?;
            self.by_d_hat.push(node.id, keys)?;
        }
        self.by_f.first(graph, by_f)
    }

    /// Expands the next node for a `factor`, where a plan is wanted if it costs no more than `limit`. Says whether it was a goal.
    pub(super) fn expand(
        &mut self,
        graph: &mut Graph,
        best_f: Node,
        factor: f64,
        limit: f64,
    ) -> Result<bool, Halt> {
        let (corrected, keys) = (self.corrected, |node: &Node| keys(&self.corrected, node));
        let f_hat = |node: &Node| corrected.of(node).0;
        let best_f_hat = self.by_f_hat.first(graph, keys)?.unwrap_or(best_f);
        let focal_limit = if factor.is_finite() { factor * f_hat(&best_f_hat) } else { factor };
        let nearest = self.by_d_hat.first(graph, key_of(focal_limit), keys)?.unwrap_or(best_f);
        let node = [nearest, best_f_hat].into_iter().find(|node| f_hat(node) <= limit).unwrap_or(best_f);
        graph.expand(node, f_hat(&node))
    }
}

struct Ees {
    graph: Graph,
    orders: Orders,
    factor: f64,
}

impl Ees {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (graph, factor) = (Graph::with_distances(run, setup)?, setup.strategy.options.number(&FACTOR));
        Ok(Box::new(Self { orders: Orders::new(&graph, setup), graph, factor }))
    }
}

impl Search for Ees {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let Some(best_f) = self.orders.best_f(&mut self.graph)? else {
                return Ok(self.graph.exhausted());
            };
            let limit = within(self.factor, best_f.f());
            let is_close_enough = self.graph.run.incumbent.cost().is_some_and(|best| best <= limit);
            if is_close_enough || self.orders.expand(&mut self.graph, best_f, self.factor, limit as f64)? {
                return self.graph.settle();
            }
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "explicit estimation search: steers by learned estimates of cost and distance, within a factor of the optimum";
    Strategy::new("ees", summary, Guarantee::FindsPlan, Ees::start)
        .with_option(&FACTOR)
        .with_option(&GUIDE_ESTIMATES)
}
