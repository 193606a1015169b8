//! Runs one search from start to verdict.
//!
//! The search works on a thread of its own. The caller's thread hands on its events, and watches the
//! clock, the memory and the user, so a limit holds whatever the search is busy with. A thread that
//! outlives its verdict stays among the `searches`, and the `handover` gives its memory to the next.

mod batch;
mod certificate;
mod diagnosis;
mod handover;
mod lending;
#[cfg(test)]
mod long_steps;
pub(crate) mod memory;
mod outcome;
mod searches;
mod session;
mod task;
mod unused;
mod workers;

use std::any::Any;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

pub use batch::{Batch, Job, News};
pub use certificate::Certificate;
pub use outcome::{Event, Outcome, Snapshot, Status};

use crate::Registry;
use crate::search::effort::{Effort, MILLISECOND, Slice};
use crate::search::schedule::guarded;
use crate::search::{
    Announcement, Assembly, Budget, Clock, Cores, Describe, Expansion, Halt, Incumbent, Limits, Observer,
    Progress, Puzzle, Run, Salvage, Search, Setup, SetupLog, Stop, Trace, TraceSink, Watchers, Worker,
};
use handover::Handover;
use searches::Running;
pub use session::Session;
use task::Task;

/// How often the clock, the memory and the user are looked at.
const WATCH: Duration = Duration::from_millis(10);
/// The search has the thread to itself, so this only sets how often its bound and its effort are brought up to date.
pub(crate) const SLICE: Effort = 10 * MILLISECOND;
pub(crate) const SNAPSHOT: Duration = Duration::from_millis(100);
/// How long a stopped search gets to come to rest.
const GRACE: Duration = Duration::from_millis(25);

/// Ends searches from another thread, as Ctrl-C does. Clones share one flag, which stays set.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Ends the running search, and every later one at once. Each keeps its best plan.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

