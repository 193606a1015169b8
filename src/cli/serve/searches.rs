//! Running searches, and the server-sent events that follow them.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll};

use hyper::StatusCode;
use hyper::body::{Body, Bytes, Frame};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use super::library::{Address, Library};
use super::response::Refusal;
use super::settings;
use crate::config::units::megabytes;
use crate::formats::Entry;
use crate::report::{Message, Subject};
use crate::search::Objective;
use crate::solver::memory;
use crate::{Cancel, Event, Registry, Solver};

const MAX_SEARCHES: usize = 2;

#[derive(Deserialize)]
pub(super) struct Request {
    level: Address,
    toml: String,
    /// Which of the configuration's strategies to run.
    #[serde(default)]
    turn: usize,
}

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

pub(super) fn start(
    searches: &Searches,
    registry: &Registry,
    library: &Library,
    request: &Request,
) -> Result<Events, Refusal> {
    let entry =
        library.open(&request.level).and_then(|source| registry.levels(&source).get(request.level.number));
    let (file, entry) = (request.level.name.clone(), entry.map_err(Refusal::bad)?);
    let (settings, warnings) = settings::resolve(registry, library, &request.toml, entry.level.puzzle_name())
        .map_err(Refusal::bad)?;
    let setup = settings.setups.get(request.turn).ok_or_else(|| Refusal::bad("There is no such turn."))?;
    let mut solver = Solver::with_registry(registry.clone());
    (solver.setup, solver.limits) = (setup.clone(), settings.limits);
    let ticket = searches.admit(&solver.cancel).ok_or_else(|| {
        let cause =
            format!("{MAX_SEARCHES} searches are running already, which is the limit. Stop one first.");
        Refusal(StatusCode::TOO_MANY_REQUESTS, cause)
    })?;

    // A page that is slow to read must not hold up the thread that watches the search's limits.
    let (sender, receiver) = unbounded_channel();
    let events = Events { receiver, cancel: solver.cancel.clone() };
    let send = move |event: Value| _ = sender.send(format!("data: {event}\n\n").into());
    send(json!({
        "event": "started",
        "id": ticket.id,
        "objective": settings.objective.name(),
        "strategy": setup.strategy.name,
        "heuristic": settings::heuristic_name(setup),
        "is_last": request.turn + 1 == settings.setups.len(),
    }));
    let spawned = std::thread::Builder::new().spawn(move || {
        let result = search(solver, &file, &entry, settings.objective, &warnings, &send);
        // The page may start its next search as soon as it has the result.
        drop(ticket);
        send(result);
    });
    spawned.map_err(|error| {
        Refusal(StatusCode::SERVICE_UNAVAILABLE, format!("Cannot start a thread: {error}"))
    })?;
    Ok(events)
}

/// Sends the events of a search, and returns the last. Each has the keys of JSON Lines, and those that the page adds.
fn search(
    mut solver: Solver,
    file: &str,
    entry: &Entry,
    objective: Objective,
    warnings: &[String],
    send: &impl Fn(Value),
) -> Value {
    let (level, strategy) = (&entry.level, solver.setup.strategy.name.clone());
    let (subject, explored) = (Subject::new(file, entry, &strategy), solver.explore(level));
    let outcome = solver.solve_level(level, objective, |event| {
        send(match event {
            Event::Solution(solution) => {
                let frames = level.frames(&solution.plan, objective);
                with(
                    &Message::solution(subject, solution),
                    json!({ "pushes": solution.tally.pushes, "frames": frames }),
                )
            }
            // The snapshots bring the bound to the page.
            Event::Bound(_) => return,
            Event::Snapshot(now) => {
                with(&Message::snapshot(subject, now), json!({ "explored": explored.news() }))
            }
        });
    });
    let notes = outcome.error.iter().chain(&outcome.notes).chain(&outcome.warnings).chain(warnings);
    let for_the_page = json!({
        // To the page, a search that a plugin broke has a result like any other, with the error as its first note.
        "event": "result",
        "notes": notes.collect::<Vec<_>>(),
        "memory_mb": memory::resident().map(megabytes),
        "explored": explored.news(),
    });
    with(&Message::result(subject, &outcome), for_the_page)
}

/// A message with the keys of the object `more`, which take the place of its own.
fn with(message: &Message<'_>, more: Value) -> Value {
    let (Value::Object(own), Value::Object(more)) = (json!(message), more) else {
        unreachable!("both are objects")
    };
    own.into_iter().chain(more).collect()
}
