//! Runs one search from start to verdict.
//!
//! The search works on a thread of its own. The caller's thread hands on its events, and watches the
//! clock, the memory and the user, so a limit holds whatever the search is busy with. A thread that
//! outlives its verdict stays among the `searches`, and the `handover` gives its memory to the next.

mod diagnosis;
mod handover;
#[cfg(test)]
mod long_steps;
pub(crate) mod memory;
mod outcome;
pub(crate) mod searches;
mod unused;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

pub use outcome::{Event, Outcome, Snapshot, Status};

use crate::Registry;
use crate::config::auto;
use crate::search::effort::{MILLISECOND, Slice, Stopwatch};
use crate::search::schedule::guarded;
use crate::search::{
    Budget, Halt, Incumbent, Limits, Progress, Puzzle, Run, Salvage, Search, Setup, SetupLog, Solution, Stop,
    Worker,
};
use handover::Handover;
use searches::Running;

/// How often the clock, the memory and the user are looked at.
const WATCH: Duration = Duration::from_millis(10);
const SNAPSHOT: Duration = Duration::from_millis(100);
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

enum Message {
    Plan(Solution),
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
    pub(crate) most_table_bytes: Option<usize>,
}

impl Solver {
    /// A solver with the built-in plugins and the default limits.
    pub fn new(setup: Setup) -> Self {
        Self { setup, ..Self::default() }
    }

    /// A solver with these plugins, the default strategy and the default limits.
    pub fn with_registry(registry: Registry) -> Self {
        let (setup, limits, cancel) = Default::default();
        Self { registry, setup, limits, cancel, known_plan: None, most_table_bytes: None }
    }

    /// Searches until the level is settled or a limit is reached, calling `on_event` on this thread.
    pub fn solve<P: Puzzle>(&mut self, puzzle: P, on_event: impl FnMut(Event<'_>)) -> Outcome {
        let began = self.begin();
        self.solve_since(began, puzzle, on_event)
    }

    /// Takes these limits, with a share of their threads if so many `jobs` run at once.
    #[cfg(feature = "cli")]
    pub(crate) fn share_limits(&mut self, limits: Limits, jobs: usize) {
        self.limits = limits;
        if jobs > 1 {
            self.limits.threads = Some((self.threads() / jobs).max(1));
        }
    }

    fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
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
        let setup = auto::spelled_out(&self.setup, &self.registry, P::NAME);
        let (known_plan, puzzle) = (self.known_plan.take(), Arc::new(puzzle));
        let job =
            move |run: &Run, slot: &mut _| work(run, &setup, known_plan, run.puzzle::<P>().flaw(), slot);
        let mut outcome = self.supervise(began, puzzle.clone(), job, on_event);
        unused::warn(&mut outcome, &self.registry, P::NAME, &self.setup);
        if outcome.status == Status::Unsolvable {
            self.diagnose(began, puzzle, &mut outcome);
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
        let run = self.run(puzzle.clone(), handover.table_bytes, began, move |solution| {
            let _ = plans.send(Message::Plan(solution));
        });
        handover.update(&run.budget);
        let work = move |run: &Run| {
            let mut search = None;
            match guarded(|| job(run, &mut search)) {
                Ok(()) | Err(Halt::Stopped) => run.budget.stop(Stop::Finished),
                Err(Halt::Memory) => run.budget.stop(Stop::Memory),
                Err(Halt::Failed(message)) => run.budget.fail(message),
            }
            search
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
            if let Message::Plan(solution) = message {
                on_event(Event::Solution(&solution));
            }
        }
        Outcome::new(standing, &run, puzzle.objective(), began.elapsed())
    }

    /// What the searches of one level share, with `table_bytes` to spend.
    pub(crate) fn run<P: Puzzle>(
        &self,
        puzzle: Arc<P>,
        table_bytes: usize,
        began: Instant,
        announce: impl Fn(Solution) + Send + Sync + 'static,
    ) -> Run {
        let budget = Budget::new(table_bytes, self.limits.nodes);
        Run {
            incumbent: Incumbent::new(puzzle.clone(), budget.clone(), self.limits.first, began, announce),
            model: Arc::new(self.registry.assembly(puzzle)),
            budget,
            counters: Arc::default(),
            log: SetupLog::default(),
            salvage: Salvage::default(),
            threads: self.threads(),
            worker: Worker::ALONE,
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
                on_event(Event::Snapshot(&Snapshot::new(run, now)));
            }
            let until_deadline = self.limits.time.and_then(|time| time.checked_sub(now));
            match messages.recv_timeout(until_deadline.map_or(WATCH, |left| left.min(WATCH))) {
                Ok(Message::Plan(solution)) => on_event(Event::Solution(&solution)),
                Ok(Message::Ended) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}

/// The search is left in `slot`, so that the verdict need not wait for its tables to be freed.
fn work(
    run: &Run,
    setup: &Setup,
    known_plan: Option<String>,
    flaw: Option<String>,
    slot: &mut Option<Box<dyn Search>>,
) -> Result<(), Halt> {
    if let Some(plan) = known_plan {
        run.incumbent.offer(plan);
    }
    if let Some(reason) = flaw {
        run.claims().no_plan(&reason);
    }
    run.budget.check()?;
    let (mut effort, mut stopwatch) = (run.counters.effort(), Stopwatch::start());
    let search = slot.insert(run.search(setup)?);
    loop {
        let progress = search.advance(Slice::new(10 * MILLISECOND));
        effort.add(std::mem::replace(&mut stopwatch, Stopwatch::start()).elapsed() as usize);
        if progress? == Progress::Done {
            return Ok(());
        }
        run.budget.check()?;
    }
}
