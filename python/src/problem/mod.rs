//! A puzzle that is written in Python.
//!
//! The engine searches numbers. A `graph` gives each of Python's states one, and records the moves between them as the search
//! asks for them, so `actions`, `result` and the cost run once for each state. `puzzle` shows that graph to the engine. The
//! text of a plan has, for each move, its position among the actions of its state.

mod auto;
mod graph;
mod heuristic;
mod puzzle;

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex};

use anystar::formats::Level;
use anystar::playable::{Field, Notation, Playable, View};
use anystar::search::{Objective, Plugin, Stride, Tally};
use pyo3::prelude::*;

use crate::config::Config;
use crate::function::Supervisor;
use crate::level::Entry;
use crate::lock;
use graph::{Graph, Id, Move};
pub(crate) use heuristic::plugin as heuristic;
use puzzle::Explorer;

pub(crate) const NAME: &str = "problem";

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
    /// The graph of each search, if Python will ask for states by their rows. Otherwise a graph ends with its search.
    graphs: Option<Mutex<Vec<Arc<Graph>>>>,
}

#[derive(Clone)]
pub(crate) struct Problem(Arc<Shared>);

/// A problem as a level. With `keeps_states`, its states can be asked for by their rows.
#[pyfunction]
pub(crate) fn pose(config: &Config, name: String, rules: Rules, keeps_states: bool) -> Entry {
    let (supervisor, graphs) = (config.supervisor.clone(), keeps_states.then(Mutex::default));
    let problem = Problem(Arc::new(Shared { rules, supervisor, plans: Mutex::default(), graphs }));
    Entry { file: name, inner: Arc::new(Level::from(problem).into()) }
}

impl Problem {
    pub(crate) fn steps(&self, py: Python<'_>, plan: &str) -> Option<Py<PyAny>> {
        lock(&self.0.plans).get(plan).map(|steps| steps.clone_ref(py))
    }

    pub(crate) fn state(&self, py: Python<'_>, graph: usize, id: Id) -> Option<Py<PyAny>> {
        lock(self.0.graphs.as_ref()?).get(graph)?.state(py, id)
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
        let graph = Arc::new(Graph::default());
        let number = self.0.graphs.as_ref().map_or(0, |graphs| {
            let mut graphs = lock(graphs);
            graphs.push(graph.clone());
            graphs.len() - 1
        });
        Explorer::new(self.0.clone(), graph, number)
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
        View::new([Field::Number("graph"), Field::Number("id")])
    }

    #[expect(clippy::cast_possible_wrap, reason = "a graph has fewer than 2^31 states")]
    fn write_row(explorer: &Explorer, &id: &Id, row: &mut Vec<i32>) {
        row.extend([explorer.number as i32, id as i32]);
    }
}
