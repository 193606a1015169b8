//! The states and the moves of a problem that one search has met.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock};

use anystar::search::Cost;
use pyo3::prelude::*;

use crate::lock;

pub(super) type Id = u32;
pub(super) const ID_BITS: usize = 31;
/// It stands for whatever a call that failed or was stopped would have given. It is no goal, and has no object.
pub(super) const UNKNOWN: Id = 0;
pub(super) const START: Id = 1;

#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub(super) to: Id,
    /// Its position among the actions of its state.
    pub(super) position: u32,
}

pub(super) struct Edge {
    pub(super) step: Move,
    pub(super) cost: Cost,
    pub(super) action: Py<PyAny>,
    /// The cost as the problem gave it, unless every action costs 1.
    pub(super) given_cost: Option<Py<PyAny>>,
}

pub(super) struct Node {
    pub(super) state: Py<PyAny>,
    pub(super) is_goal: bool,
    /// The cost of the first path to it.
    pub(super) g: Cost,
    /// The state before it that has the same hash, or `UNKNOWN`.
    pub(super) same_hash: Id,
    /// Its place among the states that the problem keeps, if it keeps them.
    pub(super) row: i32,
    /// `None` until it is expanded.
    pub(super) edges: Option<Range<usize>>,
}

pub(super) struct Graph {
    /// From `START` on.
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    /// The latest state with each of Python's hashes. A dict would hash each new state twice.
    pub(super) by_hash: HashMap<isize, Id, ahash::RandomState>,
}

impl Graph {
    pub(super) fn node(&self, id: Id) -> Option<&Node> {
        self.nodes.get(id.checked_sub(START)? as usize)
    }

    /// The moves of a state, if it has been expanded.
    pub(super) fn edges(&self, id: Id) -> Option<&[Edge]> {
        Some(&self.edges[self.node(id)?.edges.clone()?])
    }

    /// The edges of some known moves from the start.
    pub(super) fn along<'a>(&'a self, moves: &'a [Move]) -> impl Iterator<Item = &'a Edge> {
        let sources = std::iter::once(START).chain(moves.iter().map(|step| step.to));
        let edge = |(from, step): (Id, &Move)| {
            self.edges(from)?.iter().find(|edge| edge.step.position == step.position)
        };
        sources.zip(moves).filter_map(edge)
    }
}

/// Python owns the graph, so that it is freed in one go with the GIL, whichever thread lets go of it last.
#[pyclass(frozen, module = "anystar._native")]
struct Owner(Mutex<Graph>);

/// A graph that is made by the first call. Only the thread of its search locks it, so Python may run under the lock.
#[derive(Default)]
pub(super) struct LazyGraph(OnceLock<Py<Owner>>);

impl LazyGraph {
    pub(super) fn get(&self) -> Option<MutexGuard<'_, Graph>> {
        self.0.get().map(|owner| lock(&owner.get().0))
    }

    pub(super) fn get_or_make(&self, py: Python<'_>) -> PyResult<MutexGuard<'_, Graph>> {
        if let Some(graph) = self.get() {
            return Ok(graph);
        }
        let by_hash = HashMap::with_hasher(ahash::RandomState::with_seed(0));
        let owner = Py::new(py, Owner(Mutex::new(Graph { nodes: Vec::new(), edges: Vec::new(), by_hash })))?;
        Ok(lock(&self.0.get_or_init(|| owner).get().0))
    }
}
