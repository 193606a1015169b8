//! Searches that run while Python does something else, or waits.

use std::collections::{BTreeMap, HashMap};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex};

use anystar::report::{Message, Subject};
use anystar::source::SourceError;
use anystar::{Batch, Cancel, Event, Job, News, Solver, formats};
use pyo3::prelude::*;

use crate::config::Config;
use crate::level::Entry;
use crate::lock;
use crate::trace::Trace;
use crate::waits::Worker;

/// By the index of the level: the result of each strategy, as JSON.
type Results = Arc<Mutex<BTreeMap<usize, Vec<String>>>>;

/// Turns the news of one level into JSON for Python.
struct Reporter {
    index: usize,
    file: String,
    entry: Arc<formats::Entry>,
    /// That of the search that is running.
    strategy: String,
    /// What is amiss with the configuration, short of an error. Every result has it.
    warnings: Vec<String>,
    /// Where better plans go, if this is the only level.
    plans: Option<Sender<String>>,
    results: Results,
    cancel: Cancel,
}

impl Reporter {
    fn report(&mut self, news: News<'_>) {
        let subject = Subject::new(&self.file, &self.entry, &self.strategy);
        match (news, &self.plans) {
            (News::Started(setup), _) => self.strategy.clone_from(&setup.strategy.name),
            (News::Event(Event::Solution(solution)), Some(plans)) => {
                _ = plans.send(Message::solution(subject, solution).line());
            }
            (News::Ended(mut outcome), _) => {
                outcome.warnings.extend_from_slice(&self.warnings);
                let result = Message::result(subject, &outcome).line();
                lock(&self.results).entry(self.index).or_default().push(result);
                // An error in a plugin is raised in Python, so the other levels would be solved in vain.
                if outcome.error.is_some() {
                    self.cancel.cancel();
                }
            }
            _ => {}
        }
    }
}

#[pyclass(frozen, module = "anystar._native")]
pub(crate) struct Run {
    worker: Worker<String>,
    trace: Option<Trace>,
    results: Results,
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
        is_traced: bool,
    ) -> PyResult<Self> {
        let (trace, sink) = is_traced.then(Trace::new).unzip();
        let Config { typed, registry, .. } = config;
        let (mut by_puzzle, mut warnings, mut jobs) = (HashMap::new(), Vec::new(), Vec::new());
        for level in &levels {
            let puzzle = level.inner.level.puzzle_name();
            if !by_puzzle.contains_key(puzzle) {
                by_puzzle.insert(puzzle, config.settings(puzzle)?);
                warnings.extend(typed.warnings(registry, puzzle).iter().map(SourceError::headline));
            }
            let mut job = Job::new(level.inner.level.clone(), by_puzzle[puzzle].clone());
            job.known_plan = level.best_plan(plan, job.settings.objective)?;
            job.trace.clone_from(&sink);
            jobs.push((job, level.file.clone(), level.inner.clone()));
        }
        let (mut solver, results) = (Solver::with_registry(registry.clone()), Results::default());
        let kept = results.clone();
        let worker = Worker::start(move |cancel, plans| {
            solver.cancel = cancel.clone();
            let (mut batch, plans) = (Batch::new(solver, at_once), (jobs.len() == 1).then_some(plans));
            // The first level always gets a result, however soon the cancel comes.
            let begun =
                jobs.into_iter().enumerate().take_while(|&(index, _)| index == 0 || !cancel.is_cancelled());
            for (index, (job, file, entry)) in begun {
                let mut reporter = Reporter {
                    index,
                    file,
                    entry,
                    strategy: String::new(),
                    warnings: warnings.clone(),
                    plans: plans.cloned(),
                    results: kept.clone(),
                    cancel: cancel.clone(),
                };
                batch.submit(job, move |news| reporter.report(news));
            }
            // A job that has panicked leaves its level without a result.
            _ = batch.finish();
        })?;
        Ok(Self { worker, trace, results })
    }

    /// Waits for a better plan of the only level, as JSON. `None` when the search has ended.
    fn next_plan(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.worker.next(py)
    }

    /// Waits for the next event of the trace, as JSON. `None` when the search has ended or was cancelled.
    fn next_event(&self, py: Python<'_>) -> PyResult<Option<String>> {
        self.trace.as_ref().map_or(Ok(None), |trace| trace.next(py, &self.worker))
    }

    /// Waits for the end. For each level that was begun, it gives the result of each strategy, as JSON.
    fn results(&self, py: Python<'_>) -> PyResult<Vec<Vec<String>>> {
        self.trace.iter().for_each(Trace::close);
        while self.worker.next(py)?.is_some() {}
        Ok(lock(&self.results).values().cloned().collect())
    }

    fn cancel(&self) {
        self.worker.cancel.cancel();
        self.trace.iter().for_each(Trace::close);
    }
}
