//! The states and the moves of a problem that one search has met, and the calls of Python that find them.
//!
//! Only that search adds to its graph. No Python runs under the lock, since the GIL may pass to a reader at any bytecode.

use std::ops::Range;
use std::sync::{Mutex, OnceLock};

use anystar::search::Cost;
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::Rules;
use crate::function::number;
use crate::{lock, numbers};

/// What a cost of 1 counts as. More tells closer costs apart, and lowers `DEAREST_PATH`.
pub(super) const UNIT: Cost = 1_000_000_000;
/// The first path to a state may cost this much. The rest of the range is for estimates, and for the dearer paths that a
/// depth-first search takes.
const DEAREST_PATH: Cost = 1_000_000_000 * UNIT;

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

struct Edge {
    step: Move,
    cost: Cost,
    action: Py<PyAny>,
    /// The cost as the problem gave it.
    given_cost: Option<Py<PyAny>>,
}

struct Node {
    state: Py<PyAny>,
    is_goal: Option<bool>,
    /// The cost of the first path to it.
    g: Cost,
    edges: Option<Range<usize>>,
}

#[derive(Default)]
struct Tables {
    /// From `START` on.
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

impl Tables {
    fn node(&self, id: Id) -> Option<&Node> {
        self.nodes.get(id.checked_sub(START)? as usize)
    }

    fn edges(&self, id: Id) -> Option<&[Edge]> {
        Some(&self.edges[self.node(id)?.edges.clone()?])
    }
}

/// An action, the state after it, and its cost unless that is 1.
type Step = (Py<PyAny>, Option<Py<PyAny>>, Option<Py<PyAny>>);

#[derive(Default)]
pub(super) struct Graph {
    tables: Mutex<Tables>,
    /// From a state to its id.
    ids: OnceLock<Py<PyDict>>,
}

/// What is known without a call.
impl Graph {
    pub(super) fn state(&self, py: Python<'_>, id: Id) -> Option<Py<PyAny>> {
        Some(lock(&self.tables).node(id)?.state.clone_ref(py))
    }

    pub(super) fn is_goal(&self, id: Id) -> Option<bool> {
        lock(&self.tables).node(id)?.is_goal
    }

    /// Appends the moves of a state, and tells whether they are known.
    pub(super) fn moves(&self, id: Id, moves: &mut Vec<(Move, Cost)>) -> bool {
        let tables = lock(&self.tables);
        tables.edges(id).map(|edges| moves.extend(edges.iter().map(|edge| (edge.step, edge.cost)))).is_some()
    }

    /// The cost of some known moves from the start.
    pub(super) fn cost(&self, moves: &[Move]) -> Cost {
        let tables = lock(&self.tables);
        edges_along(&tables, moves).map(|edge| edge.cost).fold(0, Cost::saturating_add)
    }

    /// Those moves in Python's own terms.
    pub(super) fn steps(&self, py: Python<'_>, moves: &[Move]) -> Vec<Step> {
        let tables = lock(&self.tables);
        let step = |edge: &Edge| {
            let after = tables.node(edge.step.to).map(|node| node.state.clone_ref(py));
            (edge.action.clone_ref(py), after, edge.given_cost.as_ref().map(|cost| cost.clone_ref(py)))
        };
        edges_along(&tables, moves).map(step).collect()
    }
}

fn edges_along<'a>(tables: &'a Tables, moves: &'a [Move]) -> impl Iterator<Item = &'a Edge> {
    let sources = std::iter::once(START).chain(moves.iter().map(|step| step.to));
    sources.zip(moves).filter_map(|(from, step)| {
        tables.edges(from)?.iter().find(|edge| edge.step.position == step.position)
    })
}

/// A graph with the means to add to it.
pub(super) struct Builder<'a, 'py> {
    py: Python<'py>,
    graph: &'a Graph,
    rules: &'a Rules,
    ids: &'a Bound<'py, PyDict>,
}

impl<'a, 'py> Builder<'a, 'py> {
    pub(super) fn new(py: Python<'py>, graph: &'a Graph, rules: &'a Rules) -> PyResult<Self> {
        let is_first = graph.ids.get().is_none();
        let builder =
            Self { py, graph, rules, ids: graph.ids.get_or_init(|| PyDict::new(py).unbind()).bind(py) };
        if is_first {
            builder.intern("initial", rules.initial.bind(py), 0)?;
        }
        Ok(builder)
    }

    /// The object of a state, and the cost of the first path to it.
    pub(super) fn state(&self, id: Id) -> PyResult<(Bound<'py, PyAny>, Cost)> {
        let found = lock(&self.graph.tables).node(id).map(|node| (node.state.bind(self.py).clone(), node.g));
        found.ok_or_else(|| PyValueError::new_err("the search went on after a call had failed"))
    }

