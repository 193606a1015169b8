//! Audits, and states with their true costs.

use anystar::Solver;
use anystar::embedding::{self, AuditScope, Selection};
use anystar::search::Objective;
use anystar::source::{Source, harmless};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::config::Config;
use crate::level::Entry;
use crate::view::View;
use crate::waits::Worker;
use crate::{SearchError, bad_input};

/// Does a job with a solver, on a thread that Ctrl-C can cancel.
fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    mut solver: Solver,
    job: impl FnOnce(&mut Solver) -> Result<T, String> + Send + 'static,
) -> PyResult<T> {
    let worker = Worker::start(move |cancel, sender| {
        solver.cancel = cancel.clone();
        _ = sender.send(job(&mut solver));
    })?;
    match worker.next(py)? {
        _ if worker.cancel.is_cancelled() => Err(PyKeyboardInterrupt::new_err(())),
        Some(Ok(value)) => Ok(value),
        Some(Err(message)) => Err(SearchError::new_err(message)),
        None => Err(SearchError::new_err("the work ended without a result")),
    }
}

fn canonical(plan: Option<&str>, level: &Entry, objective: Objective) -> PyResult<Option<String>> {
    let read = |plan| embedding::best_plan(Source::new("the plan", plan), &level.inner, objective);
    plan.map(read).transpose().map_err(bad_input)
}

/// What an audit finds, as JSON.
#[pyfunction]
pub(crate) fn audit(
    py: Python<'_>,
    config: &Config,
    level: &Entry,
    along: Option<&str>,
    states: Option<usize>,
    samples: Option<usize>,
) -> PyResult<String> {
    let (entry, (solver, objective)) = (level.inner.clone(), config.solver(level.inner.level.puzzle_name())?);
    let scope = AuditScope { along: canonical(along, level, objective)?, states, samples };
    let heading = format!("{}, level {}", harmless(&level.file), entry.number);
    wait_for(py, solver, move |solver| embedding::audit(solver, &heading, &entry.level, objective, scope))
}

/// The states along a plan, or else up to `most` of the level: their view, and the bytes of their rows and their costs.
#[pyfunction]
pub(crate) fn label<'py>(
    py: Python<'py>,
    config: &Config,
    level: &Entry,
    along: Option<&str>,
    most: usize,
) -> PyResult<(View, Bound<'py, PyByteArray>, Bound<'py, PyByteArray>)> {
    let (entry, (solver, objective)) = (level.inner.clone(), config.solver(level.inner.level.puzzle_name())?);
    let selection = canonical(along, level, objective)?.map_or(Selection::All(most), Selection::Along);
    let labelled =
        wait_for(py, solver, move |solver| embedding::label(solver, &entry.level, objective, selection))?;
    let bytes = |bytes| PyByteArray::new(py, bytes);
    Ok((
        View(labelled.view),
        bytes(bytemuck::cast_slice(&labelled.rows)),
        bytes(bytemuck::cast_slice(&labelled.costs)),
    ))
}
