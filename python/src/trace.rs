//! Hands the events of a trace to Python, no faster than it takes them.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, TrySendError, sync_channel};

use anystar::search::TraceSink;
use pyo3::prelude::*;

use crate::waits::{LOOK, Worker};
use crate::{interpreter, lock};

/// How many events the search may be ahead. More wakes its thread less often, and does more work that nobody may want.
const BACKLOG: usize = 256;
/// A search writes its last events as it ends, which may be after its verdict. They are awaited for so many looks. More
/// outlasts a busier machine, and holds up the end of a trace whose search is caught in a call that blocks.
const LOOKS_AFTER_THE_END: usize = 50;

pub(crate) struct Trace {
    /// Dropping it frees a search that waits for room.
    events: Mutex<Option<Receiver<String>>>,
    is_closed: AtomicBool,
}

impl Trace {
    pub(crate) fn new() -> (Self, TraceSink) {
        let (sender, events) = sync_channel(BACKLOG);
        let sink = TraceSink::new(move |event| {
            let line = serde_json::to_string(event).map_err(|error| error.to_string())?;
            if let Err(TrySendError::Full(line)) = sender.try_send(line) {
                // Python cannot make room without the GIL.
                interpreter::let_go();
                _ = sender.send(line);
            }
            Ok(())
        });
        (Self { events: Mutex::new(Some(events)), is_closed: AtomicBool::new(false) }, sink)
    }

    /// Drops the events that have not been read, and all that follow.
    pub(crate) fn close(&self) {
        self.is_closed.store(true, Relaxed);
        // If another thread is waiting for an event, that one drops them.
        if let Ok(mut events) = self.events.try_lock() {
            *events = None;
        }
    }

    /// The next event of the search that `worker` runs, as JSON.
    pub(crate) fn next(&self, py: Python<'_>, worker: &Worker<String>) -> PyResult<Option<String>> {
        let mut looks_left = LOOKS_AFTER_THE_END;
        while looks_left > 0 && !self.is_closed.load(Relaxed) {
            worker.listen(py)?;
            let ready = self.events.try_lock().ok().and_then(|events| events.as_ref()?.try_recv().ok());
            let wait = || py.detach(|| Some(lock(&self.events).as_ref()?.recv_timeout(LOOK)));
            match ready.map(Ok).or_else(wait) {
                Some(Ok(line)) => return Ok(Some(line)),
                Some(Err(RecvTimeoutError::Timeout)) => looks_left -= usize::from(worker.has_ended()),
                _ => break,
            }
        }
        self.close();
        Ok(None)
    }
}
