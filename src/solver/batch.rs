//! Solves levels, one at a time or several at once.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use super::{Event, Outcome, Solver, memory, searches};
use crate::config::Settings;
use crate::formats::Level;
use crate::search::{Setup, TraceSink};

/// One level of a [`Batch`], with all that its searches need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// What to solve.
    pub level: Level,
    /// The objective, the limits, and the searches to run one after another.
    pub settings: Settings,
    /// A plan in canonical form, from which each search starts.
    pub known_plan: Option<String>,
    /// Where the nodes of each search are written, if anywhere.
    pub trace: Option<TraceSink>,
}

impl Job {
    /// One with no plan to start from.
    pub fn new(level: Level, settings: Settings) -> Self {
        Self { level, settings, known_plan: None, trace: None }
    }
}

/// What happens to a [`Job`].
#[derive(Debug)]
#[non_exhaustive]
pub enum News<'a> {
    /// Its next search begins.
    Started(&'a Setup),
    /// That search has something to tell.
    Event(Event<'a>),
    /// That search has ended.
    Ended(Box<Outcome>),
    /// The batch was cancelled while the job waited for a thread. This never happens to the first job.
    Skipped,
}

/// A job, with the callback for its news.
struct Submitted {
    job: Job,
    tell: Box<dyn FnMut(News<'_>) + Send>,
    is_first: bool,
}

impl Submitted {
    /// Runs each strategy, with a share of the threads if several `jobs` run at once.
    fn run(mut self, solver: &mut Solver, jobs: usize) {
        let Job { level, settings, known_plan, trace } = self.job;
        solver.limits = settings.limits;
        solver.trace = None;
        if let Some(sink) = trace {
            solver.trace_level(&level, settings.objective, sink);
        }
        if jobs > 1 {
            solver.limits.threads = Some((solver.threads() / jobs).max(1));
        }
        for setup in settings.setups {
            (self.tell)(News::Started(&setup));
            (solver.setup, solver.known_plan) = (setup, known_plan.clone());
            let outcome =
                solver.solve_level(&level, settings.objective, |event| (self.tell)(News::Event(event)));
            (self.tell)(News::Ended(Box::new(outcome)));
            if solver.cancel.is_cancelled() {
                break;
            }
        }
    }
}

/// Solves many levels, several at once if you wish. They begin in the order of their submission, and share the threads
/// and the memory of their limits. End it with [`finish`](Self::finish), or the last jobs may never run.
#[must_use]
pub struct Batch {
    solver: Solver,
    size: usize,
    /// The first jobs are held back until their number is known: if they are few, each gets a larger share.
    held: Vec<Submitted>,
    has_jobs: bool,
    queue: Option<SyncSender<Submitted>>,
    workers: Vec<JoinHandle<()>>,
}

impl Batch {
    /// One that runs up to so many `jobs` at once, with the registry and the [`Cancel`](super::Cancel) of `solver`.
    /// A single job at a time runs on the caller's thread.
    pub fn new(solver: Solver, jobs: usize) -> Self {
        let size = if jobs > 1 { jobs.min(memory::most_threads()) } else { 1 };
        Self { solver, size, held: Vec::new(), has_jobs: false, queue: None, workers: Vec::new() }
    }

    /// The solver that it was made with.
    pub fn solver(&self) -> &Solver {
        &self.solver
    }

    /// How many jobs it runs at once, at most. That is fewer than were asked for if memory is short.
    pub fn jobs(&self) -> usize {
        self.size
    }

    /// Adds a job, and returns when there is room for another. `tell` is called on the job's thread, and is dropped when
    /// the job is over.
    pub fn submit(&mut self, job: Job, tell: impl FnMut(News<'_>) + Send + 'static) {
        let is_first = !std::mem::replace(&mut self.has_jobs, true);
        self.held.push(Submitted { job, tell: Box::new(tell), is_first });
        if self.queue.is_some() || self.held.len() == self.size {
            self.flush();
        }
    }

    /// Starts the first jobs, which are held back until there is one for each thread. Call it before waiting for them.
    pub fn flush(&mut self) {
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
        searches::settle(&self.solver.cancel);
        let (jobs, limit) = (self.held.len(), memory::limit(self.held[0].job.settings.limits.memory));
        let table_bytes = memory::for_tables_of_each(jobs, limit);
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
    ///
    /// # Errors
    /// A job's callback has panicked on a thread of the batch.
    pub fn finish(mut self) -> thread::Result<()> {
        self.flush();
        self.queue = None;
        self.workers.into_iter().try_for_each(JoinHandle::join)
    }
}

fn work(mut solver: Solver, inbox: &Mutex<Receiver<Submitted>>, jobs: usize) {
    let next = || inbox.lock().unwrap_or_else(PoisonError::into_inner).recv().ok();
    while let Some(mut job) = next() {
        if solver.cancel.is_cancelled() && !job.is_first {
            (job.tell)(News::Skipped);
        } else {
            job.run(&mut solver, jobs);
        }
    }
}
