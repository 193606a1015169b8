//! Stops a call of a heuristic that goes on after its search has ended.
//!
//! A watchdog raises `SearchEnded` in the call's thread, as Ctrl-C raises `KeyboardInterrupt` in the main one. If the
//! call catches that and goes on, each further one raises the next as it is made, until one lands outside every `try`.
//! Python delivers them only between bytecodes, so a call that sleeps or blocks gets its exception when it wakes.

use std::cell::Cell;
use std::ffi::c_long;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use anystar::search::Budget;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyTuple;
use pyo3::{ffi, intern};

use crate::{interpreter, lock};

/// How often the watchdog looks. It looks seldom if all its calls have been overdue for `BLOCKED`.
const LOOK: Duration = Duration::from_millis(10);
const SELDOM: Duration = Duration::from_millis(200);
const BLOCKED: Duration = Duration::from_secs(1);
/// How long a call may go on after its search. More lets slower functions end by themselves, and lets an endless one
/// compete longer with the next search for the GIL. The wait doubles after each exception, for `finally` blocks.
const GRACE: Duration = Duration::from_millis(50);
/// The same for a call that is importing a module. One that is left half imported may never load again.
const IMPORT_GRACE: Duration = Duration::from_secs(100);
/// No thread has this identifier.
const IDLE: usize = 0;

thread_local! {
    /// While this thread is in a call: how many `SearchEnded` that has had.
    static RAISED: Cell<Option<u32>> = const { Cell::new(None) };
}

/// The calls of one function in one search. Its flags change only under the GIL.
pub(crate) struct Caller {
    budget: Budget,
    /// The thread that is in a call, or `IDLE`.
    thread: AtomicUsize,
    is_stopped: AtomicBool,
}

impl Caller {
    /// Makes a call that the watchdog can stop. If it does, what the call gave or raised is dropped, and this gives `None`.
    pub(crate) fn call<T>(&self, py: Python<'_>, call: impl FnOnce() -> PyResult<T>) -> PyResult<Option<T>> {
        RAISED.set(Some(0));
        self.thread.store(this_thread(), Relaxed);
        let ended = call();
        self.thread.store(IDLE, Relaxed);
        RAISED.set(None);
        if self.is_stopped.swap(false, Relaxed) {
            discard_pending(py).map(|()| None)
        } else {
            ended.map(Some)
        }
    }
}

/// Watches the callers of one configuration, on a thread that lives as long as any of them.
#[derive(Clone, Default)]
pub(crate) struct Watchdog(Arc<Mutex<Inbox>>);

#[derive(Default)]
struct Inbox {
    callers: Vec<Weak<Caller>>,
    has_thread: bool,
}

impl Watchdog {
    pub(crate) fn caller(&self, budget: Budget) -> Arc<Caller> {
        let caller = Arc::new(Caller { budget, thread: IDLE.into(), is_stopped: false.into() });
        let (mut inbox, own) = (lock(&self.0), self.clone());
        inbox.callers.push(Arc::downgrade(&caller));
        // Where the system has no thread to give, calls run to their end.
        inbox.has_thread = inbox.has_thread || std::thread::Builder::new().spawn(move || own.watch()).is_ok();
        caller
    }

    fn watch(&self) {
        let mut watched: Vec<Watched> = Vec::new();
        loop {
            let are_blocked = !watched.is_empty() && watched.iter().all(|each| each.overdue() > BLOCKED);
            std::thread::sleep(if are_blocked { SELDOM } else { LOOK });
            watched.retain_mut(Watched::look);
            let mut inbox = lock(&self.0);
            watched.extend(inbox.callers.drain(..).map(|caller| Watched { caller, ended: None, due: GRACE }));
            if watched.is_empty() {
                inbox.has_thread = false;
                return;
            }
        }
    }
}

struct Watched {
    caller: Weak<Caller>,
    /// When its search was seen to have ended.
    ended: Option<Instant>,
    /// How long after that the next exception is due.
    due: Duration,
}

impl Watched {
    fn overdue(&self) -> Duration {
        self.ended.map_or(Duration::ZERO, |ended| ended.elapsed())
    }

    /// Stops its call if that is due, and tells whether there is still anything to watch.
    fn look(&mut self) -> bool {
        let Some(caller) = self.caller.upgrade() else { return false };
        if caller.budget.check().is_err() || interpreter::is_closing() {
            self.ended.get_or_insert_with(Instant::now);
        }
        if self.overdue() >= self.due && caller.thread.load(Relaxed) != IDLE {
            let spares_import = self.overdue() < IMPORT_GRACE;
            match interpreter::attach(|py| stop(py, &caller, spares_import)) {
                Some(Ok(true)) => self.due = 2 * self.overdue() + GRACE,
                Some(_) => {}
                None => return false,
            }
        }
        true
    }
}

/// Tells whether it has raised the exception.
fn stop(py: Python<'_>, caller: &Caller, spares_import: bool) -> PyResult<bool> {
    let thread = caller.thread.load(Relaxed);
    if spares_import && module(py)?.call_method1(intern!(py, "is_importing"), (thread,))?.is_truthy()? {
        return Ok(false);
    }
    let exception = search_ended(py)?;
    // Python may have let the call return meanwhile. From here on the GIL is kept.
    if thread == IDLE || caller.thread.load(Relaxed) != thread {
        return Ok(false);
    }
    caller.is_stopped.store(true, Relaxed);
    raise_in(thread, &exception);
    // Before 3.13 an undelivered exception slows every thread, until any thread takes one.
    discard_pending(py).map(|()| true)
}

fn module(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE.get_or_try_init(py, || py.import("anystar._stopping").map(Bound::unbind))?.bind(py))
}

fn search_ended(py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
    module(py)?.getattr(intern!(py, "SearchEnded"))
}

fn this_thread() -> usize {
    // SAFETY: it only asks the system.
    unsafe { ffi::PyThread_get_thread_ident() as usize }
}

#[expect(clippy::cast_possible_wrap, reason = "PyO3 declares the unsigned identifier as signed")]
fn raise_in(thread: usize, exception: &Bound<'_, PyAny>) {
    // SAFETY: the GIL is held, and Python takes a reference of its own.
    unsafe { ffi::PyThreadState_SetAsyncExc(thread as c_long, exception.as_ptr()) };
}

/// Runs a bytecode, so that Python delivers an exception that is pending for this thread.
fn listen(py: Python<'_>) -> PyResult<()> {
    module(py)?.call_method0(intern!(py, "listen")).map(drop)
}

/// Leaves this thread with no pending exception, whether it had one or not.
fn discard_pending(py: Python<'_>) -> PyResult<()> {
    raise_in(this_thread(), &search_ended(py)?);
    _ = listen(py);
    Ok(())
}

/// Lets a heuristic be stopped while it waits for a search of its own.
pub(crate) fn check(py: Python<'_>) -> PyResult<()> {
    if RAISED.get().is_some() { listen(py) } else { Ok(()) }
}

/// The constructor of `SearchEnded`. It is native, so that the exception that it raises cannot land in it.
#[pyfunction]
#[pyo3(signature = (*_arguments))]
pub(crate) fn insist(py: Python<'_>, _arguments: &Bound<'_, PyTuple>) -> PyResult<()> {
    if let Some(earlier) = RAISED.get() {
        RAISED.set(Some(earlier.saturating_add(1)));
        if earlier > 0 {
            raise_in(this_thread(), &search_ended(py)?);
        }
    }
    Ok(())
}
