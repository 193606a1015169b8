//! Calling Python from the threads of a search.
//!
//! A search may outlive the program's last line, and a thread that asks for the GIL while Python shuts down never gets
//! it. So Python closes the door here first, and waits for those inside.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use pyo3::ffi;
use pyo3::prelude::*;

/// How long the exit waits for a heuristic to return.
const PATIENCE: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(1);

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
struct ThreadState {
    before: ffi::PyGILState_STATE,
    saved: *mut ffi::PyThreadState,
}

impl ThreadState {
    fn new() -> Self {
        // SAFETY: it is made during a `Visit`, so Python is running. The GIL that is taken is given back at once.
        unsafe { Self { before: ffi::PyGILState_Ensure(), saved: ffi::PyEval_SaveThread() } }
    }
}

impl Drop for ThreadState {
    fn drop(&mut self) {
        if let Some(_visit) = Visit::begin() {
            // SAFETY: Python is running, and this undoes `new` on the same thread, which holds no GIL as it ends.
            unsafe {
                ffi::PyEval_RestoreThread(self.saved);
                ffi::PyGILState_Release(self.before);
            }
        }
    }
}

thread_local! {
    static THREAD_STATE: ThreadState = ThreadState::new();
}

/// Runs `work` with the GIL, on a thread that Rust has started. `None` once Python is shutting down.
pub(crate) fn attach<T>(work: impl FnOnce(Python<'_>) -> T) -> Option<T> {
    let _visit = Visit::begin()?;
    THREAD_STATE.with(|_| Python::try_attach(work))
}

/// To be called as Python exits.
#[pyfunction]
pub(crate) fn close(py: Python<'_>) {
    IS_CLOSED.store(true, SeqCst);
    let began = Instant::now();
    py.detach(|| {
        while INSIDE.load(SeqCst) > 0 && began.elapsed() < PATIENCE {
            std::thread::sleep(PAUSE);
        }
    });
}
