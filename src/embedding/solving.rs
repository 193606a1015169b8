//! Solves levels, one at a time or several at once, and tells what happens in the objects of JSON Lines.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::best_plan;
use crate::config::{Config, Settings};
use crate::formats::Entry;
use crate::report::{Subject, jsonl};
use crate::solver::{memory, searches};
use crate::source::{Source, SourceError};
use crate::{Cancel, Event, Registry, Solver};

/// A level to solve.
pub struct Assignment {
    /// The name of its file.
    pub file: String,
    /// The level.
    pub entry: Arc<Entry>,
    /// A text with a plan to start from.
    pub plans: Option<Source>,
}

/// What has happened.
pub enum News {
    /// A better plan, if there is only one level.
    Solution(String),
    /// The level of this index has ended, with a result for each strategy.
    Results(usize, Vec<String>),
}

/// Levels whose configuration has been checked.
pub struct Jobs {
    registry: Registry,
    settings: HashMap<&'static str, Settings>,
    /// What is amiss with the configuration, short of an error. Every result has it.
    warnings: Vec<String>,
    levels: Vec<(Assignment, Option<String>)>,
}

impl Jobs {
    /// # Errors
    /// The configuration does not suit one of the levels, or a plan to start from fails.
    pub fn new(registry: Registry, config: &Config, levels: Vec<Assignment>) -> Result<Self, SourceError> {
        let mut jobs = Self { registry, settings: HashMap::new(), warnings: Vec::new(), levels: Vec::new() };
        for mut level in levels {
            let puzzle = level.entry.level.puzzle_name();
            if !jobs.settings.contains_key(puzzle) {
                jobs.settings.insert(puzzle, config.resolve(&jobs.registry, puzzle)?);
                jobs.warnings
                    .extend(config.warnings(&jobs.registry, puzzle).iter().map(SourceError::headline));
            }
            let plan = level
                .plans
                .take()
                .map(|plans| best_plan(plans, &level.entry, jobs.settings[puzzle].objective));
            jobs.levels.push((level, plan.transpose()?));
        }
        Ok(jobs)
    }

    /// Solves so many levels at once, beginning them in order, until all have ended or it is cancelled. An error in a
    /// plugin cancels it.
    pub fn run(&self, at_once: usize, cancel: &Cancel, tell: &(impl Fn(News) + Sync)) {
        let (at_once, next) =
            (at_once.min(self.levels.len()).clamp(1, memory::most_threads()), AtomicUsize::new(0));
        searches::settle(cancel);
        let limit = memory::limit(self.settings.values().find_map(|settings| settings.limits.memory));
        let table_bytes = (at_once > 1).then(|| memory::for_tables_of_each(at_once, limit));
        let work = || {
            let mut solver = Solver::with_registry(self.registry.clone());
            (solver.cancel, solver.most_table_bytes) = (cancel.clone(), table_bytes);
            // The first level always gets a result, however soon the cancel comes.
            let begin = |next| {
                (next < self.levels.len() && (next == 0 || !cancel.is_cancelled())).then_some(next + 1)
            };
            while let Ok(index) = next.fetch_update(Relaxed, Relaxed, begin) {
                tell(News::Results(index, self.solve(&mut solver, index, at_once, tell)));
            }
        };
        thread::scope(|scope| {
            for _ in 1..at_once {
                // Where the system has no more threads, those that it gave do all the work.
                _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }

    fn solve(&self, solver: &mut Solver, index: usize, at_once: usize, tell: &impl Fn(News)) -> Vec<String> {
        let (Assignment { file, entry, .. }, known_plan) = &self.levels[index];
        let (settings, mut results) = (&self.settings[entry.level.puzzle_name()], Vec::new());
        solver.share_limits(settings.limits.clone(), at_once);
        for setup in &settings.setups {
            let subject = Subject { file, entry, strategy: &setup.strategy.name };
            (solver.setup, solver.known_plan) = (setup.clone(), known_plan.clone());
            let mut outcome = solver.solve_level(&entry.level, settings.objective, |event| {
                if let (Event::Solution(solution), 1) = (event, self.levels.len()) {
                    tell(News::Solution(jsonl::solution(subject, solution)));
                }
            });
            outcome.warnings.extend_from_slice(&self.warnings);
            results.push(jsonl::result(subject, &outcome));
            if outcome.error.is_some() {
                solver.cancel.cancel();
            }
            if solver.cancel.is_cancelled() {
                break;
            }
        }
        results
    }
}
