//! ANA*, anytime nonparametric A* (van den Berg, Shah, Huang and Goldberg, 2011).
//!
//! It needs no weights. With a best plan of cost G, it expands the node with the highest (G - g) / h: the one that would
//! still beat that plan if h were too low by the largest factor. Before there is a plan, that is the node with the lowest h.

use anystar::search::effort::Slice;
use anystar::search::{Guarantee, Halt, Progress, Run, Search, Setup, Strategy};

use super::graph::Graph;
use super::weighted_list::WeightedList;

/// The inverse of the paper's e, so that the lowest comes first.
fn priority(g: f64, h: f64, best: f64) -> f64 {
    if best.is_infinite() { h } else { h / (best - g).max(f64::MIN_POSITIVE) }
}

struct AnaStar {
    graph: Graph,
    /// Its weight is the cost of the best plan.
    open: WeightedList,
    best: Option<u64>,
}

impl AnaStar {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let graph = Graph::new(run, setup)?;
        Ok(Box::new(Self {
            open: WeightedList::with_formula(&graph, f64::INFINITY, priority),
            graph,
            best: None,
        }))
    }
}

impl Search for AnaStar {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            while let Some((child, node)) = self.graph.next_child() {
                self.graph.trace(child, self.open.priority(&node));
                self.open.push(&node)?;
            }
            if let Some(best) = self.graph.run.incumbent.cost().filter(|&best| Some(best) != self.best) {
                self.best = Some(best);
                self.graph.space.trace_plain_priorities();
                self.open.set_weight(best as f64);
            }
            let Some(node) = self.open.first(&self.graph)? else { return Ok(self.graph.exhausted()) };
            self.graph.expand(node, self.open.priority(&node))?;
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "ANA*: the node most likely to beat the best plan, with no weights to choose";
    Strategy::new("anastar", summary, Guarantee::Proves, AnaStar::start)
}
