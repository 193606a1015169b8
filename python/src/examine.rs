//! Audits, and states with their true costs.

use anystar::Solver;
use anystar::audit::{Audit, Example, Quality, Scope, Selection};
use anystar::formats::Level;
use anystar::search::Amount;
use anystar::source::harmless;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use serde_json::json;

use crate::SearchError;
use crate::config::Config;
use crate::level::Entry;
use crate::numbers::Number;
use crate::view::View;
use crate::waits::Worker;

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

/// The attributes of Python's `Audit`, as JSON.
fn attributes(audit: &Audit, heading: &str, level: &Level) -> String {
    let example = |example: &Example| {
        let Example { path, plan, cost, unit, is_exact, remark, .. } = example;
        json!({
            "path": path, "plan": plan, "cost": Amount::new(*cost, *unit), "is_exact": is_exact, "remark": remark,
            "text": example.describe(level),
        })
    };
    let faults = audit.findings.iter().filter(|finding| finding.is_violation);
    let violations = faults.clone().map(|finding| format!("{}: {}", finding.part, finding.statement));
    let attributes = json!({
        "admissible": audit.verdict(Quality::Admissible),
        "consistent": audit.verdict(Quality::Consistent),
        "complete": audit.is_complete,
        "exhaustive": audit.is_exhaustive,
        "violations": violations.collect::<Vec<_>>(),
        "examples": faults.flat_map(|finding| &finding.examples).map(example).collect::<Vec<_>>(),
        "text": audit.describe(heading, level),
    });
    attributes.to_string()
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
    let mut scope = Scope::new(level.best_plan(along, objective)?);
    (scope.states, scope.samples) = (states.unwrap_or(scope.states), samples.unwrap_or(scope.samples));
    let heading = if entry.level.puzzle_name() == crate::problem::NAME {
        harmless(&level.file).into_owned()
    } else {
        format!("{}, level {}, objective {}", harmless(&level.file), entry.number, objective.first())
    };
    wait_for(py, solver, move |solver| {
        Ok(attributes(&solver.audit(&entry.level, objective, &scope)?, &heading, &entry.level))
    })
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
    let selection = level.best_plan(along, objective)?.map_or(Selection::All(most), Selection::Along);
    let labelled = wait_for(py, solver, move |solver| solver.label(&entry.level, objective, selection))?;
    let float = |cost| Number::reported(Amount::new(cost, labelled.view.unit)).float();
    let costs: Vec<_> = labelled.costs.iter().map(|cost| cost.map_or(f64::INFINITY, float)).collect();
    let bytes = |bytes| PyByteArray::new(py, bytes);
    Ok((
        View(labelled.view),
        bytes(bytemuck::cast_slice(&labelled.rows)),
        bytes(bytemuck::cast_slice(&costs)),
    ))
}
