//! Adds to a graph by calling the methods of a problem, and checks what they give.

use std::ptr::null_mut;
use std::sync::MutexGuard;

use anystar::search::Cost;
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyIterator;
use pyo3::{IntoPyObjectExt, ffi};

use super::graph::{Edge, Graph, ID_BITS, Id, LazyGraph, Move, Node, START, UNKNOWN};
use super::{Shared, UNIT};
use crate::function::number;
use crate::numbers;

/// The first path to a state may cost this much. The rest of the range is for estimates, and for the dearer paths that a
/// depth-first search takes.
const DEAREST_PATH: Cost = 1_000_000_000 * UNIT;

type Object<'py> = Bound<'py, PyAny>;

/// Calls a function with up to three arguments. Under the stable ABI of Python 3.11, `call1` would build a tuple of them.
pub(super) fn call<'py, const N: usize>(
    function: &Object<'py>,
    arguments: [&Object<'py>; N],
) -> PyResult<Object<'py>> {
    const { assert!(N <= 3) };
    let [first, second, third] =
        [0, 1, 2].map(|index| arguments.get(index).map_or(null_mut(), |it| it.as_ptr()));
    // SAFETY: the GIL is held, the objects are alive, and the first null pointer ends the list. The result is owned.
    unsafe {
        let value = ffi::PyObject_CallFunctionObjArgs(
            function.as_ptr(),
            first,
            second,
            third,
            null_mut::<ffi::PyObject>(),
        );
        Bound::from_owned_ptr_or_err(function.py(), value)
    }
}

/// What `method` has returned, one by one.
fn items<'py>(method: &str, value: &Object<'py>) -> PyResult<Bound<'py, PyIterator>> {
    value.try_iter().map_err(|error| {
        let clear = || PyTypeError::new_err(format!("`{method}` returned {value:?}, and not an iterable"));
        if error.is_instance_of::<PyTypeError>(value.py()) { clear() } else { error }
    })
}

/// The hash of a state that `method` has given.
fn hash(method: &str, state: &Object<'_>) -> PyResult<isize> {
    state.hash().map_err(|error| {
        if !error.is_instance_of::<PyTypeError>(state.py()) {
            return error;
        }
        let advice = "use tuples and frozensets in place of lists, sets and dicts";
        let clear = PyTypeError::new_err(format!(
            "`{method}` gave the state {state:?}, which is not hashable; {advice}"
        ));
        clear.set_cause(state.py(), Some(error));
        clear
    })
}

pub(super) struct Builder<'a, 'py> {
    py: Python<'py>,
    problem: &'a Shared,
    pub(super) graph: MutexGuard<'a, Graph>,
}

impl<'a, 'py> Builder<'a, 'py> {
    /// Afterwards the graph has the start.
    pub(super) fn new(py: Python<'py>, problem: &'a Shared, graph: &'a LazyGraph) -> PyResult<Self> {
        let mut builder = Self { py, problem, graph: graph.get_or_make(py)? };
        if builder.graph.nodes.is_empty() {
            builder.intern("initial", problem.rules.initial.bind(py), 0)?;
        }
        Ok(builder)
    }

    pub(super) fn node(&self, id: Id) -> PyResult<&Node> {
        self.graph.node(id).ok_or_else(|| PyValueError::new_err("the search went on after a call had failed"))
    }

    /// The object of a state, and the cost of the first path to it.
    fn state(&self, id: Id) -> PyResult<(Object<'py>, Cost)> {
        self.node(id).map(|node| (node.state.bind(self.py).clone(), node.g))
    }

    /// The id of a state that `method` gave, and that a path of cost `g` leads to.
    fn intern(&mut self, method: &str, state: &Object<'py>, g: Cost) -> PyResult<Id> {
        if g > DEAREST_PATH {
            let message =
                format!("a path costs more than {}; give the costs in a larger unit", DEAREST_PATH / UNIT);
            return Err(PyValueError::new_err(message));
        }
        let hash = hash(method, state)?;
        let same_hash = self.graph.by_hash.get(&hash).copied().unwrap_or(UNKNOWN);
        let mut candidate = same_hash;
        while let Some(node) = self.graph.node(candidate) {
            if state.is(&node.state) || state.eq(&node.state)? {
                return Ok(candidate);
            }
            candidate = node.same_hash;
        }
        let id = self.graph.nodes.len() as Id + START;
        if id >> ID_BITS != 0 {
            return Err(PyMemoryError::new_err("the problem has too many states"));
        }
        let is_goal = call(self.problem.rules.is_goal.bind(self.py), [state])?.is_truthy()?;
        let row = if id == START { 0 } else { self.problem.keep(state)? };
        self.graph.nodes.push(Node {
            state: state.clone().unbind(),
            is_goal,
            g,
            same_hash,
            row,
            edges: None,
        });
        self.graph.by_hash.insert(hash, id);
        Ok(id)
    }

