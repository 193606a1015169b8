//! A search that runs on the caller's thread, a slice at a time.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::task::Task;
use super::{Cancel, Event, Outcome, Snapshot, Solver, diagnosis};
use crate::Registry;
use crate::search::effort::{Effort, Slice};
use crate::search::schedule::guarded;
use crate::search::{Announcement, Clock, Progress, Puzzle, Run, Search, Setup, Stop};

/// What a session's tables may take if the limits name no memory. It asks the system nothing, and this fits in the address
/// space of a 32-bit machine or a web page.
const USUAL_TABLE_BYTES: usize = 1 << 30;

/// One level's search, which makes progress only in [`step`](Self::step).
///
/// It starts no thread and reads no clock but yours, so it suits a game loop or a web page. The price is that the time
/// limit and [`Cancel`] are looked at only between steps, and that the memory limit is for the search's tables alone.
/// [`Solver::solve`] keeps the limits whatever the search is busy with.
///
/// ```
/// use anystar::search::{Objective, effort::MILLISECOND};
/// use anystar::{Solver, Status, formats::Level};
///
/// let level: Level = "#######\n#@ $ .#\n#######".parse()?;
/// let began = std::time::Instant::now();
/// let mut session = Solver::default().level_session(&level, Objective::Cost, move || began.elapsed());
/// let outcome = loop {
///     if let Some(outcome) = session.step(MILLISECOND, |_event| {}) {
///         break outcome;
///     }
///     // Draw a frame here.
/// };
/// assert_eq!(outcome.status, Status::Optimal);
/// # Ok::<(), anystar::source::SourceError>(())
/// ```
pub struct Session {
    pub(super) run: Run,
    task: Task,
    search: Option<Box<dyn Search>>,
    news: Receiver<Announcement>,
    clock: Clock,
    time: Option<Duration>,
    cancel: Cancel,
    conclude: Box<Conclude>,
    outcome: Option<Outcome>,
}

/// Adds the warnings and the cause of an `unsolvable` to an outcome.
type Conclude = dyn Fn(&mut Outcome) + Send;

impl Solver {
    /// Prepares a search with this solver's plugins, setup and limits, on one thread. `clock` tells the time since the
    /// search began.
    pub fn session<P: Puzzle>(
        &mut self,
        puzzle: P,
        clock: impl Fn() -> Duration + Send + Sync + 'static,
    ) -> Session {
        let (puzzle, clock): (_, Clock) = (Arc::new(puzzle), Arc::new(clock));
        let table_bytes = self.limits.memory.unwrap_or(USUAL_TABLE_BYTES);
        let (sender, news) = channel();
        let listener = self.listener.take();
        let announce = move |news| match &listener {
            Some(listener) => listener(Event::of(&news)),
            None => _ = sender.send(news),
        };
        let run = self.run(puzzle.clone(), table_bytes, 1, clock.clone(), announce);
        let second_run = Run { trace: None, ..self.run(puzzle, table_bytes, 1, clock.clone(), drop) };
        let (registry, setup) = (self.registry.clone(), self.setup.clone());
        Session {
            run,
            task: Task::new::<P>(self),
            search: None,
            news,
            clock,
            time: self.limits.time,
            cancel: self.cancel.clone(),
            conclude: Box::new(move |outcome| conclude::<P>(outcome, &registry, &setup, &second_run)),
            outcome: None,
        }
    }
}

fn conclude<P: Puzzle>(outcome: &mut Outcome, registry: &Registry, setup: &Setup, run: &Run) {
    super::unused::warn(outcome, registry, P::NAME, setup);
    if let Some(diagnose) = diagnosis::wanted::<P>(registry, outcome) {
        outcome.explain(guarded(|| diagnose(run)).ok().flatten().as_ref());
    }
}

impl Session {
    /// Searches for about so much `effort`, and then tells `on_event` of each better plan and of how things stand.
    /// Once the search has ended, this and every later step give its outcome.
    pub fn step(&mut self, effort: Effort, mut on_event: impl FnMut(Event<'_>)) -> Option<Outcome> {
        if self.outcome.is_some() {
            return self.outcome.clone();
        }
        let Self { run, task, search, .. } = self;
        if self.cancel.is_cancelled() {
            run.budget.stop(Stop::Interrupt);
        } else if self.time.is_some_and(|time| (self.clock)() >= time) {
            run.budget.stop(Stop::Time);
        }
        let progress = guarded(|| task.advance(run, search, Slice::new(effort)));
        if progress != Ok(Progress::Running) {
            run.budget.end(progress.err());
        }
        if run.budget.reason().is_some() {
            run.incumbent.flush_bound();
        }
        self.news.try_iter().for_each(|news| on_event(Event::of(&news)));
        if run.budget.reason().is_none() {
            on_event(Event::Snapshot(&Snapshot::new(run, (self.clock)(), None)));
            return None;
        }
        let mut outcome = Outcome::new(run.incumbent.seal(), run, (self.clock)(), None);
        *search = None;
        (self.conclude)(&mut outcome);
        self.outcome = Some(outcome);
        self.outcome.clone()
    }
}
