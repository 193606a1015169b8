//! Running searches, and the server-sent events that follow them.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll};

use hyper::StatusCode;
use hyper::body::{Body, Bytes, Frame};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::response::Refusal;
use crate::Cancel;
use crate::page::Backend;

const MAX_SEARCHES: usize = 2;

#[derive(Clone, Default)]
pub(super) struct Searches(Arc<Mutex<Table>>);

#[derive(Default)]
struct Table {
    last_id: u64,
    running: BTreeMap<u64, Cancel>,
}

impl Searches {
    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn admit(&self, cancel: &Cancel) -> Option<Ticket> {
        let mut table = self.table();
        (table.running.len() < MAX_SEARCHES).then(|| {
            let id = table.last_id + 1;
            table.last_id = id;
            table.running.insert(id, cancel.clone());
            Ticket { id, searches: self.clone() }
        })
    }

    pub(super) fn start(&self, backend: &Backend, request: &[u8]) -> Result<Events, Refusal> {
        // A page that is slow to read must not hold up the thread that watches the search's limits.
        let (sender, receiver) = unbounded_channel();
        let send = move |event| _ = sender.send(format!("data: {event}\n\n").into());
        let search = backend.search(request, Arc::new(send)).map_err(Refusal::bad)?;
        let events = Events { receiver, cancel: search.cancel() };
        let ticket = self.admit(&events.cancel).ok_or_else(|| {
            let cause =
                format!("{MAX_SEARCHES} searches are running already, which is the limit. Stop one first.");
            Refusal(StatusCode::TOO_MANY_REQUESTS, cause)
        })?;
        search.announce(ticket.id);
        // The page may start its next search as soon as it has the result, so the ticket goes first.
        std::thread::Builder::new().spawn(move || search.run(|| drop(ticket))).map_err(|error| {
            Refusal(StatusCode::SERVICE_UNAVAILABLE, format!("Cannot start a thread: {error}"))
        })?;
        Ok(events)
    }

    /// Ends a search as Ctrl-C would. Returns whether it was running.
    pub(super) fn stop(&self, id: u64) -> bool {
        self.table().running.get(&id).map(Cancel::cancel).is_some()
    }
}

/// A place among the running searches, given up when it is dropped.
struct Ticket {
    id: u64,
    searches: Searches,
}

impl Drop for Ticket {
    fn drop(&mut self) {
        self.searches.table().running.remove(&self.id);
    }
}

/// The body of a response. It is dropped when the page goes, and that cancels the search.
pub(super) struct Events {
    receiver: UnboundedReceiver<Bytes>,
    cancel: Cancel,
}

impl Body for Events {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        self.receiver.poll_recv(context).map(|event| event.map(|event| Ok(Frame::data(event))))
    }
}

impl Drop for Events {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
