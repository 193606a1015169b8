//! Calling a Python function with the rows of states.

use std::sync::{Arc, Mutex};

use anystar::playable;
use anystar::search::Budget;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::heuristic::Lender;
use crate::state::StateMaker;
use crate::stopping::{Caller, Watchdog};
use crate::view::View;
use crate::{interpreter, lock};

/// The first exception of a search, to be raised again when it has ended.
#[derive(Clone, Default)]
pub(crate) struct Failure(Arc<Mutex<Option<PyErr>>>);

impl Failure {
    pub(crate) fn take(&self) -> Option<PyErr> {
        lock(&self.0).take()
    }

    /// Runs Python on a thread of the search. If that raises, the search is told only who did.
    fn guard<T>(&self, name: &str, work: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, String> {
        match (!interpreter::is_closing()).then(|| interpreter::attach(work)).flatten() {
            Some(Ok(value)) => Ok(value),
            Some(Err(error)) => {
                lock(&self.0).get_or_insert(error);
                Err(format!("the heuristic `{name}` raised an exception"))
            }
            None => Err("Python is shutting down".to_owned()),
        }
    }
}

pub(crate) struct Function {
    pub(crate) name: &'static str,
    /// From a view to the function for that level.
    pub(crate) bind: Py<PyAny>,
    pub(crate) takes_batches: bool,
    pub(crate) failure: Failure,
    pub(crate) watchdog: Watchdog,
}

/// A function, for one level.
pub(crate) struct BoundFunction {
    name: &'static str,
    function: Py<PyAny>,
    /// `None` if it takes the bytes of many rows, and gives those of as many floats.
    states: Option<StateMaker>,
    failure: Failure,
    caller: Arc<Caller>,
}

impl Function {
    /// Makes it ready for one search of a level. The `budget` tells when that is over, and no call is of use any more.
    pub(crate) fn bind(
        &self,
        view: playable::View,
        lender: Lender,
        budget: Budget,
    ) -> Result<BoundFunction, String> {
        self.failure.guard(self.name, |py| {
            let view = Py::new(py, View(view))?;
            let (function, level): (Py<PyAny>, Py<PyAny>) = self.bind.call1(py, (&view,))?.extract(py)?;
            let states = (!self.takes_batches).then(|| StateMaker::new(view, level, Some(lender)));
            let (failure, caller) = (self.failure.clone(), self.watchdog.caller(budget));
            Ok(BoundFunction { name: self.name, function, states, failure, caller })
        })
    }
}

impl BoundFunction {
    /// Appends a value for each of so many rows: 0 or more, and infinite for a state that has no plan.
    pub(crate) fn evaluate(
        &mut self,
        rows: &[i32],
        count: usize,
        values: &mut Vec<f64>,
    ) -> Result<(), String> {
        let Self { name, function, states, failure, caller } = self;
        let mut call = |py: Python<'_>| {
            if let Some(states) = states {
                let value = states.lend(py, rows, |state| function.bind(py).call1((state,)))?;
                let complaint =
                    |_| PyTypeError::new_err(format!("`{name}` returned {value:?}, and not a number"));
                values.push(value.extract().map_err(complaint)?);
            } else {
                let bytes =
                    function.bind(py).call1((PyByteArray::new(py, bytemuck::cast_slice(rows)), count))?;
                let floats = bytes.cast::<PyBytes>()?.as_bytes().chunks_exact(size_of::<f64>());
                values.extend(floats.map(bytemuck::pod_read_unaligned::<f64>));
            }
            match values.iter().find(|value| value.is_nan() || **value < 0.0) {
                Some(bad) => Err(PyValueError::new_err(format!(
                    "`{name}` returned {bad}, and not a number that is 0 or more"
                ))),
                None => Ok(()),
            }
        };
        failure.guard(name, |py| caller.call(py, || call(py)))
    }
}
