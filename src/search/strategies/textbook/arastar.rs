//! ARA*, anytime repairing A* (Likhachev, Gordon and Thrun, 2003).
//!
//! It is a series of weighted A* searches with a falling weight, each of which goes on from the last. A search expands no
//! node twice. One that it reaches more cheaply after expanding it is *inconsistent*, and waits for the next search.

use anystar::search::effort::Slice;
use anystar::search::storage::{Id, List};
use anystar::search::{Guarantee, Halt, Opt, OptKind, Progress, Run, Search, Setup, Strategy};

use super::graph::Graph;
use super::weighted_list::WeightedList;

const WEIGHT: Opt =
    Opt::new("weight", OptKind::Number { default: 3.0, min: 1.0, max: 1e6 }, "the first factor on h");
const STEP: Opt = Opt::new(
    "step",
    OptKind::Number { default: 0.5, min: 0.001, max: 1e6 },
    "by how much the factor falls after each search",
);

struct AraStar {
    graph: Graph,
    open: WeightedList,
    inconsistent: List<Id>,
    step: f64,
    /// The number of the present search. A node's mark is that of the last search that expanded it.
    round: u32,
}

impl AraStar {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (graph, options) = (Graph::new(run, setup)?, &setup.strategy.options);
        let (open, inconsistent) =
            (WeightedList::new(&graph, options.number(&WEIGHT)), List::new(&run.budget));
        let mut search = Self { graph, open, inconsistent, step: options.number(&STEP), round: 1 };
        search.file_children()?;
        Ok(Box::new(search))
    }

    /// With a weight of 1 it is plain A*, which reopens nodes and goes on to the proof.
    fn is_last_round(&self) -> bool {
        self.open.weight() <= 1.0
    }

    fn file_children(&mut self) -> Result<(), Halt> {
        while let Some((child, node)) = self.graph.next_child() {
            self.graph.trace(child, self.open.priority(&node));
            if node.mark == self.round && !self.is_last_round() {
                self.inconsistent.push(node.id)?;
            } else {
                self.open.push(&node)?;
            }
        }
        Ok(())
    }

    fn next_round(&mut self) -> Result<(), Halt> {
        self.round += 1;
        self.open.set_weight((self.open.weight() - self.step).max(1.0));
        while let Some(id) = self.inconsistent.pop() {
            self.graph.run.budget.check()?;
            self.open.push(&self.graph.node(id))?;
        }
        Ok(())
    }
}

impl Search for AraStar {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let (first, best) = (self.open.first(&self.graph)?, self.graph.run.incumbent.ceiling() as f64);
            // A search ends when no node has a lower priority than the goal.
            match first.filter(|node| self.is_last_round() || self.open.priority(node) < best) {
                Some(node) => {
                    self.graph.expand(node, self.open.priority(&node))?;
                    if self.graph.pending(node.id).is_none() {
                        self.graph.set_mark(node.id, self.round);
                    }
                    self.file_children()?;
                }
                None if first.is_none() && self.inconsistent.is_empty() => return Ok(self.graph.exhausted()),
                None => self.next_round()?,
            }
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary = "ARA*: weighted A* with a falling weight, which repairs its last search and expands no node twice in one";
    Strategy::new("arastar", summary, Guarantee::Proves, AraStar::start)
        .with_option(&WEIGHT)
        .with_option(&STEP)
}
