//! Waiting for another thread without the GIL, and with an ear for Ctrl-C.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use anystar::Cancel;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::{lock, stopping};

/// How often Python gets to look at its signals.
pub(crate) const LOOK: Duration = Duration::from_millis(20);

/// Work on a thread of its own, which sends messages. It is cancelled when this is dropped.
pub(crate) struct Worker<T> {
    messages: Mutex<Receiver<T>>,
    thread: JoinHandle<()>,
    pub(crate) cancel: Cancel,
}

impl<T: Send + 'static> Worker<T> {
    pub(crate) fn start(work: impl FnOnce(&Cancel, &Sender<T>) + Send + 'static) -> PyResult<Self> {
        let (cancel, (sender, messages)) = (Cancel::default(), channel());
        let shared = cancel.clone();
        let thread = std::thread::Builder::new().spawn(move || work(&shared, &sender))?;
        Ok(Self { messages: Mutex::new(messages), thread, cancel })
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.thread.is_finished()
    }

    /// Lets Python look at its signals. Ctrl-C cancels the work. So does the exception of any other signal, but that is raised.
    pub(crate) fn listen(&self, py: Python<'_>) -> PyResult<()> {
        py.check_signals().and_then(|()| stopping::check(py)).or_else(|error| {
            self.cancel.cancel();
            if error.is_instance_of::<PyKeyboardInterrupt>(py) { Ok(()) } else { Err(error) }
        })
    }

    /// The next message; `None` when the work has ended. After Ctrl-C the waiting goes on.
    pub(crate) fn next(&self, py: Python<'_>) -> PyResult<Option<T>> {
        loop {
            self.listen(py)?;
            match py.detach(|| lock(&self.messages).recv_timeout(LOOK)) {
                Ok(message) => return Ok(Some(message)),
                Err(RecvTimeoutError::Disconnected) => return Ok(None),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
