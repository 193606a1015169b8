//! Lends the moves and the heuristics of a level to a search that is written in Python.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use anystar::Solver;
use anystar::formats::Level;
use anystar::playable::{self, Playable, StateOf};
use anystar::search::{Heuristic, Objective, Puzzle, Stride};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::config::Config;
use crate::level::Entry;
use crate::numbers::Number;
use crate::state::{Source, State, StateMaker};
use crate::view::View;
use crate::{bad_input, for_each_puzzle, lock};

/// A state as the puzzle packs it, and as its view shows it.
pub(crate) struct Written {
    packed: Box<[u64]>,
    row: Vec<i32>,
}

/// A level of any puzzle, whose states are packed.
pub(crate) trait Lent: Send + Sync {
    fn view(&self) -> playable::View;
    fn start(&self) -> Written;
    fn is_goal(&self, packed: &[u64]) -> bool;
    /// The text of each move, the state after it, and its cost.
    fn successors(&self, packed: &[u64]) -> Vec<(String, Written, Number)>;
    fn estimate(&self, heuristic: &str, packed: &[u64]) -> Result<Number, String>;
}

type Heuristics<P> = HashMap<String, Box<dyn Heuristic<P>>>;

struct LentLevel<L: Playable> {
    puzzle: Arc<L::Puzzle>,
    stride: Stride,
    solver: Solver,
    /// Each is built when it is first asked.
    heuristics: Mutex<Heuristics<L::Puzzle>>,
}

impl<L: Playable> LentLevel<L> {
    fn write(&self, state: &StateOf<L>) -> Written {
        let (mut packed, mut row) = (vec![0; self.puzzle.packed_bits().div_ceil(64).max(1)], Vec::new());
        // A longer stride may forget where the player stands, and the text of the next move begins there.
        self.puzzle.pack(state, Stride::Steps, &mut packed);
        L::write_row(&self.puzzle, state, &mut row);
        Written { packed: packed.into(), row }
    }

    fn read(&self, packed: &[u64]) -> StateOf<L> {
        let mut state = self.puzzle.start();
        self.puzzle.unpack(packed, &mut state);
        state
    }
}

impl<L: Playable> Lent for LentLevel<L> {
    fn view(&self) -> playable::View {
        playable::View::of::<L>(&self.puzzle)
    }

    fn start(&self) -> Written {
        self.write(&self.puzzle.start())
    }

    fn is_goal(&self, packed: &[u64]) -> bool {
        self.puzzle.is_goal(&self.read(packed))
    }

    fn successors(&self, packed: &[u64]) -> Vec<(String, Written, Number)> {
        let (puzzle, state, mut moves) = (&self.puzzle, self.read(packed), Vec::new());
        puzzle.moves(&state, self.stride, &mut moves);
        let successor = |(step, cost)| {
            let mut after = state.clone();
            puzzle.apply(&mut after, step);
            (puzzle.write_move(&state, step), self.write(&after), Number::of(Some(cost), puzzle.unit()))
        };
        moves.into_iter().map(successor).collect()
    }

    fn estimate(&self, name: &str, packed: &[u64]) -> Result<Number, String> {
        let mut heuristics = lock(&self.heuristics);
        if !heuristics.contains_key(name) {
            let built = self.solver.heuristic(self.puzzle.clone(), &name.into());
            heuristics.insert(name.to_owned(), built.map_err(|halt| halt.to_string())?);
        }
        let state = self.read(packed);
        // Some heuristics keep their best for the second opinion.
        let both = |heuristic: &mut Box<dyn Heuristic<_>>| {
            Some(heuristic.estimate(&state)?.max(heuristic.refine(&state)?))
        };
        Ok(Number::of(heuristics.get_mut(name).and_then(both), self.puzzle.unit()))
    }
}

/// It takes the solver if the level is an `L`.
fn lend<L: Playable>(
    level: &Level,
    objective: Objective,
    solver: &mut Option<Solver>,
) -> Option<Arc<dyn Lent>> {
    let (puzzle, solver) = (level.downcast_ref::<L>()?.puzzle(objective), solver.take()?);
    let stride = puzzle.stride_for(solver.setup.search.successors.unwrap_or(Stride::Steps));
    Some(Arc::new(LentLevel::<L> { puzzle: Arc::new(puzzle), stride, solver, heuristics: Mutex::default() }))
}

/// The packed form of a state, which must come from this level.
fn packed<'a>(lent: &Arc<dyn Lent>, state: &'a State) -> PyResult<&'a [u64]> {
    let is_own = state.space().is_some_and(|space| Arc::ptr_eq(space, lent));
    is_own.then_some(&*state.packed).ok_or_else(|| bad_input("the state does not come from this space"))
}

#[pyclass(frozen, module = "anystar._native")]
pub(crate) struct Space {
    lent: Arc<dyn Lent>,
    states: Mutex<StateMaker>,
}

impl Space {
    fn state(&self, py: Python<'_>, written: Written) -> PyResult<State> {
        let mut states = self.states.lock_py_attached(py).unwrap_or_else(PoisonError::into_inner);
        let mut state = states.make(py, &written.row)?;
        state.packed = written.packed;
        Ok(state)
    }
}

#[pymethods]
impl Space {
    /// `show` takes a view, and gives the `level` of the states.
    #[new]
    fn new(py: Python<'_>, config: &Config, level: &Entry, show: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (level, (solver, objective)) =
            (&level.inner.level, config.solver(level.inner.level.puzzle_name())?);
        if objective != objective.first() {
            return Err(bad_input(format!("a move of a space has one cost, and `{objective}` counts two")));
        }
        let mut solver = Some(solver);
        let lent = for_each_puzzle!(lend(level, objective, &mut solver)).into_iter().flatten().next();
        let lent = lent.ok_or_else(|| bad_input("the level has no space to lend"))?;
        let view = Py::new(py, View(lent.view()))?;
        let shown = show.call1((&view,))?.unbind();
        Ok(Self { states: Mutex::new(StateMaker::new(view, shown, Source::Space(lent.clone()))), lent })
    }

    fn start(&self, py: Python<'_>) -> PyResult<State> {
        self.state(py, self.lent.start())
    }

    fn is_goal(&self, state: &State) -> PyResult<bool> {
        Ok(self.lent.is_goal(packed(&self.lent, state)?))
    }

    fn successors(&self, py: Python<'_>, state: &State) -> PyResult<Vec<(String, State, Number)>> {
        let successors = self.lent.successors(packed(&self.lent, state)?);
        successors.into_iter().map(|(text, after, cost)| Ok((text, self.state(py, after)?, cost))).collect()
    }

    /// It builds the heuristic now, so that a wrong name is reported here.
    fn heuristic(&self, py: Python<'_>, name: String) -> PyResult<Estimator> {
        py.detach(|| self.lent.estimate(&name, &self.lent.start().packed)).map_err(bad_input)?;
        Ok(Estimator { lent: self.lent.clone(), name })
    }
}

/// A built-in heuristic, as a function of the states of one space.
#[pyclass(frozen, module = "anystar._native")]
pub(crate) struct Estimator {
    lent: Arc<dyn Lent>,
    name: String,
}

#[pymethods]
impl Estimator {
    fn __call__(&self, py: Python<'_>, state: &State) -> PyResult<Number> {
        let packed = packed(&self.lent, state)?;
        // A heuristic may take seconds to enlarge its tables.
        py.detach(|| self.lent.estimate(&self.name, packed)).map_err(bad_input)
    }

    fn __repr__(&self) -> String {
        format!("<the heuristic {} of a space>", self.name)
    }
}
