//! Calling Python from the threads of a search.
//!
//! A search may outlive the program's last line, and a thread that asks for the GIL while Python shuts down never gets
//! it. So Python closes the door here first, and waits a moment for those inside. One that stays longer is parked.
//!
//! A search of a Python problem calls Python several times for each node. While another thread runs Python, each taking of
//! the GIL costs a switch interval of 5 ms, so such a search *holds* the GIL from one call to the next. Python still makes it
//! take turns as it runs bytecode, like any of its own threads.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use anystar::search::at_thread_end;
use pyo3::ffi;
use pyo3::prelude::*;

use crate::parking::ParkOnExit;

/// How long the exit waits for the calls that are under way. More lets a slow one run its `finally` blocks, and holds
/// up the exit for one that is blocked.
const PATIENCE: Duration = Duration::from_secs(1);
const PAUSE: Duration = Duration::from_millis(1);
/// How long the GIL is held by a search that runs no bytecode. More delays Ctrl-C. It must be well above the switch interval,
/// since a waiting thread asks for its turn only after a whole interval in which the GIL was not released.
const LONGEST_HOLD: Duration = Duration::from_millis(20);
/// So many nodes pass between two readings of the clock for that.
const NODES_A_READING: u32 = 64;

/// Python is about to shut down: no call of a heuristic begins, and those under way are stopped.
static IS_CLOSING: AtomicBool = AtomicBool::new(false);
/// No thread enters Python any more, for whatever purpose.
static IS_CLOSED: AtomicBool = AtomicBool::new(false);
static INSIDE: AtomicUsize = AtomicUsize::new(0);

/// Keeps Python from shutting down.
struct Visit;

impl Visit {
    fn begin() -> Option<Self> {
        INSIDE.fetch_add(1, SeqCst);
        Some(Self).filter(|_| !IS_CLOSED.load(SeqCst))
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        INSIDE.fetch_sub(1, SeqCst);
    }
}

/// Python's record of a thread. Left to itself, Python makes a new one for each call, which takes longer than the call.
#[derive(Clone, Copy)]
struct ThreadState {
    parking: ParkOnExit,
    before: ffi::PyGILState_STATE,
    saved: *mut ffi::PyThreadState,
}

thread_local! {
    /// It must have no destructor. With musl that would run after Python has lost track of the thread, which is fatal.
    static THREAD_STATE: Cell<Option<ThreadState>> = const { Cell::new(None) };
    /// Since when this thread has held the GIL between its calls. That counts as a visit.
    static HELD_SINCE: Cell<Option<Instant>> = const { Cell::new(None) };
    static NODES: Cell<u32> = const { Cell::new(0) };
}

fn keep_thread_state(_: &Visit) {
    let parking = ParkOnExit::begin();
    // SAFETY: during a `Visit` Python is running. The GIL that is taken is given back at once.
    let (before, saved) = unsafe { (ffi::PyGILState_Ensure(), ffi::PyEval_SaveThread()) };
    THREAD_STATE.set(Some(ThreadState { parking, before, saved }));
}

fn release_thread_state() {
    let_go();
    let Some(ThreadState { parking, before, saved }) = THREAD_STATE.take() else { return };
    if let Some(_visit) = Visit::begin() {
        // The objects that the search has dropped, such as all the states of a problem, are freed only as a thread attaches.
        Python::try_attach(|_| ());
        // SAFETY: Python is running, and this undoes `keep_thread_state` on the same thread, which holds no GIL.
        unsafe {
            ffi::PyEval_RestoreThread(saved);
            ffi::PyGILState_Release(before);
        }
    }
    // SAFETY: it began on this thread, and its only copy has been taken.
    unsafe { parking.end() };
}

/// Runs `work` with the GIL, on a thread that Rust has started. `None` once Python is shutting down.
pub(crate) fn attach<T>(work: impl FnOnce(Python<'_>) -> T) -> Option<T> {
    if HELD_SINCE.get().is_some() {
        // SAFETY: `hold` has taken the GIL, and it is not released within `work` without being taken again.
        return Some(work(unsafe { Python::assume_attached() }));
    }
    let visit = Visit::begin()?;
    let mut is_kept = THREAD_STATE.get().is_some();
    if !is_kept {
        keep_thread_state(&visit);
        is_kept = at_thread_end(release_thread_state);
    }
    let value = Python::try_attach(work);
    if !is_kept {
        release_thread_state();
    }
    value
}

/// Takes the GIL until [`let_go`] or the end of the search, if this thread is the engine's and has called Python before.
///
/// It must not be called within [`attach`]. The thread must then [`take_turns`], and may wait for no other that needs Python.
pub(crate) fn hold() {
    if HELD_SINCE.get().is_none()
        && let Some(state) = THREAD_STATE.get()
        && let Some(visit) = Visit::begin()
    {
        // SAFETY: during a `Visit` Python is running. Outside `attach` this thread has no GIL, and its state is saved.
        unsafe { ffi::PyEval_RestoreThread(state.saved) };
        std::mem::forget(visit);
        HELD_SINCE.set(Some(Instant::now()));
    }
}

/// Releases the GIL, if it is held between calls. It must not be called within [`attach`].
pub(crate) fn let_go() {
    if HELD_SINCE.take().is_some() {
        // SAFETY: `hold` has taken the GIL on this thread. The state that is saved is the one in `THREAD_STATE`.
        unsafe { ffi::PyEval_SaveThread() };
        drop(Visit);
    }
}

/// To be called for each node, so that a search among states that it knows already lets other threads run.
pub(crate) fn take_turns() {
    NODES.set((NODES.get() + 1) % NODES_A_READING);
    if NODES.get() == 0 && HELD_SINCE.get().is_some_and(|since| since.elapsed() > LONGEST_HOLD) {
        let_go();
    }
}

pub(crate) fn is_closing() -> bool {
    IS_CLOSING.load(SeqCst)
}

/// To be called as Python exits. Ctrl-C ends the wait.
#[pyfunction]
pub(crate) fn close(py: Python<'_>) {
    IS_CLOSING.store(true, SeqCst);
    let began = Instant::now();
    let wait_for_visitors = || {
        while INSIDE.load(SeqCst) > 0 && began.elapsed() < PATIENCE {
            py.detach(|| std::thread::sleep(PAUSE));
            py.check_signals()?;
        }
        PyResult::Ok(())
    };
    let waited = wait_for_visitors();
    IS_CLOSED.store(true, SeqCst);
    // One may have come in between the last look and the closing.
    _ = waited.and_then(|()| wait_for_visitors());
}
