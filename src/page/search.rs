//! A search that the page has asked for, and the events that tell the page of it.

use std::sync::Arc;
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};

use super::levels::Address;
use super::nodes::NodeLog;
use super::settings::{self, Text};
use super::wording::{complaint, without_flags};
use super::{Backend, parse};
use crate::config::units::megabytes;
use crate::formats::Entry;
use crate::playable::Explored;
use crate::report::{Message, Subject};
use crate::search::{Limits, Objective, Setup};
use crate::solver::{SLICE, SNAPSHOT, memory};
use crate::{Cancel, Event, Outcome, Session, Solver};

/// The time for every task but a plain search. The user is waiting, and has not chosen a limit for it.
const PATIENCE: Duration = Duration::from_secs(10);

type Sender = Arc<dyn Fn(Value) + Send + Sync>;

#[derive(Clone, Copy, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
enum Task {
    /// The search that the configuration describes.
    #[default]
    Search,
    /// The same on one thread, with its nodes.
    Trace,
    /// The first node of `astar`, which has the estimate of the configuration's heuristic.
    Estimate,
    /// The best that `auto` can do for a player, under the configuration's objective.
    Advice,
}

#[derive(Deserialize)]
struct Request {
    level: Address,
    #[serde(flatten)]
    text: Text,
    /// Which of the configuration's strategies to run.
    #[serde(default)]
    turn: usize,
    #[serde(default)]
    task: Task,
    /// Moves to play first. The events are about the level that these leave.
    #[serde(default)]
    after: String,
    /// A plan to start from.
    from: Option<String>,
}

impl Task {
    /// What runs in the place of what is configured.
    fn adapt(self, setup: &Setup, limits: Limits) -> (Setup, Limits) {
        let brief = Limits { time: Some(PATIENCE), memory: limits.memory, ..Limits::default() };
        match self {
            Self::Search => (setup.clone(), limits),
            Self::Trace => {
                let time = limits.time.map_or(PATIENCE, |time| time.min(PATIENCE));
                (setup.clone(), Limits { time: Some(time), threads: Some(1), ..limits })
            }
            Self::Estimate => {
                let heuristic = setup.heuristic.clone();
                let alone = Setup { heuristic, deadlocks: Some(Vec::new()), ..Setup::new("astar") };
                (alone, Limits { nodes: Some(1), threads: Some(1), ..brief })
            }
            Self::Advice => (Setup::default(), brief),
        }
    }
}

/// Sends the events of a search. Each has the keys of JSON Lines, and those that the page adds.
struct Reporter {
    file: String,
    entry: Entry,
    strategy: String,
    objective: Objective,
    warnings: Vec<String>,
    explored: Explored,
    nodes: Option<NodeLog>,
    send: Sender,
}

impl Reporter {
    fn subject(&self) -> Subject<'_> {
        Subject::new(&self.file, &self.entry, &self.strategy)
    }

    /// Sends a message with the keys of the object `more`, which take the place of its own.
    fn send_with(&self, message: &Message<'_>, more: Value) {
        let (Value::Object(own), Value::Object(more)) = (json!(message), more) else {
            unreachable!("both are objects")
        };
        (self.send)(own.into_iter().chain(more).collect());
    }

    fn send_nodes(&self) {
        self.nodes.iter().for_each(|nodes| (self.send)(nodes.news()));
    }

    fn event(&self, event: Event<'_>) {
        match event {
            Event::Solution(solution) => {
                let frames = self.entry.level.frames(&solution.plan, self.objective);
                let more = json!({ "pushes": solution.tally.pushes, "frames": frames });
                self.send_with(&Message::solution(self.subject(), solution), more);
            }
            // The snapshots bring the bound to the page.
            Event::Bound(_) => {}
            Event::Snapshot(now) => {
                self.send_nodes();
                self.send_with(
                    &Message::snapshot(self.subject(), now),
                    json!({ "explored": self.explored.news() }),
                );
            }
        }
    }

    fn result(&self, outcome: &Outcome) {
        self.send_nodes();
        let notes = outcome
            .notes
            .iter()
            .chain(&outcome.warnings)
            .chain(&self.warnings)
            .map(|note| without_flags(note));
        let more = json!({
            // To the page, a search that a plugin broke has a result like any other, with the error as its first note.
            "event": "result",
            "notes": outcome.error.iter().cloned().chain(notes).collect::<Vec<_>>(),
            "memory_mb": memory::resident().map(megabytes),
            "explored": self.explored.news(),
        });
        self.send_with(&Message::result(self.subject(), outcome), more);
    }
}

