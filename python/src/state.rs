//! One state, as a Python function gets it.
//!
//! Points, stones and cars cannot change, so each is made once and then shared by all the states that have it.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use pyo3::exceptions::{PyAttributeError, PyRuntimeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyTuple};

use crate::bad_input;
use crate::heuristic::Lender;
use crate::view::{Distance, View};

/// After so many pieces all are forgotten, since thousands of stones can stand on thousands of squares.
const MOST_PIECES: usize = 1 << 18;

/// What the states of one search have in common.
struct Origin {
    puzzle: &'static str,
    level: Py<PyAny>,
    lender: Option<Lender>,
    /// The serial number of the state that the engine has in hand.
    in_hand: AtomicU64,
}

/// Where the pieces are, for a heuristic.
///
/// Sokoban has `player` and `stones`, a maze `player` and `dots`, and Rush Hour `red` and `cars`.
#[pyclass(frozen, module = "anystar")]
pub(crate) struct State {
    origin: Arc<Origin>,
    serial: u64,
    player: Option<Py<PyAny>>,
    pieces: Py<PyTuple>,
}

impl State {
    fn lacks(&self, name: &str) -> PyErr {
        PyAttributeError::new_err(format!("a state of {} has no `{name}`", self.origin.puzzle))
    }

    /// States are equal if they have one `level`, and differ at most in the order of alike stones.
    fn key<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (&self.origin.level, &self.player, PyFrozenSet::new(py, self.pieces.bind(py))?).into_pyobject(py)
    }

    fn pieces_of(&self, puzzle: &str, name: &str) -> PyResult<&Py<PyTuple>> {
        if self.origin.puzzle == puzzle { Ok(&self.pieces) } else { Err(self.lacks(name)) }
    }
}

#[pymethods]
impl State {
    /// What stays the same: the floor, the goals and the distances.
    #[getter]
    fn level(&self) -> &Py<PyAny> {
        &self.origin.level
    }

    /// Where the player stands.
    #[getter]
    fn player(&self) -> PyResult<&Py<PyAny>> {
        self.player.as_ref().ok_or_else(|| self.lacks("player"))
    }

    /// The stones that can ever move.
    #[getter]
    fn stones(&self) -> PyResult<&Py<PyTuple>> {
        self.pieces_of("sokoban", "stones")
    }

    /// The dots that are left.
    #[getter]
    fn dots(&self) -> PyResult<&Py<PyTuple>> {
        self.pieces_of("maze", "dots")
    }

    /// The cars, the red one first.
    #[getter]
    fn cars(&self) -> PyResult<&Py<PyTuple>> {
        self.pieces_of("rush-hour", "cars")
    }

    /// The car that must reach the exit.
    #[getter]
    fn red<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.pieces_of("rush-hour", "red")?.bind(py).get_item(0)
    }

    /// The estimate of a built-in heuristic. It can be asked only during the call that got this state.
    fn heuristic(&self, py: Python<'_>, name: &str) -> PyResult<Distance> {
        let lender = self.origin.lender.as_ref().filter(|_| self.origin.in_hand.load(Relaxed) == self.serial);
        let lender = lender.ok_or_else(|| {
            PyRuntimeError::new_err("`heuristic` can be asked only during the call that got the state")
        })?;
        py.detach(|| lender(name)).map(Distance).map_err(bad_input)
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        self.key(py)?.eq(other.key(py)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<isize> {
        self.key(py)?.hash()
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let pieces = self.pieces.bind(py).repr()?;
        Ok(match &self.player {
            Some(player) => format!("State({}, {pieces})", player.bind(py).repr()?),
            None => format!("State({pieces})"),
        })
    }
}

pub(crate) struct StateMaker {
    view: Py<View>,
    origin: Arc<Origin>,
    /// By the number of a stone or car, or none for a bare point, and the square.
    pieces: HashMap<(Option<usize>, i32, i32), Py<PyAny>, ahash::RandomState>,
    made: u64,
}

impl StateMaker {
    /// `level` makes the pieces.
    pub(crate) fn new(view: Py<View>, level: Py<PyAny>, lender: Option<Lender>) -> Self {
        let origin =
            Arc::new(Origin { puzzle: view.get().0.puzzle, level, lender, in_hand: AtomicU64::new(0) });
        Self { view, origin, pieces: HashMap::with_hasher(ahash::RandomState::with_seed(0)), made: 0 }
    }

    fn piece(&mut self, py: Python<'_>, number: Option<usize>, x: i32, y: i32) -> PyResult<Py<PyAny>> {
        if self.pieces.len() > MOST_PIECES {
            self.pieces.clear();
        }
        let piece = match self.pieces.entry((number, x, y)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(self.origin.level.call_method1(py, intern!(py, "_piece"), (number, x, y))?)
            }
        };
        Ok(piece.clone_ref(py))
    }

    pub(crate) fn make(&mut self, py: Python<'_>, row: &[i32]) -> PyResult<State> {
        let view = self.view.clone_ref(py);
        let (player, rest) = match (self.origin.puzzle, row) {
            ("sokoban" | "maze", [x, y, rest @ ..]) => (Some(self.piece(py, None, *x, *y)?), rest),
            _ => (None, row),
        };
        let pieces: PyResult<Vec<_>> = if self.origin.puzzle == "maze" {
            let left = view.get().0.goals.iter().zip(rest).filter(|(_, is_left)| **is_left == 1);
            left.map(|(dot, _)| self.piece(py, None, i32::from(dot.x as u8), i32::from(dot.y as u8)))
                .collect()
        } else {
            rest.chunks_exact(2)
                .enumerate()
                .map(|(number, at)| self.piece(py, Some(number), at[0], at[1]))
                .collect()
        };
        self.made += 1;
        Ok(State {
            origin: self.origin.clone(),
            serial: self.made,
            player,
            pieces: PyTuple::new(py, pieces?)?.unbind(),
        })
    }

    /// Calls `call` with the state that the engine has in hand.
    pub(crate) fn lend<T>(
        &mut self,
        py: Python<'_>,
        row: &[i32],
        call: impl FnOnce(State) -> PyResult<T>,
    ) -> PyResult<T> {
        let state = self.make(py, row)?;
        self.origin.in_hand.store(state.serial, Relaxed);
        let value = call(state);
        self.origin.in_hand.store(0, Relaxed);
        value
    }
}
