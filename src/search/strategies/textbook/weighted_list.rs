//! Open lists of a [`Graph`]'s nodes whose priority is a function of g and h that changes as the search goes on.

use anystar::search::storage::{Entry, OpenList};
use anystar::search::{Cost, Halt, TieBreak, effort};

use super::graph::{Graph, Node};
use super::node_list::key_of;

/// The price on the effort clock of ordering one group of nodes again.
const REORDER_EFFORT: usize = 20;

/// The `formula` makes a priority, 0 or more, of g, h and a weight. The lowest comes first, and among equals the lowest h.
pub(super) struct WeightedList {
    open: OpenList,
    formula: fn(f64, f64, f64) -> f64,
    weight: f64,
}

impl WeightedList {
    /// That of weighted A*.
    pub(super) fn new(graph: &Graph, weight: f64) -> Self {
        Self::with_formula(graph, weight, |g, h, weight| g + weight * h)
    }

    pub(super) fn with_formula(graph: &Graph, weight: f64, formula: fn(f64, f64, f64) -> f64) -> Self {
        Self { open: OpenList::for_space(&graph.run, &*graph.space, TieBreak::LowH), formula, weight }
    }

    pub(super) fn weight(&self) -> f64 {
        self.weight
    }

    #[inline]
    pub(super) fn priority(&self, node: &Node) -> f64 {
        (self.formula)(node.g as f64, node.h as f64, self.weight)
    }

    fn key(&self) -> impl FnMut(Cost, Cost) -> u64 + use<> {
        let Self { formula, weight, .. } = *self;
        move |g, h| key_of(formula(g as f64, h as f64, weight))
    }

    #[inline]
    pub(super) fn push(&mut self, &Node { id, g, h, .. }: &Node) -> Result<(), Halt> {
        self.open.push(Entry { id, g, h }, &mut self.key())
    }

    /// The first node. It stays in the list, and is passed over once it has been expanded.
    #[inline]
    pub(super) fn first(&mut self, graph: &Graph) -> Result<Option<Node>, Halt> {
        while let Some(entry) = self.open.peek() {
            if let Some(node) = graph.pending(entry.id).filter(|node| (node.g, node.h) == (entry.g, entry.h))
            {
                return Ok(Some(node));
            }
            graph.run.budget.check()?;
            self.open.pop();
        }
        Ok(None)
    }

    /// The number of steps that a change of the weight takes.
    pub(super) fn groups(&self) -> usize {
        self.open.groups()
    }

    pub(super) fn set_weight(&mut self, weight: f64) {
        self.weight = weight;
        effort::spend(REORDER_EFFORT * (1 + self.groups()));
        self.open.reorder(&mut self.key());
    }
}
