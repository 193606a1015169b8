//! The threads of all the searches in the process, from their start until they have freed their tables.
//!
//! A verdict never waits for its thread, which is then a *leftover*: it is freeing its tables, or it is still in a
//! plugin and may never come back. Memory belongs to the process, so every later search has to reckon with the
//! leftovers, whichever [`Solver`](super::Solver) they came from.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::{Cancel, WATCH, memory, workers};
use crate::search::schedule::threads;
use crate::search::{Budget, Run, Salvage, Search, Stop};

/// How long after its verdict a leftover is expected back. A search that needs its memory waits that long. More
/// outlasts slower plugins, and holds up a level that is short of memory when the plugin never returns.
const PATIENCE: Duration = Duration::from_secs(3);
/// The next clock does not start while a leftover frees its tables, for this long and a second for each
/// `FREED_IN_A_SECOND`. More keeps slow freeing off that clock, and loses more to a destructor that hangs.
const LEAST_FREEING: Duration = Duration::from_millis(100);
const FREED_IN_A_SECOND: f64 = 4e9;
/// Tables of more than this part of the free memory must not be counted against the next search once they are gone.
const LARGE_DIVISOR: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Working,
    Freeing,
    Ended,
}

#[derive(Clone, Copy)]
struct Verdict {
    at: Instant,
    /// When freeing its tables should be over.
    freed_by: Instant,
}

pub(super) struct SearchThread {
    budget: Budget,
    /// The bytes that the process held when it began, without those of any leftover.
    baseline: usize,
    phase: Mutex<Phase>,
    changed: Condvar,
    verdict: OnceLock<Verdict>,
}

impl SearchThread {
    fn enter(&self, phase: Phase) {
        *lock(&self.phase) = phase;
        self.changed.notify_all();
    }

    fn phase(&self) -> Phase {
        *lock(&self.phase)
    }

    /// Waits for one look of the watchdog at most.
    fn wait_while(&self, phase: Phase) {
        drop(self.changed.wait_timeout_while(lock(&self.phase), WATCH, |now| *now == phase));
    }

    pub(super) fn has_ended(&self) -> bool {
        self.phase() == Phase::Ended
    }

    /// Whether it may yet give its memory back, as far as anyone should wait for that.
    pub(super) fn is_expected(&self) -> bool {
        !self.has_ended() && self.verdict.get().is_none_or(|verdict| verdict.at.elapsed() < PATIENCE)
    }

    fn is_freeing_in_time(&self) -> bool {
        self.phase() == Phase::Freeing && self.verdict.get().is_some_and(|it| Instant::now() < it.freed_by)
    }

    /// The bytes of its tables.
    pub(super) fn reserved(&self) -> usize {
        self.budget.reserved()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The searches whose threads have not ended.
fn all() -> Vec<Arc<SearchThread>> {
    let mut list = list();
    list.retain(|search| !search.has_ended());
    list.clone()
}

type Threads = Vec<Arc<SearchThread>>;

fn list() -> MutexGuard<'static, Threads> {
    static THREADS: Mutex<Threads> = Mutex::new(Vec::new());
    static OWNER: Mutex<u32> = Mutex::new(0);
    let (mut threads, process) = (lock(&THREADS), std::process::id());
    if std::mem::replace(&mut *lock(&OWNER), process) != process {
        // The child of a fork has its parent's list, but none of those threads.
        threads.clear();
    }
    threads
}

/// The searches that have had their verdict, and whose threads have not ended.
pub(super) fn leftovers() -> Vec<Arc<SearchThread>> {
    all().into_iter().filter(|search| search.verdict.get().is_some()).collect()
}

/// What a process of `resident` bytes holds without these leftovers.
pub(super) fn baseline(leftovers: &[Arc<SearchThread>], resident: usize) -> usize {
    // The size before a search also leaves out what its plugins took without asking. It does not serve for long, since
    // the program's own data changes.
    let (recent, old): (Vec<_>, Vec<_>) = leftovers.iter().partition(|leftover| leftover.is_expected());
    let without_old = resident.saturating_sub(old.iter().map(|leftover| leftover.reserved()).sum());
    recent.iter().map(|leftover| leftover.baseline).fold(without_old, usize::min)
}

/// Makes ready for a search: lets the leftovers free their tables, unless it is cancelled. It does not wait for one
/// that is still in a plugin.
pub(super) fn settle(cancel: &Cancel) {
    for leftover in leftovers() {
        workers::eagerly(workers::EAGER, || {
            leftover.phase.try_lock().ok().filter(|phase| **phase != Phase::Freeing).map(drop)
        });
        while leftover.is_freeing_in_time() && !cancel.is_cancelled() {
            leftover.wait_while(Phase::Freeing);
        }
    }
    // Tables that will be given back must not pass for the program's own data, or each would raise the default limit.
    if !all().iter().any(|search| search.is_expected()) {
        memory::measure_again();
    }
}

/// A search that awaits its verdict. Dropping this makes it a leftover.
pub(super) struct Running {
    search: Arc<SearchThread>,
    salvage: Salvage,
}

impl Running {
    /// Does `work` on a thread of its own, calls `announce_end`, and then frees the search that `work` has returned.
    pub(super) fn start(
        run: &Run,
        baseline: usize,
        work: impl FnOnce(&Run) -> Option<Box<dyn Search>> + Send + 'static,
        announce_end: impl FnOnce() + Send + 'static,
    ) -> std::io::Result<Self> {
        let search = Arc::new(SearchThread {
            budget: run.budget.clone(),
            baseline,
            phase: Mutex::new(Phase::Working),
            changed: Condvar::new(),
            verdict: OnceLock::new(),
        });
        let (own, shared) = (EndsOnDrop(search.clone()), run.clone());
        workers::start(move |become_idle| {
            let own = own;
            threads::run(|| {
                let tables = work(&shared);
                let is_large = shared.budget.reserved() > shared.budget.available() / LARGE_DIVISOR;
                own.0.enter(Phase::Freeing);
                announce_end();
                drop((tables, shared));
                if is_large {
                    memory::forget_resident();
                }
            });
            become_idle();
        })?;
        list().push(search.clone());
        Ok(Self { search, salvage: run.salvage.clone() })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let (search, salvage, at) = (self.search.clone(), self.salvage.clone(), Instant::now());
        // It has a reason already, unless the caller has panicked.
        search.budget.stop(Stop::Interrupt);
        // Its tables may not grow any more, nor wait to: the memory is the next search's.
        search.budget.withhold(usize::MAX, false);
        let freeing = LEAST_FREEING + Duration::from_secs_f64(search.reserved() as f64 / FREED_IN_A_SECOND);
        search.verdict.get_or_init(|| Verdict { at, freed_by: at + freeing });
        if search.phase() == Phase::Working {
            // One member that is caught in a plugin must not keep the tables of all the others, which fall idle one by one.
            _ = std::thread::Builder::new().spawn(move || {
                while search.phase() == Phase::Working && search.is_expected() {
                    salvage.free();
                    search.wait_while(Phase::Working);
                }
            });
        }
    }
}

/// Marks the end of a thread, also if a plugin's destructor panics.
struct EndsOnDrop(Arc<SearchThread>);

impl Drop for EndsOnDrop {
    fn drop(&mut self) {
        self.0.enter(Phase::Ended);
    }
}
