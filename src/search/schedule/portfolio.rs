//! Several searches of one level, sharing the time on one thread or on many.
//!
//! Each member has a clock that runs on its effort divided by its share. A free thread always takes the
//! member whose clock is furthest behind. A member that runs out of memory or fails is dropped, and the
//! others go on with what it gives back.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::{STACK_BYTES, guarded};
use crate::search::api::{Progress, Run, Search, Setup};
use crate::search::runtime::Halt;
use crate::search::runtime::effort::{self, Effort, MILLISECOND, Slice};

type Start = Box<dyn FnOnce() -> Result<Box<dyn Search>, Halt> + Send>;
type Share = Box<dyn Fn() -> f64 + Send>;

/// A search that is started only when its first turn comes, so that easy levels never pay for it.
pub(crate) struct Member {
    start: Option<Start>,
    search: Option<Box<dyn Search>>,
    share: Share,
    clock: f64,
    spent: Effort,
}

impl Member {
    pub(crate) fn new(start: impl FnOnce() -> Result<Box<dyn Search>, Halt> + Send + 'static) -> Self {
        Self { start: Some(Box::new(start)), search: None, share: Box::new(|| 1.0), clock: 0.0, spent: 0 }
    }

    /// The strategy that `setup` names, on one thread.
    pub(crate) fn of(run: &Run, setup: Setup) -> Self {
        let run = Run { threads: 1, ..run.clone() };
        Self::new(move || run.search(&setup))
    }

    /// Sets its share of the time, which may change as the search goes on. At 0 it waits.
    pub(crate) fn with_share(self, share: impl Fn() -> f64 + Send + 'static) -> Self {
        Self { share: Box::new(share), ..self }
    }

    /// Lets the others go first, until their clocks show `clock`.
    pub(crate) fn after(self, clock: Effort) -> Self {
        Self { clock: clock as f64, ..self }
    }

    fn share(&self) -> f64 {
        (self.share)() * self.search.as_ref().map_or(1.0, |search| search.demand())
    }

    /// Turns start short, for the sake of easy levels, and lengthen to keep the caches warm.
    fn take_turn(&mut self) -> Result<Progress, Halt> {
        let (began, share) = (effort::now(), self.share().max(1e-3));
        let slice = Slice::new((self.spent / 8).clamp(MILLISECOND / 4, 20 * MILLISECOND));
        let progress = guarded(|| {
            if let Some(start) = self.start.take() {
                self.search = Some(start()?);
            }
            self.search.as_mut().map_or(Ok(Progress::Done), |search| search.advance(slice))
        });
        let spent = (effort::now() - began).max(MILLISECOND / 100);
        self.spent += spent;
        self.clock += spent as f64 / share;
        progress
    }
}

#[derive(Default)]
struct Bench {
    waiting: Vec<Member>,
    working: usize,
    /// The clock of the last member chosen. One that has been passed over resumes from here.
    clock: f64,
    /// The worst that has happened to a member.
    setback: Option<Halt>,
    /// Members that the end of the search caught at work. Freeing them can wait.
    stopped: Vec<Member>,
}

impl Bench {
    fn choose(&mut self) -> Option<Member> {
        let ready = self.waiting.iter().enumerate().filter(|(_, member)| member.share() > 0.0);
        let (index, _) = ready.min_by(|(_, a), (_, b)| a.clock.total_cmp(&b.clock))?;
        let mut member = self.waiting.remove(index);
        member.clock = member.clock.max(self.clock);
        self.clock = member.clock;
        self.working += 1;
        Some(member)
    }
}

pub(crate) struct Portfolio {
    run: Run,
    bench: Mutex<Bench>,
    changed: Condvar,
    /// Work done alone before threads are started, which an easy level never gets past.
    solo: Effort,
}

impl Portfolio {
    pub(crate) fn new(run: &Run, members: Vec<Member>) -> Self {
        let bench = Mutex::new(Bench { waiting: members, ..Bench::default() });
        Self { run: run.clone(), bench, changed: Condvar::new(), solo: MILLISECOND }
    }

    fn bench(&self) -> MutexGuard<'_, Bench> {
        self.bench.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives turns until the slice is over, or no member can use one.
    fn work(&self, slice: Slice) -> Progress {
        let mut bench = self.bench();
        while self.run.budget.check().is_ok() {
            if !slice.remains() {
                return Progress::Running;
            }
            let Some(mut member) = bench.choose() else {
                if bench.working == 0 {
                    break;
                }
                bench = self.changed.wait(bench).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(bench);
            let progress = member.take_turn();
            let is_over = self.run.budget.check().is_err();
            let kept = Some(member).filter(|_| is_over || progress == Ok(Progress::Running));
            bench = self.bench();
            bench.working -= 1;
            if is_over { &mut bench.stopped } else { &mut bench.waiting }.extend(kept);
            match progress {
                Err(Halt::Failed(message)) => {
                    self.run.incumbent.warn(&message);
                    bench.setback = Some(Halt::Failed(message));
                }
                Err(Halt::Memory) => drop(bench.setback.get_or_insert(Halt::Memory)),
                _ => {}
            }
            self.changed.notify_all();
        }
        Progress::Done
    }

    /// Works on all threads, to the end.
    fn work_together(&self) {
        let helpers = self.run.threads.min(self.bench().waiting.len()).saturating_sub(1);
        std::thread::scope(|scope| {
            for _ in 0..helpers {
                // A thread that cannot be had leaves its turns to the others.
                let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
                let _ = builder.spawn_scoped(scope, || self.work(Slice::new(Effort::MAX)));
            }
            self.work(Slice::new(Effort::MAX));
        });
    }
}

impl Search for Portfolio {
    fn advance(&mut self, slice: Slice) -> Result<Progress, Halt> {
        if self.run.threads == 1 {
            if self.work(slice) == Progress::Running {
                return Ok(Progress::Running);
            }
        } else if self.work(Slice::new(self.solo)) == Progress::Running {
            self.work_together();
        }
        self.run.budget.check()?;
        self.bench().setback.take().map_or(Ok(Progress::Done), Err)
    }
}