/// A search that is ready to begin.
pub(crate) struct PageSearch {
    solver: Solver,
    reporter: Reporter,
    /// Its first event, but for the id.
    started: Value,
}

impl Backend {
    pub(crate) fn search(&self, request: &[u8], send: Sender) -> Result<PageSearch, String> {
        let Request { level, text, turn, task, after, from } = parse(request)?;
        let (file, mut entry) = (level.name.clone(), self.entry(&level)?);
        if !after.is_empty() {
            entry.level = entry.level.after(&after).map_err(|illegal| illegal.to_string())?;
        }
        let puzzle = entry.level.puzzle_name();
        let (settings, warnings) = self.resolve(&text, puzzle).map_err(|error| complaint(&error))?;
        let (objective, setup) =
            (settings.objective, settings.setups.get(turn).ok_or("There is no such turn.")?);
        let is_configured = matches!(task, Task::Search | Task::Trace);

        let mut solver = Solver::with_registry(self.registry.clone());
        solver.registry.scripts = Arc::new(self.scripts(&text));
        (solver.setup, solver.limits) = task.adapt(setup, settings.limits.clone());
        solver.known_plan = from;
        let mut started = json!({
            "event": "started",
            "objective": objective.name(),
            "strategy": solver.setup.strategy.name,
            "heuristic": settings::heuristic_name(&solver.setup),
            "is_last": !is_configured || turn + 1 == settings.setups.len(),
            "keys": if is_configured { settings::keys(&text.toml, puzzle, turn) } else { json!({}) },
            "time_limit": solver.limits.time.map(|time| time.as_secs_f64()),
        });
        let nodes = matches!(task, Task::Trace | Task::Estimate).then(|| {
            let view = entry.level.view(objective);
            let nodes = NodeLog::new(view.start.len());
            solver.trace_level(&entry.level, objective, nodes.sink(solver.cancel.clone()));
            (started["start"], started["most_nodes"]) = (view.fields_of(&view.start), json!(nodes.limit));
            nodes
        });
        let reporter = Reporter {
            file,
            strategy: solver.setup.strategy.name.clone(),
            objective,
            warnings: if is_configured { warnings } else { Vec::new() },
            explored: if task == Task::Search { solver.explore(&entry.level) } else { Explored::default() },
            entry,
            nodes,
            send,
        };
        Ok(PageSearch { solver, reporter, started })
    }
}

impl PageSearch {
    /// Sends the first event, with the `id` by which the page can stop it.
    pub(crate) fn announce(&self, id: u64) {
        let mut started = self.started.clone();
        started["id"] = json!(id);
        (self.reporter.send)(started);
    }

    #[cfg(feature = "server")]
    pub(crate) fn cancel(&self) -> Cancel {
        self.solver.cancel.clone()
    }

    /// Searches to the end on threads of its own. It calls `on_end` before it sends the result.
    #[cfg(feature = "server")]
    pub(crate) fn run(self, on_end: impl FnOnce()) {
        let Self { mut solver, reporter, .. } = self;
        let outcome =
            solver.solve_level(&reporter.entry.level, reporter.objective, |event| reporter.event(event));
        on_end();
        reporter.result(&outcome);
    }

    pub(super) fn into_session(self, clock: impl Fn() -> Duration + Send + Sync + 'static) -> PageSession {
        let Self { mut solver, reporter, .. } = self;
        let reporter = Arc::new(reporter);
        let listening = reporter.clone();
        solver.listener = Some(Box::new(move |event| listening.event(event)));
        let session = solver.level_session(&reporter.entry.level, reporter.objective, clock);
        PageSession { session, cancel: solver.cancel, reporter, next_snapshot: SNAPSHOT }
    }
}

/// A search for the page, on the caller's thread. It takes the same course as one thread of `solve`.
pub struct PageSession {
    session: Session,
    cancel: Cancel,
    reporter: Arc<Reporter>,
    next_snapshot: Duration,
}

impl PageSession {
    /// Searches for about ten milliseconds, and sends what is new. It returns false once it has sent the result.
    pub fn step(&mut self) -> bool {
        let outcome = self.session.step(SLICE, |event| {
            if let Event::Snapshot(now) = event
                && now.elapsed >= self.next_snapshot
            {
                self.next_snapshot = now.elapsed + SNAPSHOT;
                self.reporter.event(event);
            }
        });
        outcome.inspect(|outcome| self.reporter.result(outcome)).is_none()
    }

    /// Has the next step end the search, which keeps its best plan.
    pub fn stop(&self) {
        self.cancel.cancel();
    }
}
