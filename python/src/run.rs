//! Searches that run while Python does something else, or waits.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use anystar::embedding::{Assignment, Jobs, News};
use anystar::source::Source;
use pyo3::prelude::*;

use crate::config::Config;
use crate::level::Entry;
use crate::waits::Worker;
use crate::{bad_input, lock};

#[pyclass(frozen, module = "anystar._native")]
pub(crate) struct Run {
    worker: Worker<String>,
    /// By the index of the level: the result of each strategy.
    results: Arc<Mutex<BTreeMap<usize, Vec<String>>>>,
}

#[pymethods]
impl Run {
    /// Begins to solve levels, so many at once, from a plan if one is given.
    #[new]
    fn new(
        config: &Config,
        levels: Vec<PyRef<'_, Entry>>,
        at_once: usize,
        plan: Option<&str>,
    ) -> PyResult<Self> {
        let assignment = |level: &PyRef<'_, Entry>| Assignment {
            file: level.file.clone(),
            entry: level.inner.clone(),
            plans: plan.map(|plan| Source::new("the plan", plan)),
        };
        let jobs = Jobs::new(config.registry.clone(), &config.typed, levels.iter().map(assignment).collect());
        let jobs = jobs.map_err(bad_input)?;
        let results = Arc::<Mutex<BTreeMap<_, _>>>::default();
        let kept = results.clone();
        let worker = Worker::start(move |cancel, plans| {
            jobs.run(at_once, cancel, &|news| match news {
                News::Solution(solution) => _ = plans.send(solution),
                News::Results(index, lines) => _ = lock(&kept).insert(index, lines),
            });
        })?;
        Ok(Self { worker, results })
    }

    /// Waits for a better plan of the only level, as JSON. `None` when the search has ended.
    fn next_plan(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.worker.next(py)
    }

    /// Waits for the end. For each level that was begun, it gives the result of each strategy, as JSON.
    fn results(&self, py: Python<'_>) -> PyResult<Vec<Vec<String>>> {
        while self.worker.next(py)?.is_some() {}
        Ok(lock(&self.results).values().cloned().collect())
    }

    fn cancel(&self) {
        self.worker.cancel.cancel();
    }
}