    /// The cost of an action, in parts and as it was given. `None` if it is infinite, which rules the action out.
    fn cost(
        &self,
        step @ [state, action, _]: [&Object<'py>; 3],
    ) -> PyResult<Option<(Cost, Option<Py<PyAny>>)>> {
        let Some(method) = &self.problem.rules.cost else { return Ok(Some((UNIT, None))) };
        let (name, given) = (&self.problem.rules.cost_name, call(method.bind(self.py), step)?);
        match number(name, &given)? {
            f64::INFINITY => Ok(None),
            cost if cost >= 0.0 => Ok(Some((numbers::at_least(cost, UNIT), Some(given.unbind())))),
            _ => Err(PyValueError::new_err(format!(
                "`{name}` returned {given:?} for the action {action:?} in the state {state:?}; a cost must be 0 or more"
            ))),
        }
    }

    /// The moves of a state, which it records if they are new. After a failure the state has none on record.
    pub(super) fn expand(&mut self, id: Id) -> PyResult<&[Edge]> {
        if let Some(known) = self.node(id)?.edges.clone() {
            return Ok(&self.graph.edges[known]);
        }
        let ((state, g), rules, first) = (self.state(id)?, &self.problem.rules, self.graph.edges.len());
        for (action, position) in items("actions", &call(rules.actions.bind(self.py), [&state])?)?.zip(0..) {
            let action = action?;
            let after = call(rules.result.bind(self.py), [&state, &action])?;
            let Some((cost, given_cost)) = self.cost([&state, &action, &after])? else { continue };
            let step = Move { to: self.intern("result", &after, g.saturating_add(cost))?, position };
            self.graph.edges.push(Edge { step, cost, action: action.unbind(), given_cost });
        }
        self.graph.nodes[(id - START) as usize].edges = Some(first..self.graph.edges.len());
        Ok(&self.graph.edges[first..])
    }

    /// Known moves in Python's own terms: each as its action, the state after it, and its cost unless all are 1.
    pub(super) fn steps(&self, moves: &[Move]) -> PyResult<Py<PyAny>> {
        let step = |edge: &'_ Edge| {
            (&edge.action, self.state(edge.step.to)?.0, &edge.given_cost).into_py_any(self.py)
        };
        self.graph.along(moves).map(step).collect::<PyResult<Vec<_>>>()?.into_py_any(self.py)
    }

    pub(super) fn goal_states(&mut self, method: &Py<PyAny>) -> PyResult<Vec<Id>> {
        let goals = items("goal_states", &method.bind(self.py).call0()?)?;
        let goal = |state: PyResult<Object<'py>>| {
            let state = state?;
            let id = self.intern("goal_states", &state, 0)?;
            let complaint =
                || PyValueError::new_err(format!("`goal_states` gave {state:?}, which is no goal"));
            self.node(id)?.is_goal.then_some(id).ok_or_else(complaint)
        };
        goals.map(goal).collect()
    }

    /// The states from which an action leads to this one, each with the cost of that action.
    pub(super) fn predecessors(&mut self, method: &Py<PyAny>, id: Id) -> PyResult<Vec<(Id, Cost)>> {
        let ((state, g), mut found) = (self.state(id)?, Vec::new());
        for pair in items("predecessors", &call(method.bind(self.py), [&state])?)? {
            let pair = pair?;
            let [action, before]: [Object<'py>; 2] = pair.extract().map_err(|_| {
                PyTypeError::new_err(format!(
                    "`predecessors` gave {pair:?}, and not a pair of an action and a state"
                ))
            })?;
            if !call(self.problem.rules.result.bind(self.py), [&before, &action])?.eq(&state)? {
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
