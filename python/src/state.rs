//! One state, as a Python function gets it. Its attributes are the fields of its level's view.
//!
//! Points, stones and cars cannot change, so each is made once and then shared by all the states that have it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use anystar::playable::Field;
use pyo3::exceptions::{PyAttributeError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::PyTuple;
use pyo3::{IntoPyObjectExt, intern};

use crate::bad_input;
use crate::heuristic::Lender;
use crate::numbers::Number;
use crate::space::Lent;
use crate::view::View;

/// After so many pieces all are forgotten, since thousands of stones can stand on thousands of squares.
const MOST_PIECES: usize = 1 << 18;
/// Fixed, so that a set of states has the same order in every run.
const HASHER: ahash::RandomState = ahash::RandomState::with_seeds(1, 2, 3, 4);

pub(crate) fn name_of(field: Field) -> &'static str {
    match field {
        Field::Number(name) | Field::Numbers(name, _) | Field::Point(name) => name,
        Field::Stones => "stones",
        Field::Dots => "dots",
        Field::Cars => "cars",
        _ => "",
    }
}

/// Where states come from, and so who can give them a built-in estimate.
pub(crate) enum Source {
    Search(Lender),
    Space(Arc<dyn Lent>),
    Data,
}

/// What the states of one search have in common.
struct Origin {
    view: Py<View>,
    level: Py<PyAny>,
    source: Source,
    /// The serial number of the state that the engine has in hand.
    in_hand: AtomicU64,
}

/// Where the pieces are, for a heuristic.
///
/// Sokoban has `player` and `stones`, a maze `player` and `dots`, Rush Hour `red` and `cars`, sliding tiles `tiles` and
/// `blank`, and a grid `player`.
#[pyclass(frozen, module = "anystar")]
pub(crate) struct State {
    origin: Arc<Origin>,
    serial: u64,
    row: Box<[i32]>,
    /// One for each field of the view.
    values: Box<[Py<PyAny>]>,
    /// The puzzle's own packed form, in a state of a space.
    pub(crate) packed: Box<[u64]>,
}

impl State {
    pub(crate) fn space(&self) -> Option<&Arc<dyn Lent>> {
        if let Source::Space(space) = &self.origin.source { Some(space) } else { None }
    }

    fn field(&self, name: &str) -> PyResult<&Py<PyAny>> {
        let index = self.origin.view.get().0.fields.iter().position(|&field| name_of(field) == name);
        index.map(|index| &self.values[index]).ok_or_else(|| {
            PyAttributeError::new_err(format!(
                "a state of {} has no `{name}`",
                self.origin.view.get().0.puzzle
            ))
        })
    }

