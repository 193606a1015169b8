//! The threads that searches run on. One that has ended a search waits a moment for the next, since starting and waking a
//! thread takes longer than an easy level does.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

use crate::search::schedule::threads;

/// How long a thread keeps asking before it sleeps. More spares longer searches the waking, and burns more of a core.
pub(super) const EAGER: Duration = Duration::from_micros(400);
/// How long an idle thread waits before it ends.
const IDLE: Duration = Duration::from_millis(20);

/// It calls its argument once its thread may be given the next job.
type Job = Box<dyn FnOnce(&dyn Fn()) + Send>;

struct Worker {
    thread: ThreadId,
    /// The child of a fork has its parent's list, but none of those threads.
    process: u32,
    jobs: Sender<Job>,
}

fn idle() -> MutexGuard<'static, Vec<Worker>> {
    static WORKERS: Mutex<Vec<Worker>> = Mutex::new(Vec::new());
    WORKERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Asks again and again for up to `patience`, and lets other threads run in between.
pub(super) fn eagerly<T>(patience: Duration, mut ask: impl FnMut() -> Option<T>) -> Option<T> {
    let began = Instant::now();
    loop {
        let answer = ask();
        if answer.is_some() || began.elapsed() >= patience {
            return answer;
        }
        std::thread::yield_now();
    }
}

/// Runs a job on an idle thread, or on a new one.
pub(super) fn start(job: impl FnOnce(&dyn Fn()) + Send + 'static) -> std::io::Result<()> {
    let worker = idle().pop_if(|worker| worker.process == std::process::id());
    let jobs = if let Some(worker) = worker {
        worker.jobs
    } else {
        let (jobs, inbox) = channel();
        let own = jobs.clone();
        threads::builder().spawn(move || work(&own, &inbox))?;
        jobs
    };
    // A thread ends only once it has taken itself off the list.
    _ = jobs.send(Box::new(job));
    Ok(())
}

fn work(jobs: &Sender<Job>, inbox: &Receiver<Job>) {
    let thread = std::thread::current().id();
    let offer = || idle().push(Worker { thread, process: std::process::id(), jobs: jobs.clone() });
    loop {
        match eagerly(EAGER, || inbox.try_recv().ok()).map_or_else(|| inbox.recv_timeout(IDLE), Ok) {
            Ok(job) => job(&offer),
            Err(RecvTimeoutError::Timeout)
                if idle().extract_if(.., |worker| worker.thread == thread).count() == 0 => {}
            Err(_) => return,
        }
    }
}
