//! A configuration, with the Python functions that it names.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anystar::search::Objective;
use anystar::source::{Source, harmless};
use anystar::{Registry, Solver, config};
use pyo3::prelude::*;

use crate::function::{Failure, Function};
use crate::heuristic::{self, Declaration};
use crate::stopping::Watchdog;
use crate::{bad_input, lock};

/// Plugins have names that live for ever. Each is kept once, however often a function is registered.
fn for_ever(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = lock(&NAMES);
    let kept = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(kept);
    kept
}

#[pyclass(module = "anystar._native")]
pub(crate) struct Config {
    pub(crate) typed: config::Config,
    pub(crate) registry: Registry,
    pub(crate) failure: Failure,
    watchdog: Watchdog,
}

impl Config {
    /// A solver with the first strategy for a puzzle, and the objective.
    pub(crate) fn solver(&self, puzzle: &str) -> PyResult<(Solver, Objective)> {
        let mut settings = self.typed.resolve(&self.registry, puzzle).map_err(bad_input)?;
        let mut solver = Solver::with_registry(self.registry.clone());
        (solver.setup, solver.limits) = (settings.setups.swap_remove(0), settings.limits);
        Ok((solver, settings.objective))
    }
}

#[pymethods]
impl Config {
    #[new]
    fn new() -> Self {
        let (typed, registry, failure, watchdog) = Default::default();
        Self { typed, registry, failure, watchdog }
    }

    fn load(&mut self, file_or_preset: PathBuf) -> PyResult<()> {
        self.typed = config::Config::load(file_or_preset).map_err(bad_input)?;
        Ok(())
    }

    fn parse(&mut self, toml: &str) -> PyResult<()> {
        self.typed = config::Config::parse(Source::new("config", toml), Path::new("")).map_err(bad_input)?;
        Ok(())
    }

    fn set(&mut self, assignment: &str) -> PyResult<()> {
        self.typed.set_from("keyword", assignment).map_err(bad_input)
    }

    /// Registers a heuristic, and gives its name. `bind` takes a view, and gives the function to call on that level.
    fn add(
        &mut self,
        name: &str,
        bind: Py<PyAny>,
        admissible: bool,
        consistent: bool,
        batch: usize,
    ) -> &'static str {
        let name = for_ever(&format!("python:{}", harmless(name)));
        let declaration = Declaration {
            name,
            is_admissible: admissible,
            is_consistent: consistent,
            batch_size: batch.max(1),
        };
        let (failure, watchdog) = (self.failure.clone(), self.watchdog.clone());
        let function = Function { name, bind, takes_batches: batch > 0, failure, watchdog };
        heuristic::register(&mut self.registry, declaration, function);
        name
    }

    /// The name of the objective that it chooses for a puzzle.
    fn objective(&self, puzzle: &str) -> PyResult<&'static str> {
        Ok(self.solver(puzzle)?.1.name())
    }

    /// The first exception that one of its functions has raised.
    fn take_exception(&self, py: Python<'_>) -> Option<Py<PyAny>> {
        self.failure.take().map(|error| error.into_value(py).into_any())
    }
}
