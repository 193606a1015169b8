//! Restarting weighted A* (Richter, Thayer and Ruml, 2010).
//!
//! After each plan it begins again at the start, with a lower weight. An open list that is kept is full of nodes near the
//! goal, so a search that goes on is slow to reconsider its early moves. The estimates and the cheapest paths are kept.

use anystar::search::effort::Slice;
use anystar::search::storage::Tree;
use anystar::search::{Guarantee, Halt, Opt, OptKind, Progress, Run, Search, Setup, Strategy};

use super::graph::Graph;
use super::weighted_list::WeightedList;

const WEIGHTS: Opt = Opt::new(
    "weights",
    OptKind::Numbers { default: &[5.0, 3.0, 2.0, 1.5, 1.0], min: 1.0, max: 1e6 },
    "the factor on h in each search; the last serves for all that follow",
);

struct Restarting {
    graph: Graph,
    open: WeightedList,
    weights: Vec<f64>,
    /// The number of the present search, from 1. A node's mark is that of the last search that reached it.
    round: u32,
}

impl Restarting {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let mut graph = Graph::new(run, setup)?;
        graph.gives_known_children = true;
        let (open, weights) = (WeightedList::new(&graph, 1.0), setup.strategy.options.numbers(&WEIGHTS));
        let mut search = Self { graph, open, weights, round: 0 };
        search.restart()?;
        Ok(Box::new(search))
    }

    fn restart(&mut self) -> Result<(), Halt> {
        self.open =
            WeightedList::new(&self.graph, self.weights[(self.round as usize).min(self.weights.len() - 1)]);
        self.round += 1;
        self.graph.set_mark(Tree::ROOT, self.round);
        self.graph.reopen(Tree::ROOT).map_or(Ok(()), |start| self.open.push(&start))
    }

    fn file_children(&mut self) -> Result<(), Halt> {
        while let Some((child, node)) = self.graph.next_child() {
            // A node that only an earlier search has seen is opened as if it were new, with its cheapest known path.
            if (child.is_improved || node.mark != self.round) && self.graph.reopen(node.id).is_some() {
                self.graph.set_mark(node.id, self.round);
                self.graph.trace(child, self.open.priority(&node));
                self.open.push(&node)?;
            }
        }
        Ok(())
    }
}

impl Search for Restarting {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            let Some(node) = self.open.first(&self.graph)? else { return Ok(self.graph.exhausted()) };
            if self.graph.expand(node, self.open.priority(&node))? {
                self.restart()?;
            } else {
                self.file_children()?;
            }
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary =
        "weighted A* that begins again after each plan, with a lower weight and the paths that it knows";
    Strategy::new("restarting-astar", summary, Guarantee::Proves, Restarting::start).with_option(&WEIGHTS)
}
