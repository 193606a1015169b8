//! Calling Python's functions from a search: any of them safely, and a heuristic with the rows of states.

use std::sync::{Arc, Mutex};

use anystar::playable;
use anystar::search::Budget;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::heuristic::Lender;
use crate::state::{Source, StateMaker};
use crate::stopping::{Caller, Watchdog};
use crate::view::View;
use crate::{interpreter, lock};

/// What all the calls under one configuration share.
#[derive(Clone, Default)]
pub(crate) struct Supervisor {
    /// The first exception, to be raised again when the search has ended.
    failure: Arc<Mutex<Option<PyErr>>>,
    watchdog: Watchdog,
}

impl Supervisor {
    pub(crate) fn take_failure(&self) -> Option<PyErr> {
        lock(&self.failure).take()
    }

    /// Runs Python on a thread of the search. If that raises, the search is told only `who` did.
    pub(crate) fn guard<T>(
        &self,
        who: &str,
        work: impl FnOnce(Python<'_>) -> PyResult<T>,
    ) -> Result<T, String> {
        match (!interpreter::is_closing()).then(|| interpreter::attach(work)).flatten() {
            Some(Ok(value)) => Ok(value),
            Some(Err(error)) => {
                lock(&self.failure).get_or_insert(error);
                Err(format!("{who} raised an exception"))
            }
            None => Err("Python is shutting down".to_owned()),
        }
    }

    /// For the calls of one function in the search that has this `budget`.
    pub(crate) fn calls(&self, who: String, budget: &Budget) -> Calls {
        Calls {
            supervisor: self.clone(),
            who,
            caller: self.watchdog.caller(budget.clone()),
            budget: budget.clone(),
        }
    }
}

/// The calls of one function in one search. An exception ends the search, and the end of the search stops a call.
pub(crate) struct Calls {
    supervisor: Supervisor,
    who: String,
    caller: Arc<Caller>,
    budget: Budget,
}

impl Calls {
    pub(crate) fn is_over(&self) -> bool {
        self.budget.check().is_err()
    }

    /// Makes a call, unless the search is over. If this gives `None`, the search is over afterwards.
    pub(crate) fn make<T>(&self, call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
        if self.is_over() { None } else { self.make_anyway(call) }
    }

    pub(crate) fn make_anyway<T>(&self, call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
        match self.supervisor.guard(&self.who, |py| self.caller.call(py, || call(py))) {
            Ok(Some(value)) => return Some(value),
            // This changes nothing, unless the call was stopped by the end of the program.
            Ok(None) => self.budget.fail("Python is shutting down"),
            Err(message) => self.budget.fail(message),
        }
        None
    }
}

/// What the function of this `name` has returned, as a float.
pub(crate) fn number(name: &str, value: &Bound<'_, PyAny>) -> PyResult<f64> {
    value
        .extract()
        .map_err(|_| PyTypeError::new_err(format!("`{name}` returned {value:?}, and not a number")))
}

/// Refuses what is no cost or estimate.
pub(crate) fn not_negative(name: &str, value: f64) -> PyResult<f64> {
    if value >= 0.0 {
        return Ok(value);
    }
    Err(PyValueError::new_err(format!("`{name}` returned {value}, and not a number that is 0 or more")))
}

/// A heuristic.
pub(crate) struct Function {
    pub(crate) name: &'static str,
    /// From a view, or from a problem, to the function for that level.
    pub(crate) bind: Py<PyAny>,
    pub(crate) takes_batches: bool,
    pub(crate) supervisor: Supervisor,
}

/// A function, for one level.
pub(crate) struct BoundFunction {
    name: &'static str,
    function: Py<PyAny>,
    /// `None` if it takes the bytes of many rows, and gives those of as many floats.
    states: Option<StateMaker>,
    calls: Calls,
}

impl Function {
    pub(crate) fn who(&self) -> String {
        format!("the heuristic `{}`", self.name)
    }

    /// Makes it ready for one search of a level. The `budget` tells when that is over, and no call is of use any more.
    pub(crate) fn bind(
        &self,
        view: playable::View,
        lender: Lender,
        budget: &Budget,
    ) -> Result<BoundFunction, String> {
        self.supervisor.guard(&self.who(), |py| {
            let view = Py::new(py, View(view))?;
            let (function, level): (Py<PyAny>, Py<PyAny>) = self.bind.call1(py, (&view,))?.extract(py)?;
            let states = (!self.takes_batches).then(|| StateMaker::new(view, level, Source::Search(lender)));
            let calls = self.supervisor.calls(self.who(), budget);
            Ok(BoundFunction { name: self.name, function, states, calls })
        })
    }
}

impl BoundFunction {
    /// Fills the empty `values` with one for each of so many rows: 0 or more, and infinite for a state that has no plan.
    /// Once the search is over or the function has failed, they are 0.
    pub(crate) fn evaluate(&mut self, rows: &[i32], count: usize, values: &mut Vec<f64>) {
        let Self { name, function, states, calls } = self;
        let answered = calls.make(|py| {
            if let Some(states) = states {
                values
                    .push(number(name, &states.lend(py, rows, |state| function.bind(py).call1((state,)))?)?);
            } else {
                let bytes =
                    function.bind(py).call1((PyByteArray::new(py, bytemuck::cast_slice(rows)), count))?;
                let floats = bytes.cast::<PyBytes>()?.as_bytes().chunks_exact(size_of::<f64>());
                values.extend(floats.map(bytemuck::pod_read_unaligned::<f64>));
            }
            values.iter().try_for_each(|&value| not_negative(name, value).map(drop))
        });
        if answered.is_none() {
            values.clear();
        }
        values.resize(count, 0.0);
    }
}
