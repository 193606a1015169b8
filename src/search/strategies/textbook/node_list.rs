//! Open lists of a [`Graph`]'s nodes: one that is ordered by any key, and the focal list of Pearl and Kim (1982).
//!
//! Nothing is ever taken out of the middle of a list. An entry is passed over when it comes up, if its node is no longer
//! pending or now has other keys.

use anystar::search::storage::{Entry, Id, OpenList};
use anystar::search::{Cost, Halt, TieBreak};

use super::graph::{Graph, Node};

/// What orders a list, and what breaks its ties. The lowest come first.
pub(super) type Keys = (u64, u64);

/// A key that sorts as this number does, which must be 0 or more.
pub(super) fn key_of(number: f64) -> u64 {
    number.to_bits()
}

fn by_key(key: Cost, _tie: Cost) -> u64 {
    key
}

/// Nodes by two keys that stay the same while a node's path does.
pub(super) struct NodeList(OpenList);

impl NodeList {
    pub(super) fn new(graph: &Graph) -> Self {
        Self(OpenList::for_space(&graph.run, &*graph.space, TieBreak::LowH))
    }

    #[inline]
    pub(super) fn push(&mut self, id: Id, (key, tie): Keys) -> Result<(), Halt> {
        self.0.push(Entry { id, g: key, h: tie }, &mut by_key)
    }

    /// The first node. `keys` must give what it gave when the node was pushed.
    #[inline]
    pub(super) fn first(
        &mut self,
        graph: &Graph,
        keys: impl Fn(&Node) -> Keys,
    ) -> Result<Option<Node>, Halt> {
        while let Some(entry) = self.0.peek() {
            if let Some(node) = graph.pending(entry.id).filter(|node| keys(node) == (entry.g, entry.h)) {
                return Ok(Some(node));
            }
            graph.run.budget.check()?;
            self.0.pop();
        }
        Ok(None)
    }

    /// Whether it has no entries, not even stale ones.
    pub(super) fn is_empty(&self) -> bool {
        self.0.peek().is_none()
    }
}

/// The keys of A*.
pub(super) fn by_f(node: &Node) -> Keys {
    (node.f(), node.h)
}

/// Among the nodes whose first key is within a limit, finds the one with the lowest second key.
pub(super) struct FocalList {
    /// Those that were beyond the limit when last seen, by their first key.
    waiting: NodeList,
    /// The others, by their second.
    focal: NodeList,
    limit: u64,
}

impl FocalList {
    pub(super) fn new(graph: &Graph) -> Self {
        Self { waiting: NodeList::new(graph), focal: NodeList::new(graph), limit: 0 }
    }

    #[inline]
    pub(super) fn push(&mut self, id: Id, (first, second): Keys) -> Result<(), Halt> {
        if first <= self.limit {
            self.focal.push(id, (second, first))
        } else {
            self.waiting.push(id, (first, second))
        }
    }

    /// The limit may have risen or fallen since the last call.
    pub(super) fn first(
        &mut self,
        graph: &Graph,
        limit: u64,
        keys: impl Fn(&Node) -> Keys,
    ) -> Result<Option<Node>, Halt> {
        let has_risen = limit > std::mem::replace(&mut self.limit, limit);
        while has_risen
            && let Some(Entry { id, g: first, h: second }) =
                self.waiting.0.peek().filter(|entry| entry.g <= limit)
        {
            graph.run.budget.check()?;
            self.waiting.0.pop();
            self.push(id, (first, second))?;
        }
        let swapped = |node: &Node| {
            let (first, second) = keys(node);
            (second, first)
        };
        loop {
            match self.focal.first(graph, swapped)? {
                Some(node) if keys(&node).0 > limit => {
                    graph.run.budget.check()?;
                    self.focal.0.pop();
                    self.push(node.id, keys(&node))?;
                }
                first => return Ok(first),
            }
        }
    }
}
