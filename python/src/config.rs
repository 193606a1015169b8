//! A configuration, with the Python functions that it names.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use anystar::search::Objective;
use anystar::source::{Source, harmless};
use anystar::{Registry, Solver, config};
use pyo3::prelude::*;

use crate::function::{Function, Supervisor};
use crate::heuristic::{self, Declaration};
use crate::problem::{self, Problem};
use crate::{bad_input, lock, order};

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
    pub(crate) supervisor: Supervisor,
    /// Whether problems are among its puzzles.
    takes_problems: bool,
}

impl Config {
    /// What it means for a puzzle.
    pub(crate) fn settings(&self, puzzle: &str) -> PyResult<config::Settings> {
        let mut settings = self.typed.resolve(&self.registry, puzzle).map_err(bad_input)?;
        if puzzle == problem::NAME {
            // Its search holds the GIL, so a second thread could do nothing, and waiting for one would never end.
            settings.limits.threads = Some(1);
        }
        Ok(settings)
    }

    /// A solver with the first strategy for a puzzle, and the objective.
    pub(crate) fn solver(&self, puzzle: &str) -> PyResult<(Solver, Objective)> {
        let mut settings = self.settings(puzzle)?;
        let mut solver = Solver::with_registry(self.registry.clone());
        (solver.setup, solver.limits) = (settings.setups.swap_remove(0), settings.limits);
        Ok((solver, settings.objective))
    }
}

#[pymethods]
impl Config {
    #[new]
    fn new(takes_problems: bool) -> Self {
        let (typed, mut registry, supervisor): (_, Registry, _) = Default::default();
        if takes_problems {
            registry.add_puzzle::<Problem>();
        }
        Self { typed, registry, supervisor, takes_problems }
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

    /// Registers a heuristic, and gives its name. `bind` takes a view or a problem, and gives the function to call on it.
    /// The default one is for problems alone.
    fn add(
        &mut self,
        name: &str,
        bind: Py<PyAny>,
        admissible: bool,
        consistent: bool,
        batch: usize,
        is_default: bool,
    ) -> &'static str {
        let name = for_ever(&format!("python:{}", harmless(name)));
        let declaration = Declaration {
            name,
            is_admissible: admissible,
            is_consistent: consistent,
            batch_size: batch.max(1),
        };
        let function =
            Arc::new(Function { name, bind, takes_batches: batch > 0, supervisor: self.supervisor.clone() });
        if !is_default {
            heuristic::register(&mut self.registry, declaration, &function);
        }
        if self.takes_problems {
            let plugin = problem::heuristic(declaration, function);
            self.registry.add(if is_default { plugin.by_default() } else { plugin });
        }
        name
    }

    /// Registers a function of g, h, the weight and perhaps the best cost as an order, and gives its name.
    fn add_order(&mut self, name: &str, function: Py<PyAny>, takes_best: bool) -> &'static str {
        let name = for_ever(&format!("python:{}", harmless(name)));
        let formula = order::Formula { name, function, takes_best, supervisor: self.supervisor.clone() };
        order::register(&mut self.registry, &Arc::new(formula), self.takes_problems);
        name
    }

    /// The name of the objective that it chooses for a puzzle.
    fn objective(&self, puzzle: &str) -> PyResult<&'static str> {
        Ok(self.solver(puzzle)?.1.name())
    }

    /// The first exception that one of its functions has raised.
    fn take_exception(&self, py: Python<'_>) -> Option<Py<PyAny>> {
        self.supervisor.take_failure().map(|error| error.into_value(py).into_any())
    }
}
