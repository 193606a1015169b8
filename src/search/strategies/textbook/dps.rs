//! Dynamic potential search (Gilon, Felner and Stern, 2016).
//!
//! A plan is good enough if it costs no more than C, the factor times the lowest g + h. The search expands the node with the
//! highest *potential* (C - g) / h, which is the likeliest to have such a plan. The order changes whenever C rises.

use anystar::search::effort::Slice;
use anystar::search::{Guarantee, Halt, Progress, Run, Search, Setup, Strategy};

use super::focal::{FACTOR, within};
use super::graph::Graph;
use super::node_list::{NodeList, by_f};
use super::weighted_list::WeightedList;

/// Where costs are fractions, C rises with nearly every expansion. The list is ordered again once there has been an
/// expansion for so many of its groups, and until then an older C serves, which keeps the factor too.
const GROUPS_AN_EXPANSION: usize = 4;

/// The inverse of the potential, so that the lowest comes first.
fn priority(g: f64, h: f64, limit: f64) -> f64 {
    if g + h > limit { f64::MAX } else { h / (limit - g).max(f64::MIN_POSITIVE) }
}

struct Dps {
    graph: Graph,
    by_f: NodeList,
    /// Its weight is C.
    by_potential: WeightedList,
    factor: f64,
    /// The expansions since it was ordered.
    unordered: usize,
}

impl Dps {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (mut graph, factor) = (Graph::new(run, setup)?, setup.strategy.options.number(&FACTOR));
        graph.space.trace_plain_priorities();
        let (by_f, by_potential) = (NodeList::new(&graph), WeightedList::with_formula(&graph, 0.0, priority));
        Ok(Box::new(Self { graph, by_f, by_potential, factor, unordered: 0 }))
    }
}

impl Search for Dps {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            while let Some((child, node)) = self.graph.next_child() {
                self.graph.trace(child, self.by_potential.priority(&node));
                self.by_f.push(node.id, by_f(&node))?;
                self.by_potential.push(&node)?;
            }
            let Some(best_f) = self.by_f.first(&self.graph, by_f)? else { return Ok(self.graph.exhausted()) };
            let limit = within(self.factor, best_f.f());
            self.unordered += 1;
            if limit as f64 > self.by_potential.weight()
                && self.unordered * GROUPS_AN_EXPANSION >= self.by_potential.groups()
            {
                self.by_potential.set_weight(limit as f64);
                self.unordered = 0;
            }
            let node =
                self.by_potential.first(&self.graph)?.filter(|node| node.f() <= limit).unwrap_or(best_f);
            let is_close_enough = self.graph.run.incumbent.cost().is_some_and(|best| best <= limit);
            if is_close_enough || self.graph.expand(node, self.by_potential.priority(&node))? {
                return self.graph.settle();
            }
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary =
        "dynamic potential search: the node most likely to have a plan within a factor of the optimum";
    Strategy::new("dps", summary, Guarantee::FindsPlan, Dps::start).with_option(&FACTOR)
}