type Listener = dyn Fn(Event<'_>) + Send + Sync;

enum Message {
    Announced(Announcement),
    Ended,
}

/// Searches levels, one after another.
#[derive(Default)]
#[non_exhaustive]
pub struct Solver {
    /// The plugins that `setup` can name.
    pub registry: Registry,
    /// The strategy and its parts.
    pub setup: Setup,
    /// The limits for each level.
    pub limits: Limits,
    /// Clone this to end a search from elsewhere.
    pub cancel: Cancel,
    /// A plan to start from. The next search takes it.
    pub known_plan: Option<String>,
    /// The share of the memory limit for its tables, where other solvers run beside it.
    most_table_bytes: Option<usize>,
    /// An `Observer` of some puzzle.
    observer: Option<Box<dyn Any + Send + Sync>>,
    /// Where the nodes go, with a `Describe` of some puzzle.
    trace: Option<(TraceSink, Box<dyn Any + Send + Sync>)>,
    /// The next session tells it of plans and bounds as they come, and not after the step. A step may never end.
    pub(crate) listener: Option<Box<Listener>>,
}

impl Solver {
    /// A solver with the built-in plugins and the default limits.
    pub fn new(setup: Setup) -> Self {
        Self { setup, ..Self::default() }
    }

    /// A solver with these plugins, the default strategy and the default limits.
    pub fn with_registry(registry: Registry) -> Self {
        let (setup, limits, cancel) = Default::default();
        Self {
            registry,
            setup,
            limits,
            cancel,
            known_plan: None,
            most_table_bytes: None,
            observer: None,
            trace: None,
            listener: None,
        }
    }

    /// Searches until the level is settled or a limit is reached, calling `on_event` on this thread.
    pub fn solve<P: Puzzle>(&mut self, puzzle: P, on_event: impl FnMut(Event<'_>)) -> Outcome {
        let began = self.begin();
        self.solve_since(began, puzzle, on_event)
    }

    /// From now on, shows `observer` each node that is expanded on a level of the puzzle `P`. It takes the place of any
    /// earlier one.
    ///
    /// It is called on the threads of the search, by every strategy that works on a [`Space`](crate::search::Space). A
    /// puzzle's own strategies, such as `fess`, have nodes of other kinds and do not show them.
    pub fn observe<P: Puzzle>(&mut self, observer: impl Fn(Expansion<'_, P>) + Send + Sync + 'static) {
        self.observer = Some(Box::new(Arc::new(observer) as Observer<P>));
    }

    /// From now on, writes every node of a level of the puzzle `P` to `sink`, with the state that `describe` gives.
    /// [`trace_level`](Self::trace_level) does so for a level of any puzzle. Tracing does not change a search.
    pub fn trace<P: Puzzle>(
        &mut self,
        sink: TraceSink,
        describe: impl Fn(&P, &P::State) -> serde_json::Value + Send + Sync + 'static,
    ) {
        self.trace = Some((sink, Box::new(Arc::new(describe) as Describe<P>)));
    }

    fn threads(&self) -> usize {
        // Asking the system reads several files.
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from));
        self.limits.threads.unwrap_or_else(cores).clamp(1, memory::most_threads())
    }

    /// Lets earlier searches free their tables, and starts the clock of the next.
    pub(crate) fn begin(&mut self) -> Instant {
        searches::settle(&self.cancel);
        Instant::now()
    }

    /// The rest of [`solve`](Self::solve), for a caller whose making of the puzzle counts as search time.
    pub(crate) fn solve_since<P: Puzzle>(
        &mut self,
        began: Instant,
        puzzle: P,
        on_event: impl FnMut(Event<'_>),
    ) -> Outcome {
        let (mut task, puzzle) = (Task::new::<P>(self), Arc::new(puzzle));
        let work = move |run: &Run, slot: &mut _| {
            while task.advance(run, slot, Slice::new(SLICE))? == Progress::Running {}
            Ok(())
        };
        let mut outcome = self.supervise(began, puzzle.clone(), work, on_event);
        unused::warn(&mut outcome, &self.registry, P::NAME, &self.setup);
        if let Some(diagnose) = diagnosis::wanted::<P>(&self.registry, &outcome) {
            let found = Arc::new(OnceLock::new());
            let slot = found.clone();
            // The nodes of this search are no part of the result.
            let trace = self.trace.take();
            self.supervise(began, puzzle, move |run, _| diagnose(run).map(|it| _ = slot.set(it)), |_| ());
            self.trace = trace;
            outcome.explain(found.get().and_then(Option::as_ref));
        }
        outcome
    }

    /// Runs any job on a level, within the limits. What it leaves in its slot is freed after the verdict.
    pub(crate) fn supervise<P: Puzzle>(
        &mut self,
        began: Instant,
        puzzle: Arc<P>,
        job: impl FnOnce(&Run, &mut Option<Box<dyn Search>>) -> Result<(), Halt> + Send + 'static,
        mut on_event: impl FnMut(Event<'_>),
    ) -> Outcome {
        let (sender, receiver) = channel();
        let mut handover = Handover::new(memory::limit(self.limits.memory), self.most_table_bytes);
        let plans = sender.clone();
        let (clock, announce) =
            (Arc::new(move || began.elapsed()), move |news| _ = plans.send(Message::Announced(news)));
        let run = self.run(puzzle, handover.table_bytes, self.threads(), clock, announce);
        handover.update(&run.budget);
        let work = move |run: &Run| {
            let mut search = None;
            run.budget.end(guarded(|| job(run, &mut search)).err());
            // A search writes the last nodes of its trace as it is dropped, and they belong before the verdict.
            search.filter(|_| run.trace.is_none())
        };
        let running = Running::start(&run, handover.baseline, work, move || _ = sender.send(Message::Ended));
        if running.is_err() {
            run.budget.stop(Stop::Memory);
        }
        self.watch(&run, &receiver, began, &mut handover, &mut on_event);
        if let (Some(Stop::Memory), Some(remark)) = (run.budget.reason(), handover.remark()) {
            run.incumbent.remark(remark);
        }
        let standing = run.incumbent.seal();
        drop(running);
        for message in receiver.try_iter() {
            if let Message::Announced(news) = message {
                on_event(Event::of(&news));
            }
        }
        Outcome::new(standing, &run, began.elapsed(), memory::peak())
    }

    /// What the searches of one level share, with `table_bytes` to spend.
    pub(crate) fn run<P: Puzzle>(
        &self,
        puzzle: Arc<P>,
        table_bytes: usize,
        threads: usize,
        clock: Clock,
        announce: impl Fn(Announcement) + Send + Sync + 'static,
    ) -> Run {
        let budget = Budget::new(table_bytes, self.limits.nodes);
        puzzle.begin_search(&budget);
        let observer = self.observer.as_ref().and_then(|observer| observer.downcast_ref()).cloned();
        let traced = self
            .trace
            .as_ref()
            .and_then(|(sink, describe)| Some((sink, describe.downcast_ref::<Describe<P>>()?)));
        let (describe, trace) = traced
            .map(|(sink, describe)| (describe.clone(), Trace::new(sink.clone(), budget.clone())))
            .unzip();
        let counters = Arc::default();
        let watchers = Watchers {
            announce: Box::new(announce),
            clock,
            counters: Arc::clone(&counters),
            stop_at_first: self.limits.first,
            stop_at_gap: self.limits.gap,
        };
        Run {
            incumbent: Incumbent::new(puzzle.clone(), budget.clone(), watchers),
            model: Arc::new(Assembly { observer, describe, ..self.registry.assembly(puzzle) }),
            budget,
            counters,
            log: SetupLog::default(),
            salvage: Salvage::default(),
            trace,
            threads,
            worker: Worker::ALONE,
            cores: Cores::default(),
            seed: self.limits.seed,
        }
    }

    /// Hands on events until the search has ended, or has been told to and its grace is over.
    fn watch(
        &self,
        run: &Run,
        messages: &Receiver<Message>,
        began: Instant,
        handover: &mut Handover,
        on_event: &mut dyn FnMut(Event<'_>),
    ) {
        let (mut next_look, mut next_snapshot, mut stopped_at) = (WATCH, SNAPSHOT, None);
        loop {
            let now = began.elapsed();
            if self.cancel.is_cancelled() {
                run.budget.stop(Stop::Interrupt);
            } else if self.limits.time.is_some_and(|time| now >= time) {
                run.budget.stop(Stop::Time);
            }
            if now >= next_look {
                next_look = now + WATCH;
                handover.update(&run.budget);
                // Tables are reserved before they grow. This catches what a plugin takes without asking.
                if handover.is_over_limit() {
                    run.budget.stop(Stop::Memory);
                }
            }
            if run.budget.reason().is_some() {
                if now >= *stopped_at.get_or_insert(now) + GRACE {
                    return;
                }
            } else if now >= next_snapshot {
                next_snapshot = now + SNAPSHOT;
                run.incumbent.announce_overdue_bound();
                on_event(Event::Snapshot(&Snapshot::new(run, now, memory::resident())));
            }
            let until_deadline = self.limits.time.and_then(|time| time.checked_sub(now));
            let soon = workers::eagerly(workers::EAGER.saturating_sub(now), || messages.try_recv().ok());
            let patience = until_deadline.map_or(WATCH, |left| left.min(WATCH));
            match soon.map_or_else(|| messages.recv_timeout(patience), Ok) {
                Ok(Message::Announced(news)) => on_event(Event::of(&news)),
                Ok(Message::Ended) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}
