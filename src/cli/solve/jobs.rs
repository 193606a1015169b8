//! Solves levels, one at a time or several at once.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use super::after::Opening;
use super::output::Turn;
use crate::config::Settings;
use crate::formats::Entry;
use crate::report::Record;
use crate::report::sok::Saved;
use crate::solver::memory;
use crate::{Event, Solver};

/// One level, with all that its searches need.
pub(super) struct Job {
    pub(super) turn: Turn,
    pub(super) file: String,
    pub(super) entry: Arc<Entry>,
    pub(super) saved: Saved,
    pub(super) settings: Settings,
    pub(super) opening: Option<Opening>,
    /// A plan to start from, without the opening.
    pub(super) known_plan: Option<String>,
}

impl Job {
    /// Runs each strategy, with a share of the threads if `jobs` run at once.
    fn run(self, solver: &mut Solver, jobs: usize) {
        let Self { turn, file, entry, saved, settings, opening, known_plan } = self;
        let level = opening.as_ref().map_or(&entry.level, Opening::rest);
        let tell =
            |record| turn.record(opening.iter().fold(record, |record, opening| opening.prepend(record)));
        let cancel = solver.cancel.clone();
        solver.share_limits(settings.limits, jobs);
        tell(Record::Level { file, entry: entry.clone(), saved });
        for setup in settings.setups {
            tell(Record::Search { strategy: setup.strategy.name.clone() });
            (solver.setup, solver.known_plan) = (setup, known_plan.clone());
            let outcome = solver.solve_level(level, settings.objective, |event| {
                tell(match event {
                    Event::Solution(solution) => Record::Solution(solution.clone()),
                    Event::Snapshot(snapshot) => Record::Snapshot(snapshot.clone()),
                });
                if turn.is_unread() {
                    cancel.cancel();
                }
            });
            tell(Record::Outcome(Box::new(outcome)));
            if cancel.is_cancelled() || turn.is_unread() {
                break;
            }
        }
    }
}

/// Runs jobs on the caller's thread, or several at once on threads of their own.
pub(super) struct Pool {
    pub(super) solver: Solver,
    pub(super) size: usize,
    /// The first jobs are held back until their number is known: if they are few, each gets a larger share.
    held: Vec<Job>,
    queue: Option<SyncSender<Job>>,
    workers: Vec<JoinHandle<()>>,
}

impl Pool {
    pub(super) fn new(solver: Solver, size: usize) -> Self {
        let size = if size > 1 { size.min(memory::most_threads()) } else { 1 };
        Self { solver, size, held: Vec::new(), queue: None, workers: Vec::new() }
    }

    /// Returns when there is room for another job.
    pub(super) fn submit(&mut self, job: Job) {
        self.held.push(job);
        if self.queue.is_some() || self.held.len() == self.size {
            self.release();
        }
    }

    /// Starts the jobs that are held back.
    pub(super) fn release(&mut self) {
        if self.queue.is_none() && self.held.len() > 1 {
            self.start_workers();
        }
        for job in self.held.drain(..) {
            match &self.queue {
                // If the workers are gone, `finish` says so.
                Some(queue) => _ = queue.send(job),
                None => job.run(&mut self.solver, 1),
            }
        }
    }

    fn start_workers(&mut self) {
        let jobs = self.held.len();
        let table_bytes =
            memory::for_tables_of_each(jobs, memory::limit(self.held[0].settings.limits.memory));
        let (queue, inbox) = sync_channel(0);
        let inbox = Arc::new(Mutex::new(inbox));
        for _ in 0..jobs {
            let (mut solver, inbox) = (Solver::with_registry(self.solver.registry.clone()), inbox.clone());
            solver.cancel = self.solver.cancel.clone();
            solver.most_table_bytes = Some(table_bytes);
            // Where the system has no more threads, those that it gave do all the work.
            self.workers.extend(thread::Builder::new().spawn(move || work(solver, &inbox, jobs)));
        }
        self.queue = (!self.workers.is_empty()).then_some(queue);
    }

    /// Waits for every job.
    pub(super) fn finish(mut self) -> thread::Result<()> {
        self.release();
        self.queue = None;
        self.workers.into_iter().try_for_each(JoinHandle::join)
    }
}

fn work(mut solver: Solver, inbox: &Mutex<Receiver<Job>>, jobs: usize) {
    let next = || inbox.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
    while let Some(job) = next() {
        if solver.cancel.is_cancelled() {
            job.turn.record(Record::Unsearched { entry: job.entry, is_solved: false });
        } else {
            job.run(&mut solver, jobs);
        }
    }
}
