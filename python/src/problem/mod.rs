//! A puzzle that is written in Python.
//!
//! The engine searches numbers. A `graph` gives each of Python's states one, and its `builder` records the moves between them as
//! the search asks for them, so each method runs once for each state. `puzzle` shows that graph to the engine. The text of a plan
//! has, for each move, its position among the actions of its state.

mod auto;
mod builder;
mod graph;
mod heuristic;
mod puzzle;

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex};

use anystar::formats::Level;
use anystar::playable::{Field, Notation, Playable, View};
use anystar::search::{Cost, Objective, Plugin, Stride, Tally};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::config::Config;
use crate::function::Supervisor;
use crate::level::Entry;
use crate::lock;
use graph::{Id, Move};
pub(crate) use heuristic::plugin as heuristic;
use puzzle::Explorer;

pub(crate) const NAME: &str = "problem";
/// What a cost of 1 counts as. More tells closer costs apart, and lowers what a path may cost.
const UNIT: Cost = 1_000_000_000;

/// The methods of a problem, whichever names its class has for them.
#[derive(FromPyObject)]
pub(crate) struct Rules {
    problem: Py<PyAny>,
    initial: Py<PyAny>,
    actions: Py<PyAny>,
    result: Py<PyAny>,
    is_goal: Py<PyAny>,
    /// `None` if every action costs 1.
    cost: Option<Py<PyAny>>,
    /// The name that the class has for `cost`.
    cost_name: String,
    /// Both or neither are there.
    predecessors: Option<Py<PyAny>>,
    goal_states: Option<Py<PyAny>>,
}

struct Shared {
    rules: Rules,
    supervisor: Supervisor,
    /// The steps of each plan that has passed a replay, by its text. They outlive the graph, and need no further call
    /// of methods that may have failed since.
    plans: Mutex<HashMap<String, Py<PyAny>>>,
    /// The states of all its searches, the initial one first, if Python will ask for them by their rows.
    kept: Option<Py<PyList>>,
}

impl Shared {
    /// The row of a new state.
    fn keep(&self, state: &Bound<'_, PyAny>) -> PyResult<i32> {
        let Some(kept) = self.kept.as_ref().map(|kept| kept.bind(state.py())) else { return Ok(0) };
        kept.append(state)?;
        Ok(i32::try_from(kept.len() - 1)?)
    }
}

#[derive(Clone)]
pub(crate) struct Problem(Arc<Shared>);

/// A problem as a level. The row of a state is its index in the list `kept`, which must hold the initial state.
#[pyfunction]
pub(crate) fn pose(config: &Config, name: String, rules: Rules, kept: Option<Py<PyList>>) -> Entry {
    let shared = Shared { rules, supervisor: config.supervisor.clone(), plans: Mutex::default(), kept };
    Entry { file: name, inner: Arc::new(Level::from(Problem(Arc::new(shared))).into()) }
}

impl Problem {
    pub(crate) fn steps(&self, py: Python<'_>, plan: &str) -> Option<Py<PyAny>> {
        lock(&self.0.plans).get(plan).map(|steps| steps.clone_ref(py))
    }

    pub(crate) fn state<'py>(&self, py: Python<'py>, row: i32) -> Option<Bound<'py, PyAny>> {
        self.0.kept.as_ref()?.bind(py).get_item(row.try_into().ok()?).ok()
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Problem")
    }
}

impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Problem {}

impl Playable for Problem {
    type Puzzle = Explorer;

    const OBJECTIVES: &[Objective] = &[Objective::Cost];
    const NOTATION: Notation = Notation::Words;

    fn puzzle(&self, _: Objective) -> Explorer {
        Explorer::new(self.0.clone())
    }

    /// Python shows the states of a problem itself, so no board is drawn here.
    fn after(&self, moves: &[&str]) -> (Self, Tally) {
        (self.clone(), Tally::of_moves(moves.len() as u64))
    }

    fn rows(&self) -> Vec<String> {
        Vec::new()
    }

    fn plugins() -> Vec<Plugin<Explorer>> {
        vec![Plugin::from(auto::strategy()).by_default()]
    }

    fn read_moves(explorer: &Explorer, plan: &str, stride: Stride) -> Option<Vec<Move>> {
        (stride == Stride::Steps).then(|| explorer.follow(plan).ok()).flatten()
    }

    fn view(_: &Explorer) -> View {
        View::new([Field::Number("row")])
    }

    fn write_row(explorer: &Explorer, &id: &Id, row: &mut Vec<i32>) {
        row.push(explorer.graph.get().and_then(|graph| Some(graph.node(id)?.row)).unwrap_or(-1));
    }
}
