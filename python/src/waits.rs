//! Waiting for another thread without the GIL, and with an ear for Ctrl-C.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use anystar::Cancel;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::{lock, stopping};

/// How often Python gets to look at its signals.
const LOOK: Duration = Duration::from_millis(20);

/// Work on a thread of its own, which sends messages. It is cancelled when this is dropped.
pub(crate) struct Worker<T> {
    messages: Mutex<Receiver<T>>,
    pub(crate) cancel: Cancel,
}

impl<T: Send + 'static> Worker<T> {
    pub(crate) fn start(work: impl FnOnce(&Cancel, &Sender<T>) + Send + 'static) -> PyResult<Self> {
        let (cancel, (sender, messages)) = (Cancel::default(), channel());
        let shared = cancel.clone();
        std::thread::Builder::new().spawn(move || work(&shared, &sender))?;
        Ok(Self { messages: Mutex::new(messages), cancel })
    }

    /// The next message; `None` when the work has ended. Ctrl-C cancels the work, and the waiting goes on. So does the
    /// exception of any other signal, but that is raised.
    pub(crate) fn next(&self, py: Python<'_>) -> PyResult<Option<T>> {
        loop {
            if let Err(error) = py.check_signals().and_then(|()| stopping::check(py)) {
                self.cancel.cancel();
                if !error.is_instance_of::<PyKeyboardInterrupt>(py) {
                    return Err(error);
                }
            }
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