    /// The id of a state that `method` gave, and that a path of cost `g` leads to.
    fn intern(&self, method: &str, state: &Bound<'py, PyAny>, g: Cost) -> PyResult<Id> {
        let known = self.ids.get_item(state).map_err(|error| self.explain(method, state, error))?;
        if g > DEAREST_PATH {
            let message =
                format!("a path costs more than {}; give the costs in a larger unit", DEAREST_PATH / UNIT);
            return Err(PyValueError::new_err(message));
        }
        if let Some(id) = known {
            return id.extract();
        }
        let mut tables = lock(&self.graph.tables);
        let id = tables.nodes.len() as Id + START;
        if id >> ID_BITS != 0 {
            return Err(PyMemoryError::new_err("the problem has too many states"));
        }
        tables.nodes.push(Node { state: state.clone().unbind(), is_goal: None, g, edges: None });
        drop(tables);
        self.ids.set_item(state, id).map(|()| id)
    }

    /// Says which state is at fault, if the `error` is that it has no hash.
    fn explain(&self, method: &str, state: &Bound<'py, PyAny>, error: PyErr) -> PyErr {
        if !error.is_instance_of::<PyTypeError>(self.py) || state.hash().is_ok() {
            return error;
        }
        let advice = "use tuples and frozensets in place of lists, sets and dicts";
        let clear = PyTypeError::new_err(format!(
            "`{method}` gave the state {state:?}, which is not hashable; {advice}"
        ));
        clear.set_cause(self.py, Some(error));
        clear
    }

    fn items(&self, method: &str, value: Bound<'py, PyAny>) -> PyResult<Bound<'py, pyo3::types::PyIterator>> {
        value.try_iter().map_err(|error| {
            let is_plain = error.is_instance_of::<PyTypeError>(self.py);
            if is_plain {
                PyTypeError::new_err(format!("`{method}` returned {value:?}, and not an iterable"))
            } else {
                error
            }
        })
    }

    /// The cost of an action, in parts and as it was given. `None` if it is infinite, which rules the action out.
    fn cost(
        &self,
        [state, action, after]: [&Bound<'py, PyAny>; 3],
    ) -> PyResult<Option<(Cost, Option<Py<PyAny>>)>> {
        let Some(method) = &self.rules.cost else { return Ok(Some((UNIT, None))) };
        let (name, given) = (&self.rules.cost_name, method.bind(self.py).call1((state, action, after))?);
        match number(name, &given)? {
            f64::INFINITY => Ok(None),
            cost if cost >= 0.0 => Ok(Some((numbers::at_least(cost, UNIT), Some(given.unbind())))),
            _ => Err(PyValueError::new_err(format!(
                "`{name}` returned {given:?} for the action {action:?} in the state {state:?}; a cost must be 0 or more"
            ))),
        }
    }

    pub(super) fn test_goal(&self, id: Id) -> PyResult<bool> {
        let is_goal = self.rules.is_goal.bind(self.py).call1((self.state(id)?.0,))?.is_truthy()?;
        lock(&self.graph.tables).nodes[(id - START) as usize].is_goal = Some(is_goal);
        Ok(is_goal)
    }

    /// Records all the moves of a state, or none.
    pub(super) fn expand(&self, id: Id) -> PyResult<()> {
        let ((state, g), result, mut edges) = (self.state(id)?, self.rules.result.bind(self.py), Vec::new());
        for (action, position) in
            self.items("actions", self.rules.actions.bind(self.py).call1((&state,))?)?.zip(0..)
        {
            let action = action?;
            let after = result.call1((&state, &action))?;
            let Some((cost, given_cost)) = self.cost([&state, &action, &after])? else { continue };
            let step = Move { to: self.intern("result", &after, g.saturating_add(cost))?, position };
            edges.push(Edge { step, cost, action: action.unbind(), given_cost });
        }
        let mut tables = lock(&self.graph.tables);
        let first = tables.edges.len();
        tables.edges.append(&mut edges);
        tables.nodes[(id - START) as usize].edges = Some(first..tables.edges.len());
        Ok(())
    }

    pub(super) fn goal_states(&self, method: &Py<PyAny>) -> PyResult<Vec<Id>> {
        let goal = |state: PyResult<Bound<'py, PyAny>>| {
            let state = state?;
            let id = self.intern("goal_states", &state, 0)?;
            let complaint =
                || PyValueError::new_err(format!("`goal_states` gave {state:?}, which is no goal"));
            self.test_goal(id)?.then_some(id).ok_or_else(complaint)
        };
        self.items("goal_states", method.bind(self.py).call0()?)?.map(goal).collect()
    }

    /// The states from which an action leads to this one, each with the cost of that action.
    pub(super) fn predecessors(&self, method: &Py<PyAny>, id: Id) -> PyResult<Vec<(Id, Cost)>> {
        let ((state, g), mut found) = (self.state(id)?, Vec::new());
        for pair in self.items("predecessors", method.bind(self.py).call1((&state,))?)? {
            let pair = pair?;
            let [action, before]: [Bound<'py, PyAny>; 2] = pair.extract().map_err(|_| {
                PyTypeError::new_err(format!(
                    "`predecessors` gave {pair:?}, and not a pair of an action and a state"
                ))
            })?;
            if !self.rules.result.bind(self.py).call1((&before, &action))?.eq(&state)? {
                return Err(PyValueError::new_err(format!(
                    "`predecessors` gave the action {action:?} in the state {before:?}, which does not lead to {state:?}"
                )));
            }
            if let Some((cost, _)) = self.cost([&before, &action, &state])? {
                found.push((self.intern("predecessors", &before, g.saturating_add(cost))?, cost));
            }
        }
        Ok(found)
    }
}