    /// Its row with alike stones in order, so that states which differ only in that order are equal.
    fn key(&self) -> Cow<'_, [i32]> {
        let view = &self.origin.view.get().0;
        if view.stones.len() < 2 {
            return Cow::Borrowed(&self.row);
        }
        let before = view.fields.iter().take_while(|&&field| field != Field::Stones);
        let mut row = self.row.to_vec();
        let places = &mut row[before.map(|&field| view.length_of(field)).sum::<usize>()..];
        let stones = view.stones.iter().zip(places.chunks_exact(2));
        let mut sorted: Vec<_> =
            stones.map(|(stone, at)| (stone.push_cost, stone.goal_set, [at[0], at[1]])).collect();
        sorted.sort_unstable();
        places.chunks_exact_mut(2).zip(sorted).for_each(|(place, (.., at))| place.copy_from_slice(&at));
        Cow::Owned(row)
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
        self.field("player")
    }

    /// The stones that can ever move.
    #[getter]
    fn stones(&self) -> PyResult<&Py<PyAny>> {
        self.field("stones")
    }

    /// The dots that are left.
    #[getter]
    fn dots(&self) -> PyResult<&Py<PyAny>> {
        self.field("dots")
    }

    /// The cars, the red one first.
    #[getter]
    fn cars(&self) -> PyResult<&Py<PyAny>> {
        self.field("cars")
    }

    /// The car that must reach the exit.
    #[getter]
    fn red<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.field("cars").or_else(|_| self.field("red"))?.bind(py).get_item(0)
    }

    /// The tile on each square in reading order, with 0 for the blank.
    #[getter]
    fn tiles(&self) -> PyResult<&Py<PyAny>> {
        self.field("tiles")
    }

    /// Where the blank is.
    #[getter]
    fn blank(&self) -> PyResult<&Py<PyAny>> {
        self.field("blank")
    }

    /// The estimate of a built-in heuristic. In a search it can be asked only during the call that got this state.
    fn heuristic(&self, py: Python<'_>, name: &str) -> PyResult<Number> {
        match &self.origin.source {
            Source::Space(space) => py.detach(|| space.estimate(name, &self.packed)).map_err(bad_input),
            Source::Search(lender) if self.origin.in_hand.load(Relaxed) == self.serial => {
                Ok(Number::of(py.detach(|| lender(name)).map_err(bad_input)?, self.origin.view.get().0.unit))
            }
            _ => Err(PyRuntimeError::new_err(
                "`heuristic` can be asked only during the call that got the state",
            )),
        }
    }

    /// States of one `level` have an order, which means nothing but lets a heap break its ties.
    fn __richcmp__(&self, py: Python<'_>, other: &Self, comparison: CompareOp) -> PyResult<Py<PyAny>> {
        if !self.origin.level.is(&other.origin.level) {
            return Ok(py.NotImplemented());
        }
        comparison.matches(self.key().cmp(&other.key())).into_py_any(py)
    }

    fn __hash__(&self) -> u64 {
        HASHER.hash_one(self.key())
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let values = self.values.iter().map(|value| Ok(value.bind(py).repr()?.to_string()));
        Ok(format!("State({})", values.collect::<PyResult<Vec<_>>>()?.join(", ")))
    }
}

pub(crate) struct StateMaker {
    origin: Arc<Origin>,
    /// By the number of a stone or car, or none for a bare point, and the square.
    pieces: HashMap<(Option<usize>, i32, i32), Py<PyAny>, ahash::RandomState>,
    made: u64,
}

impl StateMaker {
    /// `level` makes the pieces.
    pub(crate) fn new(view: Py<View>, level: Py<PyAny>, source: Source) -> Self {
        let origin = Arc::new(Origin { view, level, source, in_hand: AtomicU64::new(0) });
        Self { origin, pieces: HashMap::with_hasher(HASHER), made: 0 }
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

    #[expect(clippy::cast_possible_wrap, reason = "coordinates are small")]
    fn value(&mut self, py: Python<'_>, view: &View, field: Field, numbers: &[i32]) -> PyResult<Py<PyAny>> {
        let pieces: PyResult<Vec<_>> = match field {
            Field::Number(_) => return numbers[0].into_py_any(py),
            Field::Point(_) => return self.piece(py, None, numbers[0], numbers[1]),
            Field::Dots => {
                let left = view.0.goals.iter().zip(numbers).filter(|(_, is_left)| **is_left == 1);
                left.map(|(dot, _)| self.piece(py, None, dot.x as i32, dot.y as i32)).collect()
            }
            Field::Stones | Field::Cars => {
                let places = numbers.chunks_exact(2).enumerate();
                places.map(|(number, at)| self.piece(py, Some(number), at[0], at[1])).collect()
            }
            _ => return PyTuple::new(py, numbers)?.into_py_any(py),
        };
        PyTuple::new(py, pieces?)?.into_py_any(py)
    }

    pub(crate) fn make(&mut self, py: Python<'_>, row: &[i32]) -> PyResult<State> {
        let (origin, mut rest) = (self.origin.clone(), row);
        let view = origin.view.get();
        let value = |&field: &Field| {
            let numbers =
                rest.split_off(..view.0.length_of(field)).ok_or_else(|| bad_input("the row is too short"))?;
            self.value(py, view, field, numbers)
        };
        let values = view.0.fields.iter().map(value).collect::<PyResult<_>>()?;
        self.made += 1;
        Ok(State { origin, serial: self.made, row: row.into(), values, packed: Box::default() })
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
