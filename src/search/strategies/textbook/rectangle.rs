//! Rectangle search (Lemons, Ruml, Holte and Linares López, 2024): an anytime beam search that forgets nothing.
//!
//! Each depth has an open list of its own, ordered by the distance to go or by the user's `guide`. An iteration expands one
//! more node at every depth that it has reached before, and then goes `aspect` depths further, where it catches up with the
//! others. So the expanded nodes form a rectangle that grows wider and deeper together.

use std::collections::VecDeque;

use anystar::search::effort::{self, Slice};
use anystar::search::{Guarantee, Halt, Opt, OptKind, Progress, Run, Search, Setup, Strategy};

use super::graph::{Graph, Node};
use super::node_list::{Keys, NodeList};

const ASPECT: Opt = Opt::new(
    "aspect",
    OptKind::Integer { default: 1, min: 1, max: 1_000_000 },
    "how many depths each iteration adds; more finds long plans sooner",
);

/// The price on the effort clock of a turn, also at a depth that has no node.
const TURN_EFFORT: usize = 20;

struct Rectangle {
    graph: Graph,
    aspect: usize,
    /// By depth, from the shallowest that has nodes left.
    lists: VecDeque<NodeList>,
    /// The number of the iteration, from 1. So many nodes are expanded at each of its new depths.
    width: usize,
    /// How many of the lists earlier iterations have worked on.
    old_depths: usize,
    /// The list that has the turn, and how many of its nodes have been expanded in it.
    turn: (usize, usize),
}

impl Rectangle {
    fn start(run: &Run, setup: &Setup) -> Result<Box<dyn Search>, Halt> {
        let (mut graph, aspect) =
            (Graph::with_distances(run, setup)?, setup.strategy.options.integer(&ASPECT) as usize);
        graph.trace_distances();
        let mut search =
            Self { graph, aspect, lists: VecDeque::new(), width: 1, old_depths: 0, turn: (0, 0) };
        search.file_children(0, None)?;
        Ok(Box::new(search))
    }

    fn keys(&self) -> impl Fn(&Node) -> Keys + Copy + use<> {
        let has_guide = self.graph.has_guide;
        move |node| (if has_guide { node.guide } else { node.d.into() }, node.f())
    }

    fn file_children(&mut self, depth: usize, parent: Option<Node>) -> Result<(), Halt> {
        while let Some((child, node)) = self.graph.next_child() {
            // The parent itself comes back if a second look has raised its estimate.
            let depth = depth - usize::from(parent.is_some_and(|parent| parent.id == node.id));
            if depth == self.lists.len() {
                self.lists.push_back(NodeList::new(&self.graph));
            }
            let keys = self.keys()(&node);
            self.graph.trace(child, keys.0 as f64);
            self.lists[depth].push(node.id, keys)?;
        }
        Ok(())
    }

    fn next_iteration(&mut self) {
        self.old_depths = self.turn.0;
        while self.lists.front().is_some_and(NodeList::is_empty) {
            self.lists.pop_front();
            self.old_depths = self.old_depths.saturating_sub(1);
        }
        (self.width, self.turn) = (self.width + 1, (0, 0));
    }
}

impl Search for Rectangle {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        while slice.remains() {
            effort::spend(TURN_EFFORT);
            let ((depth, expanded), keys) = (self.turn, self.keys());
            if self.lists.is_empty() {
                return Ok(self.graph.exhausted());
            } else if depth == self.lists.len().min(self.old_depths + self.aspect) {
                self.next_iteration();
                continue;
            }
            let node = self.lists[depth].first(&self.graph, keys)?;
            let due = if depth < self.old_depths { 1 } else { self.width };
            self.turn =
                if node.is_some() && expanded + 1 < due { (depth, expanded + 1) } else { (depth + 1, 0) };
            if let Some(node) = node {
                self.graph.expand(node, keys(&node).0 as f64)?;
                self.file_children(depth + 1, Some(node))?;
            }
        }
        self.graph.pause()
    }
}

pub(super) fn strategy() -> Strategy {
    let summary =
        "rectangle search: a beam that grows wider and deeper together, and keeps what it leaves out";
    Strategy::new("rectangle", summary, Guarantee::Proves, Rectangle::start).with_option(&ASPECT)
}
